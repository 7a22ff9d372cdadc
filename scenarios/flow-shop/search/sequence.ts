import type { FlowShop } from '../instance.js';

// In the inner loops, `| 0` spares the checks for overflow.

/** The larger of two times, without a branch, which the processor would often guess wrong. */
const later = (a: number, b: number): number => {
  const lead = (a - b) | 0;
  return (a - (lead & (lead >> 31))) | 0;
};

/**
 * Fills the rows of `ends` after row `from`, up to row `to`. Row r holds when each machine ends the first r jobs, and
 * job r of them is `jobs[first + r * step]`.
 */
function fill(
  ends: Int32Array,
  times: Int32Array,
  machines: number,
  jobs: Int32Array,
  first: number,
  step: number,
  from: number,
  to: number,
): void {
  let row = from;
  // Two rows at a time, so that the processor works on one while it waits for the other.
  for (; row + 1 < to; row += 2) {
    const upperJob = Math.imul(jobs[first + row * step], machines);
    const lowerJob = Math.imul(jobs[first + (row + 1) * step], machines);
    const above = Math.imul(row, machines);
    const upperRow = (above + machines) | 0;
    const lowerRow = (upperRow + machines) | 0;
    for (let machine = 0, upper = 0, lower = 0; machine < machines; machine++) {
      upper = (later(upper, ends[(above + machine) | 0]) + times[(upperJob + machine) | 0]) | 0;
      lower = (later(lower, upper) + times[(lowerJob + machine) | 0]) | 0;
      ends[(upperRow + machine) | 0] = upper;
      ends[(lowerRow + machine) | 0] = lower;
    }
  }
  if (row >= to) return;
  const job = Math.imul(jobs[first + row * step], machines);
  const above = Math.imul(row, machines);
  for (let machine = 0, end = 0; machine < machines; machine++) {
    end = (later(end, ends[(above + machine) | 0]) + times[(job + machine) | 0]) | 0;
    ends[(above + machines + machine) | 0] = end;
  }
}

/**
 * An order of some or all jobs, counted from 0, with Taillard's heads and tails (1990). A change spoils only the
 * heads behind it and the tails before it, and those are worked out again when they are needed.
 */
export class Sequence {
  /** Only the first `length` count. */
  readonly jobs: Int32Array;
  length = 0;
  /** `insertBest` puts no job among so many at the front, and at the back. */
  fixedFront = 0;
  fixedBack = 0;
  private readonly machines: number;
  /** Job by job. */
  private readonly times: Int32Array;
  /** The same with the machines reversed: tails are the heads of the shop run backwards. */
  private readonly mirroredTimes: Int32Array;
  private readonly heads: Int32Array;
  private readonly tails: Int32Array;
  /** For how many jobs from the front the heads hold, and from the back the tails. */
  private validHeads = 0;
  private validTails = 0;

  constructor({ times }: FlowShop) {
    const [machines, jobs] = [times.length, times[0].length];
    const byJob = (rows: FlowShop['times']): Int32Array =>
      new Int32Array(jobs * machines).map((_, cell) => rows[cell % machines][Math.floor(cell / machines)]);
    this.machines = machines;
    this.jobs = new Int32Array(jobs);
    this.times = byJob(times);
    this.mirroredTimes = byJob([...times].reverse());
    this.heads = new Int32Array((jobs + 1) * machines);
    this.tails = new Int32Array((jobs + 1) * machines);
  }

  load(order: Int32Array): void {
    const { jobs, length } = this;
    let [front, back] = [0, 0];
    while (front < this.validHeads && jobs[front] === order[front]) front++;
    while (back < this.validTails && jobs[length - 1 - back] === order[order.length - 1 - back]) back++;
    jobs.set(order);
    this.length = order.length;
    this.validHeads = front;
    this.validTails = back;
  }

  /** Returns the job that stood there. */
  remove(position: number): number {
    const { jobs } = this;
    const job = jobs[position];
    const length = --this.length;
    for (let index = position; index < length; index++) jobs[index] = jobs[index + 1];
    this.validHeads = Math.min(this.validHeads, position);
    this.validTails = Math.min(this.validTails, length - position);
    return job;
  }

