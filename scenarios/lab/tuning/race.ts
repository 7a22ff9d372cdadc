// F-Race (Birattari), iterated where the space is too large to enumerate.
import type { Random } from '../../../platform/index.js';
import { orderOf, testPair, type Block } from '../experiment/comparisons.js';
import { criticalDifference, friedman, SIGNIFICANT } from '../statistics/rank-tests.js';
import type { Candidate, Candidates } from './candidates.js';
import { sizeOf } from './space.js';

/** No candidate is dropped on fewer blocks. */
export const FIRST_TEST = 5;
/** What a sampled stage allows for each candidate. The runs of those dropped early go to the others. */
const RUNS_FOR_EACH = 8;
const LEAST_FOR_A_STAGE = 8 * RUNS_FOR_EACH;
const MOST_CANDIDATES = 1000;

/** Runs the candidates on so many new blocks. Undefined if it was interrupted. */
export type Trial = (candidates: readonly Candidate[], blocks: number) => Promise<Block[] | undefined>;

/** How a candidate fared in a stage. */
export interface Entrant {
  readonly candidate: Candidate;
  readonly blocks: number;
  /** When it was last ranked, among `among` candidates. */
  readonly meanRank: number;
  readonly among: number;
  readonly survived: boolean;
}

/** Its entrants, the best first. */
export type Stage = readonly Entrant[];

const ordersOf = (blocks: readonly Block[]): number[][] => blocks.map((block) => orderOf(block) ?? []);

/** For each candidate, whether the blocks show it to be worse than the best. */
function beaten(blocks: readonly Block[]): boolean[] {
  const orders = ordersOf(blocks);
  const { meanRanks, p } = friedman(orders);
  if (meanRanks.length === 2) {
    const pair = testPair(blocks, 0, 1);
    return [pair.effect < 0, pair.effect > 0].map((isBehind) => isBehind && pair.p < SIGNIFICANT);
  }
  const limit = p < SIGNIFICANT ? Math.min(...meanRanks) + criticalDifference(orders) : Infinity;
  return meanRanks.map((rank) => rank > limit);
}

/** Races until `enough` are left or the budget allows no further block. Of equals, the earlier stays ahead. */
async function raceStage(
  field: readonly Candidate[],
  budget: number,
  enough: number,
  trial: Trial,
): Promise<Stage | undefined> {
  let [alive, left] = [field, budget];
  let blocks: Block[] = [];
  const dropped: Entrant[] = [];
  const ranking = (survived: boolean): Entrant[] => {
    const { meanRanks } = friedman(ordersOf(blocks));
    return alive
      .map((candidate, index) => ({
        candidate,
        blocks: blocks.length,
        meanRank: meanRanks[index],
        among: alive.length,
        survived,
      }))
      .sort((a, b) => a.meanRank - b.meanRank);
  };
  for (
    let count = FIRST_TEST;
    blocks.length === 0 || (alive.length > enough && alive.length <= left);
    count = 1
  ) {
    const more = await trial(alive, count);
    if (!more) return undefined;
    left -= count * alive.length;
    blocks.push(...more);
    const isOut = beaten(blocks);
    const staying = <Item>(items: readonly Item[]): Item[] => items.filter((_, index) => !isOut[index]);
    const rest = staying(alive);
    dropped.unshift(...ranking(false).filter(({ candidate }) => !rest.includes(candidate)));
    alive = rest;
    blocks = blocks.map(({ standings, unit }) => ({ standings: staying(standings), unit }));
  }
  return [...ranking(true), ...dropped];
}

export interface Race {
  readonly isEnumerated: boolean;
  /** The winner leads the last. */
  readonly stages: readonly Stage[];
}

/** Spends at most `budget` runs, which must allow two candidates their first test. */
export async function race(
  candidates: Candidates,
  budget: number,
  random: Random,
  trial: Trial,
): Promise<Race | undefined> {
  const { defaults, space } = candidates;
  const size = sizeOf(space);
  if (size <= MOST_CANDIDATES && (size + 1) * FIRST_TEST <= budget) {
    const stage = await raceStage([defaults, ...(await candidates.all())], budget, 1, trial);
    return stage && { isEnumerated: true, stages: [stage] };
  }

  // More dimensions need more stages to narrow down, and more survivors to draw near.
  const elites = 2 + Math.floor(Math.log2(space.length));
  const count = Math.max(1, Math.min(elites + 1, Math.floor(budget / LEAST_FOR_A_STAGE)));
  const stages: Stage[] = [];
  let parents: Candidate[] = [];
  for (let index = 0, left = budget; index < count; index++) {
    const share = Math.floor(left / (count - index));
    const places = Math.min(MOST_CANDIDATES, Math.max(2, Math.floor(share / RUNS_FOR_EACH)));
    const kept = [...new Set([defaults, ...parents])].slice(0, places - 1);
    const drawn = await candidates.draw(places - kept.length, random, parents, 1 / (2 * index + 1));
    const stage = await raceStage([...kept, ...drawn], share, index === count - 1 ? 1 : elites, trial);
    if (!stage) return undefined;
    stages.push(stage);
    left -= stage.reduce((runs, { blocks }) => runs + blocks, 0);
    parents = stage
      .filter(({ survived }) => survived)
      .slice(0, elites)
      .map(({ candidate }) => candidate);
  }
  return { isEnumerated: false, stages };
}
