import { createRequire } from 'node:module';
import type * as Csv from 'csv-parse/sync';
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../../../platform/support/errors.js';
import { unknownName } from '../../../../platform/support/nearest-name.js';

const DELIMITERS = [',', ';', '\t', '|'];
const PLACE_COLUMNS = ['lat', 'lon', 'x', 'y', 'open', 'close'];
const COLUMNS = [
  'id',
  'kind',
  ...['pickup', 'dropoff'].flatMap((end) => PLACE_COLUMNS.map((column) => `${end}_${column}`)),
  'service',
  'load',
  'max_ride',
];

const CSV_CAUSES: Record<string, string | undefined> = {
  CSV_QUOTE_NOT_CLOSED: 'a quote is opened and never closed',
  CSV_INVALID_CLOSING_QUOTE: 'text follows a closing quote',
  CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE: 'text follows a closing quote',
  INVALID_OPENING_QUOTE: 'a cell with a quote in it must be in quotes, with the inner one doubled',
};

export interface SheetRow {
  readonly line: number;
  /** Those that are not empty, by column. */
  readonly cells: ReadonlyMap<string, string>;
}

/** The cells of a request table, before they have any meaning. */
export interface Sheet {
  readonly file: string;
  readonly delimiter: string;
  readonly headerLine: number;
  readonly columns: ReadonlySet<string>;
  /** The user's own columns. */
  readonly ignored: readonly string[];
  readonly rows: readonly SheetRow[];
}

interface RawRow {
  readonly line: number;
  readonly cells: readonly string[];
}

const tidy = (cell: string): string => cell.replace(/[\u200b\ufeff]/g, '').trim();

const squeezed = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

function looksMisspelt(name: string, present: readonly string[]): boolean {
  const letters = squeezed(name).slice(0, 40);
  return COLUMNS.filter((column) => !present.includes(column))
    .map(squeezed)
    .some(
      (column) =>
        distance(letters, column) <= Math.ceil(column.length / 3) ||
        (column.length > 2 && letters.startsWith(column)),
    );
}

const COLUMN_BY_LETTERS = new Map(COLUMNS.map((column) => [squeezed(column), column]));

/** `Drop-off Lat` and `dropoffLat` are `dropoff_lat`. */
function columnOf(title: string): string {
  return COLUMN_BY_LETTERS.get(squeezed(title)) ?? title.toLowerCase();
}

function recordsOf(lines: readonly string[], first: number, delimiter: string, file: string): RawRow[] {
  // Loaded only now, since every other format is spared it.
  const { CsvError, parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof Csv;
  const records: RawRow[] = [];
  let line = first + 1;
  try {
    parse(lines.slice(first).join('\n'), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      trim: true,
      on_record: (cells: string[], { lines: linesRead }) => {
        const tidied = cells.map(tidy);
        if (tidied.some((cell) => cell !== '')) records.push({ line, cells: tidied });
        line = first + linesRead + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${file}:${line}: ${CSV_CAUSES[error.code] ?? 'the row is not valid CSV'}`);
  }
  return records;
}

function sheetOf([header, ...records]: readonly RawRow[], delimiter: string, file: string): Sheet {
  const fail = ({ line }: RawRow, cause: string): InputError => new InputError(`${file}:${line}: ${cause}`);
  const names = header.cells.map(columnOf);
  const columns = new Set<string>();
  const ignored: string[] = [];
  for (const name of names.filter((each) => each !== '' && !each.startsWith('#'))) {
    if (columns.has(name)) throw fail(header, `the column ${name} is repeated`);
    if (COLUMNS.includes(name)) columns.add(name);
    else if (!looksMisspelt(name, names)) ignored.push(name);
    else
      throw fail(
        header,
        `${unknownName('column', name, COLUMNS)}; to have it ignored, put # before its name`,
      );
  }

  // Some programs drop the empty cells at the end of every row. Otherwise a short row has lost a cell, who knows where.
  const isTrimmed = records.every(({ cells }) => cells.at(-1) !== '');
  const someRowFits = records.some(({ cells }) => cells.length === names.length);
  const width = names.findLastIndex((name) => name !== '') + 1;
  const rows = records.map((record): SheetRow => {
    const { line, cells } = record;
    const stray = cells.findIndex((cell, index) => cell !== '' && !names[index]);
    const isShifted = cells.length > names.length && someRowFits;
    if (stray >= 0 || isShifted || (cells.length < width && !isTrimmed)) {
      const advice =
        cells.length > width && delimiter === ',' ? '; a cell with a comma in it needs quotes' : '';
      const cause =
        cells.length === names.length
          ? `column ${stray + 1} has a value but no name`
          : `the row has ${cells.length} cells, and the header ${names.length}`;
      throw fail(record, `${cause}${advice}`);
    }
    const filled = cells.flatMap((cell, index) =>
      cell !== '' && columns.has(names[index]) ? [[names[index], cell] as const] : [],
    );
    return { line, cells: new Map(filled) };
  });
  return { file, delimiter, headerLine: header.line, columns, ignored, rows };
}

/** The header is the first line with three known columns; titles may stand above it. Undefined if there is none. */
export function findSheet(lines: readonly string[], file: string): Sheet | undefined {
  for (const [index, line] of lines.slice(0, 100).entries()) {
    // Every file that is not JSON comes here, and most of their lines are only numbers.
    if (!/[a-z]/i.test(line)) continue;
    const titlesBy = (delimiter: string): string[] =>
      line.split(delimiter, 200).map((cell) => tidy(cell.replaceAll('"', '')));
    const delimiter = DELIMITERS.find(
      (each) => titlesBy(each).filter((title) => COLUMNS.includes(columnOf(title))).length >= 3,
    );
    if (delimiter !== undefined) return sheetOf(recordsOf(lines, index, delimiter, file), delimiter, file);
  }
  return undefined;
}
