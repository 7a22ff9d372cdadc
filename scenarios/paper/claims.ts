// A verdict on each of the paper's claims, at its budgets and at equal evaluations.
import { tableOf } from '../lab/report/table.js';
import { mainEffects } from './ablation.js';
import { atEqualEvaluations, atPaperBudgets, BUDGET_ASSUMPTION } from './duels.js';
import type { Study } from './study.js';
import {
  causesAtEqualEvaluations,
  causesAtPaperBudgets,
  corrected,
  higherProfit,
  lessCpuTime,
} from './verdicts.js';

export const CLAIMS_TITLE = "The verdicts on the paper's claims";

const PROFIT = '1. Higher profit on every row';
const TIME = '2. At least 3.4 times less CPU time';
const CAUSE = '3. Cooperation and the shared stop are the cause';
const PAPERS = "the paper's";
/** Also in the rows, since a CSV file has no caption. */
const ASSUMED = "; SA-CM's budget is assumed to be one agent's, as the paper gives none";

export const claims: Study = async (bench) => {
  const paper = await atPaperBudgets(bench, 'paper');
  const equal = await atEqualEvaluations(bench);
  const [profit, equalProfit, time, equalTime, equalCause] = corrected([
    higherProfit(paper),
    higherProfit(equal),
    lessCpuTime(paper),
    lessCpuTime(equal),
    causesAtEqualEvaluations(equal),
  ]);
  const rows = [
    { claim: PROFIT, budget: PAPERS, ...profit, evidence: profit.evidence + ASSUMED },
    { claim: PROFIT, budget: 'equal', ...equalProfit },
    { claim: TIME, budget: PAPERS, ...time, evidence: time.evidence + ASSUMED },
    { claim: TIME, budget: 'equal', ...equalTime },
    { claim: CAUSE, budget: PAPERS, ...causesAtPaperBudgets(await mainEffects(bench)) },
    { claim: CAUSE, budget: 'equal', ...equalCause },
  ];
  const caption = [
    "Two-sided Wilcoxon tests at 5%, paired by instance. Each p is Holm's: over the ablation's effects for claim 3 at the paper's budgets, and over the other five for those.",
    'Sizes are Hodges-Lehmann estimates, whose intervals are not corrected.',
    BUDGET_ASSUMPTION,
  ].join(' ');
  const verdicts = tableOf('claims', caption, rows, [
    { key: 'claim', title: 'Claim', value: (row) => row.claim },
    { key: 'budget', title: 'Budget', value: (row) => row.budget },
    { key: 'verdict', title: 'Verdict', value: (row) => row.verdict },
    { key: 'evidence', title: 'Evidence', value: (row) => row.evidence },
    { key: 'p', title: 'p', digits: 4, value: (row) => row.p },
    { key: 'pairs', title: 'Pairs', digits: 0, value: (row) => row.pairs },
  ]);
  const means = tableOf(
    'equal-evaluations',
    "Mean profit when each gets the whole society's evaluations.",
    equal,
    [
      { key: 'row', title: 'Row', value: ({ row }) => row.name },
      { key: 'evaluations', title: 'Evaluations', digits: 0, value: ({ sacMa }) => sacMa.evaluations },
      { key: 'sac-ma', title: 'SAC-MA', digits: 2, value: ({ sacMa }) => sacMa.meanProfit },
      { key: 'sac', title: 'SAC', digits: 2, value: ({ sac }) => sac.meanProfit },
      { key: 'sa-cm', title: 'SA-CM', digits: 2, value: ({ saCm }) => saCm.meanProfit },
    ],
  );
  return { title: CLAIMS_TITLE, tables: [verdicts, means] };
};
