import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { InputError, reasonOf } from '../../../platform/support/errors.js';

export interface Column {
  /** For programs. */
  readonly key: string;
  /** For people. */
  readonly title: string;
  /** Marks a column of numbers, and rounds them for people. */
  readonly digits?: number;
}

/** NaN and undefined are missing values. */
export type Cell = string | number | undefined;

export interface Table {
  readonly name: string;
  readonly caption: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
}

export function tableOf<Row>(
  name: string,
  caption: string,
  rows: readonly Row[],
  columns: readonly (Column & { value: (row: Row) => Cell })[],
): Table {
  return { name, caption, columns, rows: rows.map((row) => columns.map(({ value }) => value(row))) };
}

const isMissing = (cell: Cell): boolean => cell === undefined || Number.isNaN(cell);
const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');

/** A p-value is never shown as 0, however small. */
function shownP(p: number, digits: number): string {
  const least = 10 ** -digits;
  return p < least ? `<${least.toFixed(digits)}` : p.toFixed(digits);
}

/** For running text: "p = 0.0312" or "p < 0.0001". */
export function pText(p: number): string {
  const shown = shownP(p, 4);
  return shown.startsWith('<') ? `p < ${shown.slice(1)}` : `p = ${shown}`;
}

/** The rows as people read them. */
export function shownRows({ columns, rows }: Table): string[][] {
  const show = (cell: Cell, { key, digits = 0 }: Column): string => {
    if (typeof cell !== 'number' || isMissing(cell)) return isMissing(cell) ? '–' : oneLine(String(cell));
    if (/(^|_)p$/.test(key)) return shownP(cell, digits);
    if (!Number.isFinite(cell)) return cell > 0 ? '∞' : '-∞';
    return (Number(cell.toFixed(digits)) + 0).toFixed(digits);
  };
  return rows.map((row) => row.map((cell, index) => show(cell, columns[index])));
}

/** Full precision, and an empty cell for a missing value. */
export function toCsv({ columns, rows }: Pick<Table, 'columns' | 'rows'>): string {
  // The apostrophe keeps a spreadsheet from running a name as a formula.
  const asText = (cell: Cell): Cell =>
    typeof cell === 'string' && /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return stringify(
    [columns.map(({ key }) => key), ...rows].map((row) =>
      row.map((cell) => (isMissing(cell) ? undefined : asText(cell))),
    ),
  );
}

/** The rows of what `toCsv` wrote, also after a spreadsheet has saved it. Each has its cells by their columns' keys. */
export function fromCsv(text: string, path: string): Record<string, string>[] {
  const delimiter = /[,;\t]/.exec(text)?.[0] ?? ',';
  const cast = (cell: string): string =>
    delimiter !== ',' && /^-?\d+,\d+(e[-+]?\d+)?$/i.test(cell)
      ? cell.replace(',', '.')
      : cell.replace(/^'(?=\s*[=+\-@])/, '');
  try {
    return parse<Record<string, string>>(text.replace(/^[ \t]+$/gm, ''), {
      delimiter,
      cast,
      columns: (keys: string[]) => keys.map((key) => key.trim().toLowerCase()),
      record_delimiter: ['\r\n', '\n', '\r'],
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    });
  } catch (error) {
    throw new InputError(`${path}: cannot be read: ${reasonOf(error)}`, { cause: error });
  }
}

const forMarkdown = (text: string): string => text.replace(/[\\`*_[\]<>|&~$!#]/g, '\\$&');

/** A paragraph that stays text. */
export function toMarkdownText(text: string): string {
  return `${forMarkdown(oneLine(text))}\n`;
}

export function toMarkdown(table: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [
    toMarkdownText(table.caption),
    line(table.columns.map(({ title }) => forMarkdown(title))),
    line(table.columns.map(({ digits }) => (digits === undefined ? '---' : '---:'))),
    ...shownRows(table).map((row) => line(row.map(forMarkdown))),
    '',
  ].join('\n');
}

const LATEX_WORDS: Record<string, string | undefined> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '[': '{[}',
  '*': '{*}',
  '–': '--',
  '±': '$\\pm$',
  '∞': '$\\infty$',
};

/** A float cannot break across pages, and what does not fit on one is cut off. */
const LATEX_ROWS_A_PAGE = 36;

/** Needs the booktabs package. With graphicx, a table wider than the text shrinks to fit. */
export function toLatex(table: Table): string {
  const escaped = (text: string): string =>
    text.replace(/[\\~^<>|[*–±∞&%$#_{}]/g, (sign) => LATEX_WORDS[sign] ?? `\\${sign}`);
  const line = (cells: readonly string[]): string => `${cells.map(escaped).join(' & ')} \\\\`;
  const rows = shownRows(table).map(line);
  const page = (index: number): string =>
    [
      '\\begin{table}',
      '\\centering',
      index === 0
        ? `\\caption{${escaped(oneLine(table.caption))}}`
        : '\\addtocounter{table}{-1}\\caption[]{Continued}',
      '\\providecommand{\\resizebox}[3]{#3}',
      '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%',
      `\\begin{tabular}{${table.columns.map(({ digits }) => (digits === undefined ? 'l' : 'r')).join('')}}`,
      '\\toprule',
      line(table.columns.map(({ title }) => title)),
      '\\midrule',
      ...rows.slice(index * LATEX_ROWS_A_PAGE, (index + 1) * LATEX_ROWS_A_PAGE),
      '\\bottomrule',
      '\\end{tabular}}',
      '\\end{table}',
      '',
    ].join('\n');
  const pages = Math.max(1, Math.ceil(rows.length / LATEX_ROWS_A_PAGE));
  return Array.from({ length: pages }, (_, index) => page(index)).join('\\clearpage\n');
}
