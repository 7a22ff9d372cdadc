import { InputError } from '../../../../platform/support/errors.js';
import { Decimals, isNumber, markOf, toNumber } from '../../../files/decimals.js';
import { show } from '../../../files/complaints.js';
import type { Sheet, SheetRow } from './sheet.js';

const CLOCK = /^(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?\s?m\.?)?$/i;

/** By delimiter. */
const USUAL_MARKS: Record<string, string | undefined> = { ',': '.', ';': ',' };

const isDegrees = (column: string): boolean => /_(lat|lon)$/.test(column);
const isMoment = (column: string): boolean => /_(open|close)$/.test(column);

/** Minutes since midnight. Without AM or PM, hours past 23 lie in the next days. */
function clockMinutes(cell: string): number | undefined {
  const parts: (string | undefined)[] = CLOCK.exec(cell) ?? [];
  const [, hours, minutes, seconds = '0', half] = parts;
  const hour = Number(hours);
  if ((minutes ?? half) === undefined || (half !== undefined && (hour < 1 || hour > 12))) return undefined;
  const fullHour = half === undefined ? hour : (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return 60 * fullHour + Number(minutes ?? 0) + Number(seconds.replace(',', '.')) / 60;
}

/** Reads numbers and times as people write them. What a cell leaves open, the rest of the sheet settles, or it is refused. */
export class Cells {
  private readonly decimals: Decimals;
  private readonly clockColumns = new Set<string>();
  private readonly clockSpan = { first: Infinity, last: -Infinity };
  private readonly hasOnlyFractions: boolean;

  constructor(private readonly sheet: Sheet) {
    const all = sheet.rows.flatMap(({ cells }) => [...cells]).filter(([column]) => column !== 'id');
    const cellsOf = (test: (column: string) => boolean): string[] =>
      all.filter(([column]) => test(column)).map(([, cell]) => cell);
    this.decimals = new Decimals(
      cellsOf(() => true),
      USUAL_MARKS[sheet.delimiter],
      cellsOf(isDegrees),
    );
    const moments = cellsOf(isMoment);
    this.hasOnlyFractions = moments.every((cell) => /^(0([.,]\d+)?|1)$/.test(cell)) && moments.some(markOf);
    for (const [column, cell] of all) {
      const minutes = isMoment(column) ? clockMinutes(cell) : undefined;
      if (minutes === undefined) continue;
      this.clockColumns.add(column);
      this.clockSpan.first = Math.min(this.clockSpan.first, minutes);
      this.clockSpan.last = Math.max(this.clockSpan.last, minutes);
    }
  }

  error({ line }: SheetRow, column: string, cause: string): InputError {
    return new InputError(`${this.sheet.file}:${line}: ${column}: ${cause}`);
  }

  number(row: SheetRow, column: string, what = 'a number'): number | undefined {
    const cell = row.cells.get(column);
    if (cell === undefined) return undefined;
    const fault = isDegrees(column) && isNumber(cell) ? undefined : this.decimals.faultIn(cell, what);
    if (fault) throw this.error(row, column, fault);
    return toNumber(cell);
  }

  moment(row: SheetRow, column: string): number | undefined {
    const cell = row.cells.get(column) ?? '';
    const onTheClock = clockMinutes(cell);
    if (onTheClock !== undefined) return onTheClock;
    const minutes = this.number(row, column, 'minutes, or a time such as 9:05, 09:05:00 or 9:05 AM');
    if (minutes === undefined || minutes === 0) return minutes;
    if (this.hasOnlyFractions)
      throw this.error(
        row,
        column,
        `${show(cell)} looks like a spreadsheet's fraction of a day; format the column as a time`,
      );
    if (this.mayBeClockTime(column, cell))
      throw this.error(
        row,
        column,
        `among clock times, ${show(cell)} may be minutes or a time of day; write it as in 9:05`,
      );
    return minutes;
  }

  duration(row: SheetRow, column: string): number | undefined {
    const cell = row.cells.get(column) ?? '';
    if (/^\d+:\d\d$/.test(cell))
      throw this.error(
        row,
        column,
        `${show(cell)} may be hours and minutes, or minutes and seconds; write minutes, or as in 0:15:00`,
      );
    return (
      (/^\d+:\d\d:[\d.,]+$/.test(cell) ? clockMinutes(cell) : undefined) ??
      this.number(row, column, 'minutes')
    );
  }

  /** Whether a number may be a clock time that lacks its colon, as 9, 9.05, 0905 or 930. */
  private mayBeClockTime(column: string, cell: string): boolean {
    if (this.clockColumns.size === 0) return false;
    if (toNumber(cell) <= 24 || /^0\d{3}$/.test(cell)) return true;
    const withColon = clockMinutes(cell.replace(/\d\d$/, ':$&')) ?? NaN;
    const { first, last } = this.clockSpan;
    return this.clockColumns.has(column) && withColon >= first && withColon <= last;
  }
}
