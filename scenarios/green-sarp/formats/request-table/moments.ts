import { show } from '../../../files/complaints.js';
import {
  clockMinutes,
  colonlessMinutes,
  DAY,
  dayAndMinutes,
  SERIAL_OF_1970,
  unixMilliseconds,
  writtenDate,
  type DateOrder,
  type WrittenDate,
} from '../../../files/dates.js';
import { toNumber } from '../../../files/decimals.js';
import type { Cells } from './cells.js';
import { isMoment } from './columns.js';
import { dateOrderOf } from './date-order.js';
import { areFractionsOfADay, firstColonless, numberFormOf, type NumberForm } from './number-forms.js';
import type { SheetRow } from './sheet.js';

const FORMS = 'minutes, or a time such as 9:05, 09:05:00, 9:05 AM or 2024-03-01 09:05';

export interface Moment {
  /** Since 1970, if the cell has a date. */
  readonly day?: number;
  /** Since midnight. */
  readonly minutes: number;
  /** A time on the clock comes again each day. */
  readonly isOnClock?: boolean;
}

/** Reads the cells that say when. What one leaves open, the rest of the sheet settles, or it is refused. */
export class Moments {
  /** What its plain numbers are, if it has any. */
  readonly numbers: NumberForm | undefined;
  /** Minutes ahead of UTC: those of the earliest date that says. All dates are moved to it. */
  readonly zone: number | undefined;
  /** A likely mistake that cannot be refused, since the numbers may be minutes after all. */
  readonly warning: string | undefined;
  private readonly dates = new Map<string, WrittenDate>();
  private readonly order: DateOrder;
  private readonly clockColumns = new Set<string>();
  private readonly clockSpan = { first: Infinity, last: -Infinity };
  private readonly hasOnlyFractions: boolean;

  constructor(
    private readonly cells: Cells,
    dateOrder: DateOrder | undefined,
  ) {
    const moments = cells.all(isMoment);
    const dated = [...moments, ...cells.all((column) => column === 'pickup_date')].flatMap((each) => {
      const date = this.dates.get(each.cell) ?? writtenDate(each.cell);
      if (date) this.dates.set(each.cell, date);
      return date ? { ...each, date } : [];
    });
    this.order = dateOrder ?? dateOrderOf(dated, cells);
    let earliest = Infinity;
    for (const { days, minutes = 0, offset } of this.dates.values()) {
      const instant = (days[this.order] ?? NaN) * DAY + minutes - (offset ?? NaN);
      if (instant < earliest) [earliest, this.zone] = [instant, offset];
    }
    for (const { column, cell } of moments) {
      const minutes = clockMinutes(cell);
      if (minutes === undefined) continue;
      this.clockColumns.add(column);
      this.clockSpan.first = Math.min(this.clockSpan.first, minutes);
      this.clockSpan.last = Math.max(this.clockSpan.last, minutes);
    }

    const isGuessing = cells.timeUnit === undefined;
    this.numbers = numberFormOf(
      moments.filter(({ cell }) => !this.dates.has(cell)),
      cells.timeUnit,
    );
    this.hasOnlyFractions = isGuessing && areFractionsOfADay(moments);
    const colonless = isGuessing ? firstColonless(moments) : undefined;
    this.warning =
      colonless &&
      cells.error(
        colonless.row,
        colonless.column,
        `${show(colonless.cell)} is read as minutes; if these are times on the clock, give --time-unit hhmm, and if not, --time-unit minutes`,
      ).message;
  }

  moment(row: SheetRow, column: string): Moment | undefined {
    const cell = this.cells.text(row, column);
    if (cell === undefined) return undefined;
    const onTheClock = clockMinutes(cell);
    if (onTheClock !== undefined) return { minutes: onTheClock, isOnClock: true };
    const date = this.dates.get(cell);
    if (!date) return this.fromNumber(row, column, cell);
    if (date.minutes === undefined) throw this.cells.error(row, column, `${show(cell)} has no time of day`);
    const moved = date.minutes + (date.offset === undefined ? 0 : (this.zone ?? 0) - date.offset);
    const days = Math.floor(moved / DAY);
    return { day: this.dayOf(row, column, date) + days, minutes: moved - days * DAY };
  }

  /** The day in a column of dates. */
  day(row: SheetRow, column: string): number | undefined {
    const cell = this.cells.text(row, column);
    if (cell === undefined) return undefined;
    const date = this.dates.get(cell);
    if (!date) throw this.cells.error(row, column, `must be a date such as 2024-03-01, found ${show(cell)}`);
    return this.dayOf(row, column, date);
  }

  private dayOf(row: SheetRow, column: string, { days }: WrittenDate): number {
    const day = days[this.order];
    if (day !== undefined) return day;
    const first = { dmy: 'day', mdy: 'month', ymd: 'year' }[this.order];
    throw this.cells.error(
      row,
      column,
      `${show(row.cells.get(column))} is no date if the ${first} comes first`,
    );
  }

  private unixMoment(value: number): Moment | undefined {
    const milliseconds = this.numbers === 'unix' ? unixMilliseconds(value) : undefined;
    return milliseconds === undefined ? undefined : dayAndMinutes(milliseconds + 60_000 * (this.zone ?? 0));
  }

  private fromNumber(row: SheetRow, column: string, cell: string): Moment | undefined {
    const { cells } = this;
    const value = cells.number(row, column, FORMS) as number;
    const refuse = (cause: string): Error => cells.error(row, column, cause);
    if (value === 0 && cells.timeUnit !== 'hhmm')
      return column.endsWith('_open') ? undefined : { minutes: 0 };
    if (this.numbers === 'serials') {
      if (!(value > 0 && value < 1e5)) throw refuse(`${show(cell)} is no date of a spreadsheet`);
      const { day, minutes } = dayAndMinutes(value * DAY * 60_000);
      // Small ones are times without a date.
      return day > SERIAL_OF_1970
        ? { day: day - SERIAL_OF_1970, minutes }
        : { minutes: day * DAY + minutes, isOnClock: true };
    }
    if (cells.timeUnit === 'hhmm') return { minutes: colonlessMinutes(value), isOnClock: true };
    const unix = this.unixMoment(value);
    if (unix) return unix;
    if (cells.timeUnit !== undefined) return { minutes: cells.timeUnit === 'seconds' ? value / 60 : value };
    if (this.hasOnlyFractions)
      throw refuse(
        `${show(cell)} looks like a spreadsheet's fraction of a day; format the column as a time, or give --time-unit days`,
      );
    if (this.mayBeClockTime(column, cell))
      throw refuse(`among clock times, ${show(cell)} may be minutes or a time of day; write it as in 9:05`);
    return { minutes: value };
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
