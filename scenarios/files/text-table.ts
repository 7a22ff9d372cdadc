import { InputError } from '../../platform/support/errors.js';
import { Decimals, isNumber, toNumber } from './decimals.js';
import { formatPath, type Path, type Source } from './source.js';

export interface Line {
  readonly line: number;
  readonly text: string;
}

export interface Row extends Line {
  readonly cells: readonly string[];
}

/** The benchmark formats minimise distance, which is profit with no fares and a cost of 1. */
export const DISTANCE_ONLY = {
  passengerBase: 0,
  passengerPerDistance: 0,
  parcelBase: 0,
  parcelPerDistance: 0,
  costPerDistance: 1,
  detourDiscount: 0,
} as const;

const MOST_TITLE_LINES = 10;

function isHeader({ text }: Line): boolean {
  const cells = text.split(/[\s;,]+/).filter((cell) => cell !== '');
  return /^id type\b/i.test(cells.join(' ')) || ([3, 5].includes(cells.length) && cells.every(isNumber));
}

/** The lines that hold more than separators, with their numbers. */
export function filledRows(lines: readonly string[]): Line[] {
  return lines.flatMap((text, index) => (/[^\s;,]/.test(text) ? [{ line: index + 1, text }] : []));
}

export const trimSeparators = (text: string): string => text.replace(/^[\s;,]+|(?<![\s;,])[\s;,]+$/g, '');

/** Leaves out what stands above a header of three or five numbers, or of `ID Type`. */
export function withoutTitles(lines: readonly Line[]): Line[] {
  return lines.slice(Math.max(0, lines.slice(0, MOST_TITLE_LINES).findIndex(isHeader)));
}

/** A header and rows, whose cells are set apart by white space, semicolons or commas. */
export class TextTable {
  readonly rows: readonly Row[];
  private readonly gap: RegExp;
  private readonly decimals: Decimals;

  /** `sample` is a line of several cells, which shows what sets them apart. */
  constructor(
    lines: readonly Line[],
    private readonly file: string,
    sample = lines.at(0)?.text ?? '',
  ) {
    // A line of one word can only be held together by commas.
    this.gap = /[\s;]/.test(sample.trim().replace(/\s*,\s*/g, ',')) ? /[\s;]+/ : /[\s,]+/;
    this.rows = lines.map(({ line, text }) => {
      const cells = this.cellsOf(text);
      return { line, text: cells.join(' '), cells };
    });
    this.decimals = new Decimals(
      this.rows.flatMap(({ cells }) => cells),
      sample.includes(';') ? ',' : '.',
    );
  }

  cellsOf(text: string): string[] {
    return text.split(this.gap).filter((cell) => cell !== '');
  }

  error(row: Line, cause: string): InputError {
    return new InputError(`${this.file}:${row.line}: ${cause}`);
  }

  number(row: Line, cell: string, what: string): number {
    const fault = this.decimals.faultIn(cell);
    if (fault) throw this.error(row, `${what} ${fault}`);
    return toNumber(cell);
  }

  /** A row that holds exactly these numbers. */
  numbers<const Column extends string>(row: Row, columns: readonly Column[]): Record<Column, number> {
    if (row.cells.length !== columns.length) {
      throw this.error(
        row,
        `expected ${columns.length} values (${columns.join(' ')}), found ${row.cells.length}`,
      );
    }
    return Object.fromEntries(
      columns.map((column, index) => [column, this.number(row, row.cells[index], column)]),
    ) as Record<Column, number>;
  }

  /** The rows after the header, whose ids must count up from 0. */
  nodes<const Column extends string>(
    columns: readonly Column[],
  ): (Record<Column | 'id', number> & { row: Row })[] {
    if (this.rows.length < 2) throw this.error(this.rows[0], 'the header is followed by no depot');
    return this.rows.slice(1).map((row, index) => {
      const values = this.numbers<Column | 'id'>(row, ['id', ...columns]);
      if (values.id !== index) throw this.error(row, `expected the id ${index}, found ${values.id}`);
      return { ...values, row };
    });
  }

  /** An instance made from the table. `rowOf` traces a later complaint back to its line. */
  source(data: unknown, rowOf: (path: Path) => Line): Source {
    return { data, place: (path) => `${this.file}:${rowOf(path).line}: ${formatPath(path)}` };
  }
}

interface TimedNode {
  readonly x: number;
  readonly y: number;
  readonly open: number;
  readonly close: number;
  readonly service: number;
}

export function placeOf({ x, y, open, close, service }: TimedNode): object {
  return { x, y, window: [open, close], service };
}