  insert(job: number, position: number): void {
    const { jobs } = this;
    const length = this.length++;
    for (let index = length; index > position; index--) jobs[index] = jobs[index - 1];
    jobs[position] = job;
    this.validHeads = Math.min(this.validHeads, position);
    this.validTails = Math.min(this.validTails, length - position);
  }

  makespan(): number {
    const { heads, tails, machines, length } = this;
    const front = Math.max(this.validHeads, length - this.validTails);
    this.extendHeads(front);
    const [head, tail] = [front * machines, (length - front + 1) * machines - 1];
    let makespan = 0;
    for (let machine = 0; machine < machines; machine++)
      makespan = later(makespan, heads[head + machine] + tails[tail - machine]);
    return makespan;
  }

  /**
   * Inserts the job where the makespan is least, and returns that. Some position must give at most `bound`. Of equal
   * positions it takes the one that adds the least idle time, or else the first.
   */
  insertBest(job: number, byIdleTime: boolean, bound = 0x3fffffff): number {
    const { heads, tails, times, machines, length } = this;
    const first = this.fixedFront;
    const last = length - this.fixedBack;
    this.extendHeads(Math.min(length, last + 1));
    fill(tails, this.mirroredTimes, machines, this.jobs, length - 1, -1, this.validTails, length - first);
    this.validTails = length - first;

    const own = Math.imul(job, machines);
    let least = bound | 0;
    let chosen = -1;
    let leastIdle = -1;
    // The machine that ruled out one position mostly rules out the next, at the cost of one sum.
    let critical = 0;
    for (let position = first; position <= last; position++) {
      const head = Math.imul(position, machines);
      const tail = (Math.imul(length - position + 1, machines) - 1) | 0;
      const atLeast =
        heads[(head + critical) | 0] + times[(own + critical) | 0] + tails[(tail - critical) | 0];
      if ((atLeast | 0) > least) continue;
      let makespan = 0;
      for (let machine = 0, end = 0; machine < machines; machine++) {
        end = (later(end, heads[(head + machine) | 0]) + times[(own + machine) | 0]) | 0;
        makespan = later(makespan, (end + tails[(tail - machine) | 0]) | 0);
        if (makespan > least) {
          critical = machine;
          break;
        }
      }
      if (makespan > least) continue;
      if (makespan < least || chosen < 0) {
        least = makespan;
        chosen = position;
        leastIdle = -1;
      } else if (byIdleTime) {
        if (leastIdle < 0) leastIdle = this.delayAt(job, chosen);
        const idle = this.delayAt(job, position);
        if (idle >= leastIdle) continue;
        leastIdle = idle;
        chosen = position;
      }
    }
    this.insert(job, chosen);
    return least;
  }

  private extendHeads(count: number): void {
    fill(this.heads, this.times, this.machines, this.jobs, 0, 1, this.validHeads, count);
    this.validHeads = count;
  }

  /**
   * How much later the machines end the next job, in sum, with `job` put before it. Less the job's own times, that is
   * Fernandez-Viagas and Framinan's estimate of the idle time that it adds (2014).
   */
  private delayAt(job: number, position: number): number {
    const { heads, times, machines } = this;
    const own = Math.imul(job, machines);
    const head = Math.imul(position, machines);
    const isLast = position === this.length;
    const next = isLast ? 0 : Math.imul(this.jobs[position], machines);
    let delay = 0;
    for (let machine = 0, end = 0, nextEnd = 0; machine < machines; machine++) {
      const before = heads[(head + machine) | 0];
      end = (later(end, before) + times[(own + machine) | 0]) | 0;
      if (isLast) {
        delay += end - before;
      } else {
        nextEnd = (later(nextEnd, end) + times[(next + machine) | 0]) | 0;
        delay += nextEnd - heads[(head + machines + machine) | 0];
      }
    }
    return delay;
  }
}
