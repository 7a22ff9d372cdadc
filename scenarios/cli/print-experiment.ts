import type { Analysis } from '../lab/experiment/analysis.js';
import type { ExperimentProgress } from '../lab/experiment/dealer.js';
import { resultTables } from '../lab/experiment/output/tables.js';
import { troubleTables } from '../lab/experiment/output/troubles.js';
import type { Reproduction } from '../paper/write-up.js';
import { shownRows, type Table } from '../lab/report/table.js';
import { progressBar, type ProgressBar } from './progress-bar.js';
import { columns, printable } from './text.js';

const TROUBLES_SHOWN = 10;

export interface StudyFlags {
  out?: string;
  threads?: number;
  retryFailed?: boolean;
  progress?: boolean;
}

function statusOf({ done, total, secondsLeft }: ExperimentProgress): string {
  if (secondsLeft === undefined) return `${done} of ${total} runs`;
  return `${done} of ${total} runs, about ${secondsLeft < 100 ? `${Math.ceil(secondsLeft)} s` : `${Math.round(secondsLeft / 60)} min`} left`;
}

/** Shows a bar from the work's first progress to its end. */
export function withRunsBar<Result>(
  wanted: boolean | undefined,
  work: (onProgress: (now: ExperimentProgress & { experiment?: string }) => void) => Promise<Result>,
): Promise<Result> {
  let bar: ProgressBar | undefined;
  return work((now) => {
    bar ??= progressBar(wanted);
    bar?.show(
      now.done / now.total,
      `${now.experiment === undefined ? '' : `${now.experiment}: `}${statusOf(now)}`,
    );
  }).finally(() => bar?.stop());
}

export function tableLines(table: Table): string[] {
  const alignment = table.columns.map(({ digits }) => (digits === undefined ? 'l' : 'r')).join('');
  return [
    printable(table.caption),
    ...columns([table.columns.map(({ title }) => title), ...shownRows(table)], alignment),
    '',
  ];
}

/** The ranks and the summary, and last, where the eye falls, what went wrong. */
export function analysisLines(analyses: readonly Analysis[]): string[] {
  const results = analyses.flatMap(resultTables).filter((table) => !table.name.endsWith('comparisons'));
  const troubles = troubleTables(analyses[0].observations).map((table) => ({
    ...table,
    caption: `${table.caption}${table.rows.length > TROUBLES_SHOWN ? ` All ${table.rows.length} rows are in ${table.name}.csv.` : ''}`,
    rows: table.rows.slice(0, TROUBLES_SHOWN),
  }));
  return [...results, ...troubles].flatMap(tableLines);
}

export function reproductionLines({ method, findings }: Reproduction): string[] {
  return [
    printable(method),
    '',
    ...findings.flatMap(({ title, tables }) => [`== ${title}`, ...tables.flatMap(tableLines)]),
  ];
}
