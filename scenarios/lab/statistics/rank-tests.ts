// The JavaScript libraries that have these tests fall back on the normal approximation as soon as there are ties,
// which is the usual case here: ten seeds, and rivals that often find the same solution.
import { chisquare, normal, studentt } from './distributions.js';
import { largestOf, mean, sum } from './summary.js';

/** Values this close are the same result, reached by another order of additions. */
export const TIE = 1e-7;
export const SIGNIFICANT = 0.05;
const MOST_FOR_EXACT = 200;
/** The approximate tails round to 0 below this, and no p is 0. */
const LEAST_APPROXIMATE_P = Number.EPSILON;

/** A factor that keeps values from all tying because their unit is large. A power of 2 adds no rounding. */
export function zoomOf(values: readonly number[]): number {
  const largest = largestOf(values);
  return largest > 1e-200 && largest < 1e-3 ? 2 ** -Math.floor(Math.log2(largest)) : 1;
}

/** From 1 for the smallest. Tied values share the mean of their ranks. */
export function ranks(values: readonly number[]): number[] {
  const order = values.map((_, index) => index).sort((a, b) => values[a] - values[b]);
  const result = new Array<number>(values.length);
  for (let first = 0, last = 0; first < order.length; first = ++last) {
    while (last + 1 < order.length && values[order[last + 1]] - values[order[first]] <= TIE) last++;
    for (let place = first; place <= last; place++) result[order[place]] = (first + last) / 2 + 1;
  }
  return result;
}

/** The chance that ranks with random signs have a positive sum of at most `bound`. */
export function lowerTail(ranked: readonly number[], bound: number): number {
  if (ranked.length > MOST_FOR_EXACT) {
    const deviation = Math.sqrt(sum(ranked.map((rank) => rank * rank))) / 2;
    return Math.max(LEAST_APPROXIMATE_P, normal.cdf(bound + 0.5, sum(ranked) / 2, deviation));
  }
  // Doubled, so that the halves of tied ranks are whole numbers.
  const chances = new Array<number>(2 * bound + 1).fill(0);
  chances[0] = 1;
  for (const rank of ranked) {
    for (let total = chances.length - 1; total >= 0; total--) {
      chances[total] = (chances[total] + (total >= 2 * rank ? chances[total - 2 * rank] : 0)) / 2;
    }
  }
  return sum(chances);
}

export interface SignedRankTest {
  /** The sum of the ranks of the positive differences. */
  readonly statistic: number;
  /** Two-sided. */
  readonly p: number;
  /** The rank-biserial correlation: 1 if every difference is positive, -1 if every one is negative. */
  readonly effect: number;
  readonly wins: number;
  readonly losses: number;
}

/** Wilcoxon's test of paired differences. Zeros are dropped; p is exact, ties included, for up to 200 others. */
export function wilcoxon(differences: readonly number[]): SignedRankTest {
  const nonZero = differences.filter((difference) => Math.abs(difference) > TIE);
  const ranked = ranks(nonZero.map(Math.abs));
  const positive = ranked.filter((_, index) => nonZero[index] > 0);
  const [statistic, total] = [sum(positive), sum(ranked)];
  return {
    statistic,
    p: Math.min(1, 2 * lowerTail(ranked, Math.min(statistic, total - statistic))),
    effect: total === 0 ? 0 : (2 * statistic - total) / total,
    wins: positive.length,
    losses: nonZero.length - positive.length,
  };
}

/** Holm's correction for a family of p-values, in their given order. */
export function holm(pValues: readonly number[]): number[] {
  const adjusted = new Array<number>(pValues.length);
  let floor = 0;
  pValues
    .map((p, index) => ({ p, index }))
    .sort((a, b) => a.p - b.p)
    .forEach(
      ({ p, index }, place) =>
        (adjusted[index] = floor = Math.max(floor, Math.min(1, (pValues.length - place) * p))),
    );
  return adjusted;
}

export interface FriedmanTest {
  /** For each rival. Rank 1 is the smallest value. */
  readonly meanRanks: readonly number[];
  readonly statistic: number;
  /** By the chi-square approximation, which is rough for few blocks. */
  readonly p: number;
}

/** Friedman's test, corrected for ties. Each block holds one value for each rival. */
export function friedman(blocks: readonly (readonly number[])[]): FriedmanTest {
  const ranked = blocks.map(ranks);
  const rivals = blocks[0].length;
  const centre = (rivals + 1) / 2;
  const meanRanks = blocks[0].map((_, rival) => mean(ranked.map((block) => block[rival])));
  const between = blocks.length ** 2 * sum(meanRanks.map((rank) => (rank - centre) ** 2));
  const within = sum(ranked.flat().map((rank) => (rank - centre) ** 2));
  const statistic = within === 0 ? 0 : ((rivals - 1) * between) / within;
  const p = statistic === 0 ? 1 : 1 - chisquare.cdf(statistic, rivals - 1);
  return { meanRanks, statistic, p: Math.max(LEAST_APPROXIMATE_P, p) };
}

/** Conover's least significant difference of two mean ranks, for use once Friedman's test has found a difference. */
export function criticalDifference(blocks: readonly (readonly number[])[]): number {
  const { meanRanks } = friedman(blocks);
  const freedom = (blocks.length - 1) * (meanRanks.length - 1);
  const residuals = blocks.flatMap((block) => ranks(block).map((rank, rival) => rank - meanRanks[rival]));
  const variance = sum(residuals.map((each) => each * each)) / freedom;
  return studentt.inv(1 - SIGNIFICANT / 2, freedom) * Math.sqrt((2 * variance) / blocks.length);
}
