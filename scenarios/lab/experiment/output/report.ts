import { toSvg } from '../../report/svg.js';
import { Page } from '../../report/page.js';
import { toCsv, toLatex, toMarkdown, toMarkdownText } from '../../report/table.js';
import type { Analysis } from '../analysis.js';
import type { ResultFiles } from '../result-files.js';
import { resultFigures } from './figures.js';
import { resultTables, runsTable } from './tables.js';
import { failureLines, troubleTables } from './troubles.js';

/** Not every plan has these, and it must not inherit them from an earlier one. */
const OPTIONAL_TABLES = ['ranks', 'comparisons', 'failures', 'warnings'];

/** The tables, figures and report of an analysis. */
export function resultFiles(analysis: Analysis): ResultFiles {
  const { name, observations, rivals, notes = [] } = analysis;
  const [troubles, results] = [troubleTables(observations), resultTables(analysis)];
  const figures = resultFigures(analysis);
  const misses = observations.filter(({ status }) => status !== 'feasible').length;
  const lead = [
    `${observations.length} runs of ${rivals.length} ${rivals.length === 1 ? 'rival' : 'rivals'}, by version ${observations[0].version}.`,
    ...(misses > 0
      ? [`Of these, ${misses} failed or found no feasible answer; they rank below every feasible run.`]
      : []),
  ].join(' ');
  const alerts = [...failureLines(observations), ...notes];

  const page = new Page(name, lead, alerts);
  if (troubles.length > 0) page.section('What went wrong');
  for (const table of troubles) page.table(table);
  page.section('Figures');
  for (const figure of figures) page.figure(figure);
  page.section('Tables');
  for (const table of results) page.table(table);

  const tables = [...troubles, ...results];
  return new Map([
    ...OPTIONAL_TABLES.flatMap((table) => [`${table}.csv`, `${table}.tex`]).map(
      (file) => [file, undefined] as const,
    ),
    ['report.html', page.toHtml()],
    ['tables.md', [...alerts.map(toMarkdownText), ...tables.map(toMarkdown)].join('\n')],
    ...[runsTable(analysis), ...tables].map((table) => [`${table.name}.csv`, toCsv(table)] as const),
    ...tables.map((table) => [`${table.name}.tex`, toLatex(table)] as const),
    ...figures.map((figure) => [`${figure.name}.svg`, toSvg(figure)] as const),
  ]);
}
