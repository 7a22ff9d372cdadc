import { createRequire } from 'node:module';
import type * as Csv from 'csv-parse/sync';
import { InputError } from '../../platform/support/errors.js';

export const DELIMITERS = [',', ';', '\t', '|'];

/** The decimal mark that goes with a delimiter. */
export const USUAL_MARKS: Record<string, string | undefined> = { ',': '.', ';': ',' };

const CSV_CAUSES: Record<string, string | undefined> = {
  CSV_QUOTE_NOT_CLOSED: 'a quote is opened and never closed',
  CSV_INVALID_CLOSING_QUOTE: 'text follows a closing quote',
  CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE: 'text follows a closing quote',
  INVALID_OPENING_QUOTE: 'a cell with a quote in it must be in quotes, with the inner one doubled',
};

export interface CsvRecord {
  readonly line: number;
  readonly cells: readonly string[];
}

export const tidy = (cell: string): string => cell.replace(/[\u200b\ufeff]/g, '').trim();

/** For comparing titles: `Drop-off Lat` and `dropoffLat` are `dropoff_lat`. */
export const squeezed = (title: string): string =>
  title
    .slice(0, 200)
    .toLowerCase()
    .replace(/[\s_-]/g, '');

/** How programs write that they have no value. */
export const isNoValue = (cell: string): boolean => /^(|null|none|nan|#?n\/?a|\\n)$/i.test(cell);

/** The records that are not empty, from the line with the index `first` on. */
export function csvRecords(
  lines: readonly string[],
  first: number,
  delimiter: string,
  file: string,
): CsvRecord[] {
  // Loaded only now, since every other format is spared it.
  const { CsvError, parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof Csv;
  const records: CsvRecord[] = [];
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
