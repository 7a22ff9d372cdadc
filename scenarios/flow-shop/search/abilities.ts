import { inspect } from 'node:util';
import type { AbilityContext, SearchAbilities } from '../../../agents/search/abilities.js';
import type { Random } from '../../../platform/index.js';
import type { Scored, Search } from '../../../protocols/index.js';
import type { FlowShop, Schedule } from '../instance.js';
import { jobsOf, scored, type Orders, type Window } from './orders.js';

export interface OrderSearch extends Search<Schedule> {
  readonly orders: Orders;
}

type Context = AbilityContext<FlowShop, Schedule, OrderSearch>;

/** In passes over the times, with Taillard's acceleration. */
const PASSES = { makespan: 1, insertion: 2 } as const;
/** A job moves only within its window, so many narrow ones would keep it far from its place. */
const MOST_WINDOWS = 3;
const PAIR = /^(\d+)>(\d+)$/;

const jobCount = ({ setup }: Context): number => setup.times[0].length;

function entriesOf(draft: Schedule): readonly unknown[] {
  const order = (draft as { order?: unknown } | null | undefined)?.order;
  if (!Array.isArray(order)) throw new TypeError('a schedule needs "order", a list of jobs');
  return order;
}

/** Each job where it first stands, counted from 0. */
function knownJobs(entries: readonly unknown[], count: number): Int32Array {
  const isJob = (entry: unknown): entry is number =>
    typeof entry === 'number' && Number.isInteger(entry) && entry >= 1 && entry <= count;
  return Int32Array.from(new Set(entries.filter(isJob)), (job) => job - 1);
}

function windowOf(piece: unknown, count: number): Window {
  const { from = NaN, to = NaN } = (piece ?? {}) as Partial<Window>;
  if (Number.isInteger(from) && Number.isInteger(to) && from >= 0 && from < to && to <= count)
    return { from, to };
  throw new TypeError(`expected a piece that me.split gave, found ${inspect(piece, { depth: 0 })}`);
}

function pairOf(part: string): [number, number] {
  const pair = PAIR.exec(part);
  if (!pair) throw new TypeError(`the part ${JSON.stringify(part)} is no pair of jobs, such as "3>7"`);
  return [Number(pair[1]) - 1, Number(pair[2]) - 1];
}

function positionsIn(jobs: Int32Array): Int32Array {
  const positions = new Int32Array(jobs.length);
  jobs.forEach((job, position) => (positions[job] = position));
  return positions;
}

/** `jobs`, with those in the window put in the order that they have in `model`. */
function reordered(jobs: Int32Array, { from, to }: Window, model: Int32Array): Int32Array {
  const positions = positionsIn(model);
  const result = jobs.slice();
  result.subarray(from, to).sort((a, b) => positions[a] - positions[b]);
  return result;
}

/**
 * The two-point order crossover that Murata, Ishibuchi and Tanaka found best for the flow shop (1996). The cuts hold at
 * most half of the jobs, and a pair on which the parents disagree, so that the child is no copy of `base`.
 */
function crossover(base: Int32Array, donor: Int32Array, random: Random): Int32Array {
  const positions = positionsIn(donor);
  const disagreements = [...base.keys()].filter(
    (first) => first + 1 < base.length && positions[base[first]] > positions[base[first + 1]],
  );
  if (disagreements.length === 0) return base;
  const size = 2 + random.below(Math.max(1, Math.floor(base.length / 2) - 1));
  const drawn = disagreements[random.below(disagreements.length)] - random.below(size - 1);
  const from = Math.max(0, Math.min(drawn, base.length - size));
  return reordered(base, { from, to: from + size }, donor);
}

/** Windows that cover all positions. Each has two jobs if the order does, and at least half of an even share. */
function drawWindows(jobs: number, most: number, random: Random): Window[] {
  const count = Math.max(1, Math.min(most, Math.floor(jobs / 2)));
  const least = Math.max(2, Math.floor(jobs / count / 2));
  const cuts = Array.from({ length: count - 1 }, () => random.below(jobs - count * least + 1))
    .sort((a, b) => a - b)
    .map((spare, index) => spare + (index + 1) * least);
  return [0, ...cuts].map((from, index) => ({ from, to: cuts.at(index) ?? jobs }));
}

function evaluated(jobs: Int32Array, { search: { orders } }: Context): Scored<Schedule> {
  orders.hasMadeOrders = true;
  orders.loaded.load(jobs);
  return scored(jobs, orders.loaded.makespan());
}

/** The abilities of a search that counts one makespan, or one insertion, as an evaluation. */
export function orderAbilities(unit: keyof typeof PASSES): SearchAbilities<FlowShop, Schedule> {
  // The call itself has paid for one evaluation.
  const chargeFor = (passes: number, { charge }: Context): void =>
    charge(Math.max(0, passes / PASSES[unit] - 1));

  return {
    score(schedule, context: Context) {
      const entries = entriesOf(schedule);
      const jobs = knownJobs(entries, jobCount(context));
      const isSound = jobs.length === entries.length && jobs.length === jobCount(context);
      return isSound ? evaluated(jobs, context) : { solution: schedule, score: -Infinity };
    },

    repair(draft, context: Context) {
      const { times } = context.setup;
      const kept = knownJobs(entriesOf(draft), jobCount(context));
      const present = new Set(kept);
      const missing = [...times[0].keys()].filter((job) => !present.has(job));
      const work = times[0].map((_, job) => times.reduce((sum, machine) => sum + machine[job], 0));
      const { loaded } = context.search.orders;
      loaded.load(kept);
      // The longest first, as in NEH.
      for (const job of missing.sort((a, b) => work[b] - work[a])) loaded.insertBest(job, true);
      chargeFor(missing.length * PASSES.insertion, context);
      return evaluated(loaded.jobs, context);
    },

    recombine(base, donor, context: Context) {
      const count = jobCount(context);
      return evaluated(crossover(jobsOf(base, count), jobsOf(donor, count), context.random), context);
    },

    parts: ({ order }) => order.slice(1).map((next, index) => `${order[index]}>${next}`),

    favour(parts, { search }: Context) {
      search.orders.favour(parts.map(pairOf));
    },

    split: (_whole, count, context: Context) =>
      drawWindows(jobCount(context), Math.min(count, MOST_WINDOWS), context.random),

    focus: (piece, context: Context) => context.search.orders.focus(windowOf(piece, jobCount(context))),

    /** Gains in two windows need not add up, so it takes the best piece first, and each other unless that does harm. */
    merge(whole, pieces, context: Context) {
      const count = jobCount(context);
      const bestFirst = pieces.toSorted((a, b) => b.improved.score - a.improved.score);
      let jobs = jobsOf(whole, count);
      let merged = evaluated(jobs, context);
      let makespans = 1;
      const tryOrder = (other: Int32Array): void => {
        if (other.every((job, position) => job === jobs[position])) return;
        const tried = evaluated(other, context);
        makespans++;
        if (tried.score >= merged.score) [jobs, merged] = [other, tried];
      };
      for (const { piece, improved } of bestFirst)
        tryOrder(reordered(jobs, windowOf(piece, count), jobsOf(improved.solution, count)));
      // An order that also differs from the whole outside its window may still be the best at hand.
      const best = bestFirst.at(0)?.improved;
      if (best && best.score > merged.score) tryOrder(jobsOf(best.solution, count));
      chargeFor(makespans * PASSES.makespan, context);
      return merged;
    },
  };
}
