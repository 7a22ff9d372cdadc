// What the test says of the winner, and no more.
import { isOfModel, measureOf, type Analysis } from '../experiment/analysis.js';
import type { Comparison } from '../experiment/comparisons.js';
import { pText } from '../report/table.js';
import { SIGNIFICANT } from '../statistics/rank-tests.js';
import { pairsNeeded } from '../statistics/reach.js';
import type { TuningOutcome } from './result.js';

export const LEAST_PAIRS = pairsNeeded(1);

function shown(value = NaN): string {
  if (Math.abs(value) === Infinity) return value > 0 ? '∞' : '-∞';
  return String(Number(value.toPrecision(3)));
}

function verdictOf({ pairs, p, effect }: Comparison): Exclude<TuningOutcome['verdict'], 'defaults'> {
  if (pairs < LEAST_PAIRS) return 'too-small';
  if (p >= SIGNIFICANT) return 'not-shown';
  return effect > 0 ? 'better' : 'worse';
}

export function judgeTest(test: Analysis): Pick<TuningOutcome, 'verdict' | 'conclusion' | 'comparison'> {
  // The first is over all instances, or over the seeds if there is only one.
  const comparison = test.comparisons.at(0);
  if (!comparison)
    return {
      verdict: 'defaults',
      conclusion: 'The winner is the defaults: no candidate ranked ahead of them at the end of the race.',
    };
  const { instance, pairs, wins, losses, p, estimate = NaN, low, high } = comparison;
  const unit = instance === null ? 'instance' : 'seed';
  const only = instance === null || isOfModel(test) ? '' : ` of the one unseen instance ${instance}`;
  const sample = `${pairs} unseen ${unit}${pairs === 1 ? '' : 's'}${only}`;
  const verdict = verdictOf(comparison);
  const claim = {
    better: `The winner is better than the defaults on ${sample}.`,
    worse: `The winner is worse than the defaults on ${sample}, so keep the defaults.`,
    'not-shown': `The winner is not shown to be better than the defaults on ${sample}.`,
    'too-small': `The test is too small to show anything: it has ${sample}, and needs ${LEAST_PAIRS}.`,
  }[verdict];
  const { name } = measureOf(test);
  const [sign, scale] = instance === null ? ['%', `% of the best ${name}`] : ['', ` in ${name}`];
  const size = Number.isFinite(estimate)
    ? ` Its estimated gain is ${shown(estimate)}${scale}, with a 95% interval from ${shown(low)}${sign} to ${shown(high)}${sign}.`
    : Number.isNaN(estimate)
      ? ''
      : ' The gain has no size, since failed or infeasible runs decide it.';
  const conclusion = `${claim} The winner is ahead on ${wins} and behind on ${losses} (Wilcoxon's signed-rank test, ${pText(p)}).${size}`;
  return { verdict, conclusion, comparison };
}
