import { InputError } from '../../../../platform/support/errors.js';
import { csvRecords, DELIMITERS, squeezed, tidy, type CsvRecord } from '../../../files/csv.js';
import { findColumns, isHeader, type Choices, type Vocabulary } from './columns.js';

const MOST_TITLE_LINES = 100;

export interface SheetRow {
  readonly line: number;
  /** Those that are not empty, by column. */
  readonly cells: ReadonlyMap<string, string>;
  /** Why its cells cannot be told apart, if it is so. */
  readonly fault: string | undefined;
}

/** The cells of a table, before they have any meaning. */
export interface Sheet {
  readonly file: string;
  readonly delimiter: string;
  readonly headerLine: number;
  /** The title of each column that is read. */
  readonly titles: ReadonlyMap<string, string>;
  /** The titles of the user's own columns. */
  readonly ignored: readonly string[];
  readonly rows: readonly SheetRow[];
}

/** A cell that cannot be read. */
export class CellError extends InputError {
  constructor(
    sheet: Sheet,
    readonly row: Pick<SheetRow, 'line'>,
    readonly column: string,
    cause: string,
  ) {
    super(`${sheet.file}:${row.line}: ${nameOf(sheet, column)}: ${cause}`);
  }
}

export const hasOwnName = ({ titles }: Sheet, column: string): boolean =>
  squeezed(titles.get(column) ?? '') === squeezed(column);

/** As the user knows it. */
export function nameOf(sheet: Sheet, column: string): string {
  return hasOwnName(sheet, column) ? column : (sheet.titles.get(column)?.slice(0, 60) ?? column);
}

/** With a column ignored or, if `to` is given, read as that one. */
export function withColumnMoved(sheet: Sheet, column: string, to?: string): Sheet {
  const title = sheet.titles.get(column);
  if (title === undefined) return sheet;
  const moved = (map: ReadonlyMap<string, string>): Map<string, string> => {
    const [copy, value] = [new Map(map), map.get(column)];
    copy.delete(column);
    return to === undefined || value === undefined ? copy : copy.set(to, value);
  };
  return {
    ...sheet,
    titles: moved(sheet.titles),
    ignored: to === undefined ? [...sheet.ignored, title] : sheet.ignored,
    rows: sheet.rows.map((row) => ({ ...row, cells: moved(row.cells) })),
  };
}

function faultFinder(
  titles: readonly string[],
  records: readonly CsvRecord[],
  delimiter: string,
): (cells: readonly string[]) => string | undefined {
  // Some programs drop the empty cells at the end of every row. Otherwise a short row has lost a cell, who knows where.
  const isTrimmed = records.every(({ cells }) => cells.at(-1) !== '');
  const someRowFits = records.some(({ cells }) => cells.length === titles.length);
  const width = titles.findLastIndex((title) => title !== '') + 1;
  // R and pandas number the rows in a first column that has no title.
  const isNumbered = records.every(({ cells }) => /^\d+$/.test(cells[0]));
  return (cells) => {
    const stray = cells.findIndex(
      (cell, index) => cell !== '' && !titles[index] && !(index === 0 && isNumbered),
    );
    const isShifted = cells.length > titles.length && someRowFits;
    if (stray < 0 && !isShifted && (cells.length >= width || isTrimmed)) return undefined;
    const advice =
      cells.length > width && delimiter === ',' ? '; a cell with a comma in it needs quotes' : '';
    return cells.length === titles.length
      ? `column ${stray + 1} has a value but no name${advice}`
      : `the row has ${cells.length} cells, and the header ${titles.length}${advice}`;
  };
}

/** The header is the first line with enough known titles; other lines may stand above it. Undefined if there is none. */
export function findSheet(
  lines: readonly string[],
  file: string,
  vocabulary: Vocabulary,
  choices: Choices,
): Sheet | undefined {
  for (const [index, text] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    // Every file that is not JSON comes here, and most of their lines are only numbers.
    if (!/\p{L}/u.test(text)) continue;
    const titlesBy = (delimiter: string): string[] =>
      text.split(delimiter, 200).map((cell) => tidy(cell.replaceAll('"', '')));
    const delimiter = DELIMITERS.find((each) => isHeader(titlesBy(each), vocabulary, choices));
    if (delimiter === undefined) continue;

    const [{ line: headerLine, cells: titles }, ...records] = csvRecords(lines, index, delimiter, file);
    const columns = [...findColumns(titles, vocabulary, choices, `${file}:${headerLine}`)].sort(
      ([, a], [, b]) => a - b,
    );
    const faultIn = faultFinder(titles, records, delimiter);
    return {
      file,
      delimiter,
      headerLine,
      titles: new Map(columns.map(([column, at]) => [column, titles[at]])),
      ignored: titles.filter(
        (title, at) => title !== '' && !title.startsWith('#') && !columns.some(([, taken]) => taken === at),
      ),
      rows: records.map(({ line, cells }) => ({
        line,
        cells: new Map(columns.filter(([, at]) => cells[at]).map(([column, at]) => [column, cells[at]])),
        fault: faultIn(cells),
      })),
    };
  }
  return undefined;
}
