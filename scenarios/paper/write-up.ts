// From the findings of the studies to the reproduction's page and files.
import type { Analysis } from '../lab/experiment/analysis.js';
import { failureLines, troubleTables } from '../lab/experiment/output/troubles.js';
import type { ResultFiles } from '../lab/experiment/result-files.js';
import { Page } from '../lab/report/page.js';
import { toCsv, toLatex, toMarkdown, toMarkdownText } from '../lab/report/table.js';
import { CLAIMS_TITLE } from './claims.js';
import type { Finding, Scale } from './study.js';

const PAPER_ITERATIONS = 1000;
export const FINDINGS_FILE = 'findings.md';

export const ranBy = (version: string): string => `Run by version ${version}.`;

export interface Reproduction {
  /** The seeds and iterations, and whether they are the paper's. */
  readonly method: string;
  /** One for each study. If a run had an unplanned failure or a warning, one more lists those. */
  readonly findings: readonly Finding[];
  /** A line for each experiment in which an agent failed unplanned. */
  readonly failures?: readonly string[];
}

/** A reproduction with only stored experiments may not know its whole scale. */
function methodOf({ seeds, iterations }: Partial<Scale>, version: string): string {
  const budget =
    iterations === PAPER_ITERATIONS
      ? "the paper's parameters"
      : `Iter = ${iterations ?? 'unknown'} where the paper has ${PAPER_ITERATIONS}, so this is no verdict on the paper`;
  return `Seeded instances of the paper's 15 shapes; ${seeds === undefined ? '' : `seeds 1 to ${seeds}; `}${budget}. ${ranBy(version)}`;
}

export function reproductionOf(
  findings: readonly Finding[],
  analyses: ReadonlyMap<string, Analysis>,
  scale: Partial<Scale>,
  version: string,
): Reproduction {
  const runs = [...analyses].flatMap(([name, { observations }]) =>
    observations.map((run) => ({ ...run, rival: `${name}: ${run.rival}` })),
  );
  const tables = troubleTables(runs);
  return {
    method: methodOf(scale, version),
    findings: tables.length > 0 ? [...findings, { title: 'What went wrong', tables }] : findings,
    failures: [...analyses].flatMap(([name, { observations }]) =>
      failureLines(observations).map((line) => `${name}: ${line}`),
    ),
  };
}

/** The page and `findings.md` open with the verdicts. */
export async function reproductionFiles({
  method,
  findings,
  failures = [],
}: Reproduction): Promise<ResultFiles> {
  // The chart library is slow to load, and only this step needs it.
  const { toSvg } = await import('../lab/report/svg.js');
  const isVerdicts = ({ title }: Finding): number => Number(title === CLAIMS_TITLE);
  const ordered = findings.toSorted((a, b) => isVerdicts(b) - isVerdicts(a));
  const files = new Map<string, string | undefined>(
    ['failures.csv', 'failures.tex', 'warnings.csv', 'warnings.tex'].map((file) => [file, undefined]),
  );
  const page = new Page('SAC-MA, reproduced', method, failures);
  for (const { title, tables, figures = [] } of ordered) {
    page.section(title);
    for (const table of tables) {
      page.table(table);
      files.set(`${table.name}.csv`, toCsv(table)).set(`${table.name}.tex`, toLatex(table));
    }
    for (const figure of figures) {
      page.figure(figure);
      files.set(`${figure.name}.svg`, toSvg(figure));
    }
  }
  const text = [
    ...[method, ...failures].map(toMarkdownText),
    ...ordered.flatMap(({ title, tables }) => [`## ${title}\n`, ...tables.map(toMarkdown)]),
  ];
  return files.set('report.html', page.toHtml()).set(FINDINGS_FILE, text.join('\n'));
}
