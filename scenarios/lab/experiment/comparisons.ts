import {
  friedman,
  holm,
  TIE,
  zoomOf,
  wilcoxon,
  type FriedmanTest,
  type SignedRankTest,
} from '../statistics/rank-tests.js';
import { shiftOf, type Shift } from '../statistics/shift.js';
import { largestOf } from '../statistics/summary.js';

/** How a rival did on one seed, or on one instance. Fewer misses rank first, and then the larger value. */
export interface Standing {
  /** The runs that failed or found nothing feasible. */
  readonly misses: number;
  /** The mean of the others. NaN if there are none. */
  readonly value: number;
}

/** One seed or one instance. */
export interface Block {
  /** For each rival. Undefined where its run is not stored. */
  readonly standings: readonly (Standing | undefined)[];
  /** What differences of values are divided by, to give all blocks one scale. */
  readonly unit: number;
}

/**
 * A paired test of two rivals. Wins, and an effect or estimate above 0, are the first one's. The estimate and its
 * interval are in the measure's own units on one instance, and in points of gap over all. They are infinite where feasibility decides.
 */
export interface Comparison extends SignedRankTest, Partial<Shift> {
  /** Paired by seed on this instance; null where they are paired by instance. */
  readonly instance: string | null;
  readonly first: string;
  readonly second: string;
  readonly pairs: number;
  /** Corrected over all pairs of rivals with the same `instance`. */
  readonly holmP: number;
}

export interface Ranking extends FriedmanTest {
  readonly over: 'seeds' | 'instances';
  readonly blocks: number;
}

export type PairedTest = SignedRankTest & Shift & { readonly pairs: number };

/** The test of differences that are independent of each other, with the size of the difference. */
export function pairedTest(differences: readonly number[]): PairedTest {
  const test = wilcoxon(differences);
  return { pairs: differences.length, ...test, ...shiftOf(differences, test) };
}

export function withHolm<Test extends { readonly p: number }>(
  tests: readonly Test[],
): (Test & { readonly holmP: number })[] {
  const corrected = holm(tests.map(({ p }) => p));
  return tests.map((test, index) => ({ ...test, holmP: corrected[index] }));
}

const above = (values: readonly number[]): number => largestOf(values) + 1;

/** Tests the rivals at two places in the blocks against each other. */
export function testPair(blocks: readonly Block[], a: number, b: number): PairedTest {
  const leads = blocks.flatMap(({ standings: { [a]: first, [b]: second }, unit }) => {
    if (!first || !second) return [];
    const [misses, value] = [second.misses - first.misses, first.value - second.value];
    if (misses !== 0 || !(Math.abs(value) > TIE)) return { misses, value: 0 };
    return { misses, value: value / unit };
  });
  // A miss outweighs any difference of values, also when the interval averages it with one.
  const zoom = zoomOf(leads.map(({ value }) => value));
  const bound = above(leads.map(({ value }) => zoom * value));
  const test = pairedTest(leads.map(({ misses, value }) => 8 * bound * misses + zoom * value));
  const sized = (shift: number): number => (Math.abs(shift) >= bound ? shift * Infinity : shift / zoom);
  return { ...test, estimate: sized(test.estimate), low: sized(test.low), high: sized(test.high) };
}

export function compare(
  instance: string | null,
  rivals: readonly string[],
  blocks: readonly Block[],
): Comparison[] {
  return withHolm(
    rivals.flatMap((first, a) =>
      rivals.slice(a + 1).map((second, offset) => ({
        instance,
        first,
        second,
        ...testPair(blocks, a, a + 1 + offset),
      })),
    ),
  );
}

/** Numbers in the order of the standings, the best the smallest. Undefined if a rival has none. */
export function orderOf({ standings }: Block): number[] | undefined {
  if (!standings.every((each) => each !== undefined)) return undefined;
  const values = standings.map(({ value }) => (Number.isNaN(value) ? 0 : value));
  const bound = above(values);
  return standings.map(({ misses }, index) => 2 * bound * misses - values[index]);
}

/** Rank 1 is the best. */
export function rank(over: Ranking['over'], blocks: readonly Block[]): Ranking | undefined {
  const whole = blocks.map(orderOf).filter((order) => order !== undefined);
  if (whole.length === 0 || whole[0].length < 2) return undefined;
  return { over, blocks: whole.length, ...friedman(whole) };
}
