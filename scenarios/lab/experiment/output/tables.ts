import { pText, tableOf, type Cell, type Column, type Table } from '../../report/table.js';
import type { Analysis, Observation } from '../analysis.js';
import type { Ranking } from '../comparisons.js';
import { failureText } from '../failures.js';
import { testsAmong, tooFewPairsNote } from '../../statistics/reach.js';
import type { Shift } from '../../statistics/shift.js';

export const snakeCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** Tidy: a row for each run, and a column for each factor and figure. */
export function runsTable({ observations }: Analysis): Table {
  const factors = [...new Set(observations.flatMap((each) => Object.keys(each.factors)))];
  const fields = [
    'instance',
    'instanceHash',
    'rival',
    'seed',
    'version',
    'status',
    'reason',
    'profit',
    'gap',
    'distance',
    'unserved',
    'refuels',
    'evaluations',
    'cpuSeconds',
    'wallSeconds',
    'messages',
    'cooperationMessages',
    'failedAgents',
  ] as const;
  return tableOf('runs', 'Runs.', observations, [
    ...fields.map((field) => ({
      key: snakeCase(field),
      title: field,
      value: (row: Observation) => row[field],
    })),
    { key: 'unplanned_failures', title: 'unplannedFailures', value: ({ failures = [] }) => failures.length },
    {
      key: 'failures',
      title: 'failures',
      value: ({ failures = [] }) => failures.map(failureText).join('; '),
    },
    { key: 'warnings', title: 'warnings', value: ({ warnings = [] }) => warnings.join('; ') },
    // The prefix keeps a protocol's parameter from taking the name of a figure.
    ...factors.map((name) => ({
      key: `factor_${snakeCase(name)}`,
      title: name,
      value: (row: Observation) => row.factors[name],
    })),
  ]);
}

/** The columns of an estimate and its confidence interval. */
export function shiftColumns(
  key: string,
  title: string,
): (Column & { value: (row: Partial<Shift>) => Cell })[] {
  return [
    { key, title, digits: 2, value: (row) => row.estimate },
    { key: 'ci_low', title: '95% from', digits: 2, value: (row) => row.low },
    { key: 'ci_high', title: 'to', digits: 2, value: (row) => row.high },
  ];
}

function summaryTable({ summaries }: Analysis): Table {
  const caption =
    'Means over the feasible runs, with the half-width of the 95% confidence interval. The gap is from the known profit, or else from the best found. Rank goes by feasible runs first, and then by profit. Failures counts the runs with an unplanned one.';
  return tableOf('summary', caption, summaries, [
    { key: 'instance', title: 'Instance', value: (row) => row.instance },
    { key: 'rival', title: 'Rival', value: (row) => row.rival },
    { key: 'runs', title: 'Runs', digits: 0, value: (row) => row.runs },
    { key: 'feasible', title: 'Feasible', digits: 0, value: (row) => row.feasible },
    { key: 'mean_profit', title: 'Profit', digits: 2, value: (row) => row.meanProfit },
    { key: 'margin', title: '±', digits: 2, value: (row) => row.margin },
    { key: 'best_profit', title: 'Best', digits: 2, value: (row) => row.bestProfit },
    { key: 'reference', title: 'Reference', digits: 2, value: (row) => row.reference },
    { key: 'mean_gap', title: 'Gap, %', digits: 2, value: (row) => row.meanGap },
    { key: 'evaluations', title: 'Evaluations', digits: 0, value: (row) => row.evaluations },
    { key: 'cpu_seconds', title: 'CPU, s', digits: 2, value: (row) => row.cpuSeconds },
    { key: 'cooperation_messages', title: 'Messages', digits: 0, value: (row) => row.cooperationMessages },
    { key: 'rank', title: 'Rank', digits: 1, value: (row) => row.rank },
    { key: 'with_failures', title: 'Failures', digits: 0, value: (row) => row.withFailures },
  ]);
}

function comparisonsTable({ rivals, comparisons }: Analysis): Table {
  const fewest = comparisons.reduce((least, { pairs }) => Math.min(least, pairs), Infinity);
  const caption =
    [
      'Two-sided Wilcoxon signed-rank tests, paired by seed on one instance and by instance over all.',
      'Wins, and a rank-biserial effect or a difference above 0, favour the first. More feasible runs win over any profit.',
      'The difference is the Hodges-Lehmann estimate, in profit on one instance and in points of gap over all; its interval goes with the uncorrected p.',
    ].join(' ') + tooFewPairsNote(testsAmong(rivals.length), fewest);
  return tableOf('comparisons', caption, comparisons, [
    { key: 'instance', title: 'Instance', value: (row) => row.instance ?? '(all)' },
    { key: 'first', title: 'First', value: (row) => row.first },
    { key: 'second', title: 'Second', value: (row) => row.second },
    { key: 'pairs', title: 'Pairs', digits: 0, value: (row) => row.pairs },
    { key: 'wins', title: 'Wins', digits: 0, value: (row) => row.wins },
    { key: 'losses', title: 'Losses', digits: 0, value: (row) => row.losses },
    { key: 'effect', title: 'Effect', digits: 2, value: (row) => row.effect },
    { key: 'p', title: 'p', digits: 4, value: (row) => row.p },
    { key: 'holm_p', title: 'p, Holm', digits: 4, value: (row) => row.holmP },
    ...shiftColumns('difference', 'Difference'),
  ]);
}

function ranksTable(
  { rivals, summaries }: Analysis,
  { meanRanks, blocks, over, statistic, p }: Ranking,
): Table {
  const caption = `Friedman ranks over ${blocks} ${over}, where 1 is the best and infeasible ranks below feasible: chi-square ${statistic.toFixed(2)}, ${pText(p)}.`;
  const rows = rivals
    .map((rival, index) => ({ rival, rank: meanRanks[index] }))
    .sort((a, b) => a.rank - b.rank);
  const total = (rival: string, count: 'runs' | 'feasible' | 'withFailures'): number =>
    summaries.reduce((sum, each) => sum + (each.rival === rival ? (each[count] ?? 0) : 0), 0);
  return tableOf('ranks', caption, rows, [
    { key: 'rival', title: 'Rival', value: (row) => row.rival },
    { key: 'mean_rank', title: 'Mean rank', digits: 2, value: (row) => row.rank },
    { key: 'runs', title: 'Runs', digits: 0, value: (row) => total(row.rival, 'runs') },
    { key: 'feasible', title: 'Feasible', digits: 0, value: (row) => total(row.rival, 'feasible') },
    { key: 'with_failures', title: 'Failures', digits: 0, value: (row) => total(row.rival, 'withFailures') },
  ]);
}

/** Ranks, summary and comparisons, less those that one rival alone does not have. */
export function resultTables(analysis: Analysis): Table[] {
  const { ranking, comparisons } = analysis;
  return [
    ...(ranking ? [ranksTable(analysis, ranking)] : []),
    summaryTable(analysis),
    ...(comparisons.length > 0 ? [comparisonsTable(analysis)] : []),
  ];
}
