import { show } from '../../../files/complaints.js';
import { isNoValue, USUAL_MARKS } from '../../../files/csv.js';
import { clockMinutes } from '../../../files/dates.js';
import { Decimals, isNumber, toNumber } from '../../../files/decimals.js';
import type { Reading } from '../instance-options.js';
import { CellError, type Sheet, type SheetRow } from './sheet.js';

const isDegrees = (column: string): boolean => /_(lat|lon)$/.test(column);
/** Without a currency sign, and without the marks for thousands where cents show which those are. */
function asAmount(cell: string): string {
  const amount = cell.replace(/^(-?)\p{Sc}\s?|\s?\p{Sc}$/u, '$1');
  return /^\d{1,3}((,\d{3})+\.|([. ]\d{3})+,)\d\d$/.test(amount)
    ? amount.replace(/\D(?=\d{3})/g, '')
    : amount;
}

export interface Cell {
  readonly row: SheetRow;
  readonly column: string;
  readonly cell: string;
}

/** Reads numbers as people write them. What a cell leaves open, the rest of the sheet settles, or it is refused. */
export class Cells {
  private readonly decimals: Decimals;

  /** In a log, a cell such as `NA` is empty. */
  constructor(
    readonly sheet: Sheet,
    private readonly isLog: boolean,
    readonly timeUnit: Reading['timeUnit'],
  ) {
    this.decimals = new Decimals(
      this.all((column) => column !== 'id').map(({ cell }) => cell),
      USUAL_MARKS[sheet.delimiter],
      this.all(isDegrees).map(({ cell }) => cell),
    );
  }

  /** Those that are not empty, row by row. */
  all(isWanted: (column: string) => boolean): Cell[] {
    const columns = [...this.sheet.titles.keys()].filter(isWanted);
    const found: Cell[] = [];
    for (const row of this.sheet.rows) {
      for (const column of row.fault ? [] : columns) {
        const cell = this.text(row, column);
        if (cell !== undefined) found.push({ row, column, cell });
      }
    }
    return found;
  }

  error(row: SheetRow, column: string, cause: string): CellError {
    return new CellError(this.sheet, row, column, cause);
  }

  text(row: SheetRow, column: string): string | undefined {
    const cell = row.cells.get(column);
    if (cell === undefined || (this.isLog && isNoValue(cell))) return undefined;
    return column === 'fare' ? asAmount(cell) : cell;
  }

  number(row: SheetRow, column: string, what = 'a number'): number | undefined {
    const cell = this.text(row, column);
    if (cell === undefined) return undefined;
    const fault = isDegrees(column) && isNumber(cell) ? undefined : this.decimals.faultIn(cell, what);
    if (fault) throw this.error(row, column, fault);
    return toNumber(cell);
  }

  /** In minutes. */
  duration(row: SheetRow, column: string): number | undefined {
    const cell = this.text(row, column) ?? '';
    if (/^\d+:\d\d$/.test(cell))
      throw this.error(
        row,
        column,
        `${show(cell)} may be hours and minutes, or minutes and seconds; write minutes, or as in 0:15:00`,
      );
    const onTheClock = /^\d+:\d\d:[\d.,]+$/.test(cell) ? clockMinutes(cell) : undefined;
    if (onTheClock !== undefined) return onTheClock;
    const value = this.number(row, column, 'minutes');
    return value !== undefined && this.timeUnit === 'seconds' ? value / 60 : value;
  }
}
