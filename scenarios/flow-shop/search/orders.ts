import type { Neighbourhood } from '../../../agents/search/metropolis.js';
import type { Scored } from '../../../protocols/index.js';
import type { FlowShop, Schedule } from '../instance.js';
import { Sequence } from './sequence.js';

/** A prime that keeps each step of a key below 2^53. */
const KEY_MODULUS = 1_099_511_627_689;
const KEY_BASE = 8191;

const keyOfJobs = (jobs: Int32Array): number =>
  jobs.reduce((key, job) => (key * KEY_BASE + job) % KEY_MODULUS, 0);

export const scored = (jobs: Int32Array, makespan: number): Scored<Schedule> => ({
  // Frozen, so that a protocol cannot edit the search's own best.
  solution: Object.freeze({ order: Object.freeze(Array.from(jobs, (job) => job + 1)) }),
  score: 0 - makespan,
});

/** The jobs of a schedule, counted from 0. A protocol may hand over anything. */
export function jobsOf(schedule: Schedule, count: number): Int32Array {
  const order = (schedule as Partial<Schedule> | null | undefined)?.order as unknown;
  if (!Array.isArray(order)) throw new TypeError('a schedule needs "order", a list of jobs');
  if (order.length !== count) throw new RangeError(`an order must hold ${count} jobs, found ${order.length}`);
  const seen = new Set<unknown>();
  return Int32Array.from(order as unknown[], (job) => {
    if (typeof job !== 'number' || !Number.isInteger(job) || job < 1 || job > count)
      throw new RangeError(`an order must hold the jobs 1 to ${count}, found ${JSON.stringify(job)}`);
    if (seen.has(job)) throw new RangeError(`an order must hold each job once, found job ${job} twice`);
    seen.add(job);
    return job - 1;
  });
}

/** A tenth of the mean time, which is the unit of temperature in the literature (Osman and Potts, 1989). */
export function temperatureUnit({ times }: FlowShop): number {
  const work = times.flat().reduce((sum, time) => sum + time, 0);
  // Without any work, every temperature does the same.
  return (work || 1) / (10 * times.length * times[0].length);
}

/** The share of the pairs of jobs that two orders put the other way round (Kendall's distance). */
export function orderDistance(a: Schedule, b: Schedule): number {
  const { length } = a.order;
  const positions = new Int32Array(length + 1);
  b.order.forEach((job, position) => (positions[job] = position));
  const inB = Int32Array.from(a.order, (job) => positions[job]);
  let reversed = 0;
  for (let second = 1; second < length; second++) {
    for (let first = 0; first < second; first++) if (inB[first] > inB[second]) reversed++;
  }
  return reversed === 0 ? 0 : (2 * reversed) / (length * (length - 1));
}

/** The positions from `from` up to, but without, `to`. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

/** The current and the best order. A subclass builds each candidate in `candidate`. */
export abstract class Orders implements Neighbourhood<Schedule> {
  protected readonly candidate: Sequence;
  protected candidateMakespan = 0;
  protected readonly jobs: Int32Array;
  protected makespan = 0;
  /** The only positions whose jobs may move. */
  protected window: Window;
  private readonly allPositions: Window;
  /** For each job, those that it is favoured to be followed by. */
  private favoured: ReadonlyMap<number, ReadonlySet<number>> = new Map();
  /** Whether a protocol has had an order made, which the search may then be given to improve. */
  hasMadeOrders = false;
  private readonly bestJobs: Int32Array;
  private bestMakespan = 0;
  /** For orders from outside, which may come while a candidate is half built. */
  readonly loaded: Sequence;

  constructor(shop: FlowShop, start: Schedule) {
    this.candidate = new Sequence(shop);
    this.loaded = new Sequence(shop);
    this.jobs = new Int32Array(shop.times[0].length);
    this.bestJobs = new Int32Array(this.jobs.length);
    this.window = this.allPositions = { from: 0, to: this.jobs.length };
    this.setCurrent(start);
  }

  get score(): number {
    return 0 - this.makespan;
  }

  abstract propose(): number;

  accept(): void {
    this.jobs.set(this.candidate.jobs);
    this.makespan = this.candidateMakespan;
  }

  keepAsBest(): void {
    this.bestJobs.set(this.jobs);
    this.bestMakespan = this.makespan;
  }

  current(): Scored<Schedule> {
    return scored(this.jobs, this.makespan);
  }

  best(): Scored<Schedule> {
    return scored(this.bestJobs, this.bestMakespan);
  }

  load(schedule: Schedule): void {
    this.setCurrent(schedule);
    if (this.window !== this.allPositions) this.focus(this.allPositions);
  }

  focus(window: Window): void {
    this.window = window;
    this.candidate.fixedFront = window.from;
    this.candidate.fixedBack = this.jobs.length - window.to;
  }

  /** Each pair is a job and the next, counted from 0. */
  favour(pairs: readonly (readonly [number, number])[]): void {
    const favoured = new Map<number, Set<number>>();
    for (const [job, next] of pairs) favoured.set(job, (favoured.get(job) ?? new Set<number>()).add(next));
    this.favoured = favoured;
  }

  favouredPartsGained(): number {
    if (this.favoured.size === 0) return 0;
    const [before, after] = [this.jobs, this.candidate.jobs];
    let gained = 0;
    for (let next = 1; next < before.length; next++) {
      if (before[next - 1] === after[next - 1] && before[next] === after[next]) continue;
      if (this.favoured.get(after[next - 1])?.has(after[next])) gained++;
      if (this.favoured.get(before[next - 1])?.has(before[next])) gained--;
    }
    return gained;
  }

  keyOf(schedule: Schedule): number {
    return keyOfJobs(jobsOf(schedule, this.jobs.length));
  }

  candidateKey(): number {
    return keyOfJobs(this.candidate.jobs);
  }

  private setCurrent(schedule: Schedule): void {
    this.jobs.set(jobsOf(schedule, this.jobs.length));
    this.loaded.load(this.jobs);
    this.makespan = this.loaded.makespan();
  }
}
