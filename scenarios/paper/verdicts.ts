// The paper's three claims, and the rule by which each is judged.
import { pairedTest, withHolm, type PairedTest } from '../lab/experiment/comparisons.js';
import { SIGNIFICANT, wilcoxon } from '../lab/statistics/rank-tests.js';
import { tooFewPairsNote } from '../lab/statistics/reach.js';
import { mean, quantile } from '../lab/statistics/summary.js';
import { pText } from '../lab/report/table.js';
import type { Effect } from './ablation.js';
import type { Duel, Side } from './duels.js';
import type { Row } from './rows.js';

const CLAIMED_SPEED_UP = 3.4;

export interface ClaimVerdict {
  readonly verdict: 'holds' | 'holds in part' | 'contradicted' | 'not shown';
  readonly evidence: string;
  readonly pairs: number;
  readonly p: number;
}

const lead = (a: Side, b: Side): number => (100 * (a.meanProfit - b.meanProfit)) / Math.abs(b.meanProfit);
const signed = (percent: number): string => `${percent < 0 ? '' : '+'}${percent.toFixed(2)}%`;

function sized({ estimate, low, high }: PairedTest, show: (value: number) => string = signed): string {
  const interval = Number.isFinite(low) ? `${show(low)} to ${show(high)}` : 'unbounded';
  return `${show(estimate)} (95% interval: ${interval})`;
}

/** Rows that differ only in their vehicles share an instance, and so make one pair. */
function testByInstance<Item extends { readonly row: Row }>(
  items: readonly Item[],
  difference: (item: Item) => number,
): PairedTest {
  const instances = [...new Set(items.map(({ row }) => row.seed))];
  return pairedTest(
    instances.map((seed) => mean(items.filter(({ row }) => row.seed === seed).map(difference))),
  );
}

/** `inFull` says whether a significant lead is all that was claimed. */
function judged({ p, effect, pairs }: PairedTest, inFull: boolean, evidence: string): ClaimVerdict {
  const shown = inFull ? 'holds' : 'holds in part';
  return {
    verdict: p >= SIGNIFICANT ? 'not shown' : effect < 0 ? 'contradicted' : shown,
    evidence,
    pairs,
    p,
  };
}

/** The verdicts as one family of tests, with Holm's p. */
export function corrected(verdicts: readonly ClaimVerdict[]): ClaimVerdict[] {
  return withHolm(verdicts).map(({ holmP, ...each }) => ({
    ...each,
    verdict: holmP < SIGNIFICANT ? each.verdict : 'not shown',
    p: holmP,
  }));
}

/** Claim 1: SAC-MA's best and mean profit exceed SA-CM's on every row. In part: it is ahead over the rows as a whole. */
export function higherProfit(duels: readonly Duel[]): ClaimVerdict {
  const test = testByInstance(duels, ({ sacMa, saCm }) => lead(sacMa, saCm));
  const [wins, bestWins] = (['meanProfit', 'bestProfit'] as const).map(
    (figure) => wilcoxon(duels.map(({ sacMa, saCm }) => sacMa[figure] - saCm[figure])).wins,
  );
  const evidence = `mean higher on ${wins} and best on ${bestWins} of ${duels.length} rows; profit ${sized(test)}`;
  return judged(test, wins === duels.length && bestWins === duels.length, evidence);
}

/** Claim 2: SA-CM takes at least 3.4 times the CPU time. In part: it takes more, but not that much. */
export function lessCpuTime(duels: readonly Duel[]): ClaimVerdict {
  const ratioOf = ({ sacMa, saCm }: Duel): number => saCm.cpuSeconds / sacMa.cpuSeconds;
  const test = testByInstance(duels, (duel) => Math.log(ratioOf(duel)));
  const median = quantile(duels.map(ratioOf), 0.5);
  const ratio = sized(test, (logarithm) => Math.exp(logarithm).toFixed(2));
  const evidence = `SA-CM's CPU time over SAC-MA's is ${ratio}, and ${median.toFixed(2)} on the median row`;
  return judged(test, median >= CLAIMED_SPEED_UP, evidence);
}

/**
 * Claim 3 at the paper's budgets: cooperation raises the profit, and the shared stop saves work. Either can
 * contradict it. Its p is that of the effect which decides the verdict, or the larger of the two.
 */
export function causesAtPaperBudgets(effects: readonly Effect[]): ClaimVerdict {
  const find = (part: Effect['part'], measure: Effect['measure']): Effect =>
    effects.find((each) => each.part === part && each.measure === measure) as Effect;
  const [gain, saving] = [find('cooperation', 'profit'), find('shared stop', 'evaluations')];
  const significant = [gain, saving].filter(({ holmP }) => holmP < SIGNIFICANT);
  const against = significant.find((each) => each.effect > 0 !== (each === gain));
  const told = (each: Effect): string => `${each.part}: ${each.measure} ${sized(each)}, ${pText(each.holmP)}`;
  return {
    verdict: against
      ? 'contradicted'
      : (['not shown', 'holds in part', 'holds'] as const)[significant.length],
    evidence: `${told(gain)}; ${told(saving)}.${tooFewPairsNote(effects.length, gain.pairs)}`,
    pairs: gain.pairs,
    p:
      against?.holmP ??
      (significant.length === 1 ? significant[0].holmP : Math.max(gain.holmP, saving.holmP)),
  };
}

/** Claim 3 at equal evaluations, where no agent stops early: cooperation alone must raise the profit. */
export function causesAtEqualEvaluations(
  rows: readonly { row: Row; sacMa: Side; sac: Side }[],
): ClaimVerdict {
  const test = testByInstance(rows, ({ sacMa, sac }) => lead(sacMa, sac));
  const evidence = `against SAC: higher on ${test.wins} and lower on ${test.losses} of ${test.pairs} instances; profit ${sized(test)}`;
  return judged(test, true, evidence);
}
