// How large a difference is, as the signed-rank test sees it.
import { lowerTail, SIGNIFICANT, TIE, type SignedRankTest } from './rank-tests.js';

export interface Shift {
  /** The Hodges-Lehmann estimate of the difference. NaN for no pairs. */
  readonly estimate: number;
  /** The ends of its 95% confidence interval. They are infinite for under six pairs. */
  readonly low: number;
  readonly high: number;
}

/** The k-th smallest, from 1, of the means of any two values or of a value with itself. There are too many to list. */
function walshAverage(sorted: readonly number[], k: number): number {
  let [low, high] = [sorted[0], sorted[sorted.length - 1]];
  while (low < high) {
    const middle = (low + high) / 2 < high ? (low + high) / 2 : low;
    let [count, below, above] = [0, low, high];
    for (let first = 0, last = sorted.length - 1; first < sorted.length; first++) {
      const meanWith = (other: number): number => (sorted[first] + sorted[other]) / 2;
      while (last >= first && meanWith(last) > middle) last--;
      const next = Math.max(first, last + 1);
      count += next - first;
      if (last >= first) below = Math.max(below, meanWith(last));
      if (next < sorted.length) above = Math.min(above, meanWith(next));
    }
    if (count >= k) high = below;
    else low = above;
  }
  return low;
}

const criticalRanks = new Map<number, number>();

/** The least rank sum that the two-sided test does not reject. */
function criticalRank(pairs: number): number {
  const known = criticalRanks.get(pairs);
  if (known !== undefined) return known;
  const ranks = Array.from({ length: pairs }, (_, index) => index + 1);
  let [least, most] = [0, Math.ceil((pairs * (pairs + 1)) / 4)];
  while (least < most) {
    const middle = Math.floor((least + most) / 2);
    if (2 * lowerTail(ranks, middle) < SIGNIFICANT) least = middle + 1;
    else most = middle;
  }
  criticalRanks.set(pairs, least);
  return least;
}

/** The shifts of the differences that `test` would not reject. Zeros count here, since they are evidence of no effect. */
export function shiftOf(differences: readonly number[], test: SignedRankTest): Shift {
  const sorted = differences.map((each) => (Math.abs(each) > TIE ? each : 0)).sort((a, b) => a - b);
  if (sorted.length === 0) return { estimate: NaN, low: -Infinity, high: Infinity };
  const count = (sorted.length * (sorted.length + 1)) / 2;
  const middle = (count + 1) / 2;
  const estimate = (walshAverage(sorted, Math.floor(middle)) + walshAverage(sorted, Math.ceil(middle))) / 2;
  const k = criticalRank(sorted.length);
  const [low, high] =
    k === 0 ? [-Infinity, Infinity] : [walshAverage(sorted, k), walshAverage(sorted, count + 1 - k)];
  // The critical rank assumes no ties. The test allows for them, so it decides on which side 0 lies.
  if (test.p >= SIGNIFICANT) return { estimate, low: Math.min(low, 0), high: Math.max(high, 0) };
  const side = test.effect > 0 ? Math.max : Math.min;
  return { estimate: side(estimate, 0), low: side(low, 0), high: side(high, 0) };
}
