import { show } from '../../../files/complaints.js';
import {
  areDateSerials,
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
import { isNumber, markOf, toNumber } from '../../../files/decimals.js';
import type { Cells } from './cells.js';
import { squeezed } from './columns.js';
import type { SheetRow } from './sheet.js';

const FORMS = 'minutes, or a time such as 9:05, 09:05:00, 9:05 AM or 2024-03-01 09:05';
/** Chicago's portal, which puts the month first. */
const MONTH_FIRST_TITLE = 'tripstarttimestamp';

/** So many different numbers, none of which ends in 60 to 99, are hardly minutes. */
const MANY_TIMES = 16;

const isMoment = (column: string): boolean => /_(open|close|time)$/.test(column);

export interface Moment {
  /** Since 1970, if the cell has a date. */
  readonly day?: number;
  /** Since midnight. */
  readonly minutes: number;
  /** A time on the clock comes again each day. */
  readonly isOnClock?: boolean;
}

type Cell = ReturnType<Cells['all']>[number];

/** The first cell, if all look like times on the clock without their colons: 0905 or 9.05. */
function firstColonless(moments: readonly Cell[]): Cell | undefined {
  const given = moments.filter(({ cell }) => cell !== '0');
  const areAll = (form: RegExp): boolean => given.every(({ cell }) => form.test(cell));
  const hasDigitsOnly =
    areAll(/^([01]?\d|2[0-3])?[0-5]?\d$/) &&
    given.every(({ cell }) => Number(cell) % 100 < 60) &&
    (given.some(({ cell }) => cell.startsWith('0')) ||
      new Set(given.map(({ cell }) => cell)).size >= MANY_TIMES) &&
    given.some(({ cell }) => cell.length > 2);
  return hasDigitsOnly || areAll(/^([01]?\d|2[0-3])[.,][0-5]\d$/) ? given.at(0) : undefined;
}

/** Reads the cells that say when. What one leaves open, the rest of the sheet settles, or it is refused. */
export class Moments {
  /** What the sheet's moments are, if all are numbers. */
  readonly numbers: 'plain' | 'unix' | 'serials' | undefined;
  /** Minutes ahead of UTC: those of the earliest date that says. All dates are moved to it. */
  readonly zone: number | undefined;
  /** A likely mistake that cannot be refused, since the numbers may be minutes after all. */
  readonly warning: string | undefined;
  private readonly dates = new Map<string, WrittenDate>();
  private readonly order: DateOrder;
  private readonly clockColumns = new Set<string>();
  private readonly clockSpan = { first: Infinity, last: -Infinity };
  private readonly hasOnlyFractions: boolean;
  private readonly hasSerials: boolean;
  private readonly hasUnix: boolean;

  constructor(
    private readonly cells: Cells,
    dateOrder: DateOrder | undefined,
  ) {
    const moments = cells.all(isMoment);
    const dated = [...moments, ...cells.all((column) => column === 'pickup_date')].filter(({ cell }) => {
      const date = this.dates.get(cell) ?? writtenDate(cell);
      return date && this.dates.set(cell, date);
    });
    this.order = dateOrder ?? this.orderOf(dated);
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

    const numbers = moments.filter(
      ({ cell }) => isNumber(cell) && toNumber(cell) !== 0 && !this.dates.has(cell),
    );
    const values = numbers.map(({ cell }) => toNumber(cell));
    const isGuessing = cells.timeUnit === undefined;
    this.hasOnlyFractions =
      isGuessing &&
      moments.every(({ cell }) => /^(0([.,]\d+)?|1)$/.test(cell)) &&
      moments.some(({ cell }) => markOf(cell));
    this.hasSerials = isGuessing ? areDateSerials(values) : cells.timeUnit === 'days';
    // Beside windows that open in minutes, a huge close means "never".
    const opens = numbers.filter(({ column }) => !column.endsWith('_close'));
    const isUnix = ({ cell }: Cell): boolean => unixMilliseconds(toNumber(cell)) !== undefined;
    this.hasUnix =
      (isGuessing || cells.timeUnit === 'seconds') &&
      (opens.length > 0
        ? opens.some(isUnix)
        : numbers.length === moments.filter(({ cell }) => cell !== '0').length &&
          numbers.length > 0 &&
          numbers.every(isUnix));
    const colonless = isGuessing ? firstColonless(moments) : undefined;
    this.warning =
      colonless &&
      cells.error(
        colonless.row,
        colonless.column,
        `${show(colonless.cell)} is read as minutes; if these are times on the clock, give --time-unit hhmm, and if not, --time-unit minutes`,
      ).message;
    this.numbers =
      values.length === 0 ? undefined : this.hasSerials ? 'serials' : this.hasUnix ? 'unix' : 'plain';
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

  private orderOf(dated: readonly Cell[]): DateOrder {
    const dateIn = ({ cell }: Cell): WrittenDate => this.dates.get(cell) as WrittenDate;
    const open = dated.filter((each) => dateIn(each).days.dmy !== dateIn(each).days.mdy);
    const [dayFirst, monthFirst] = (['mdy', 'dmy'] as const).map((order) =>
      open.find((each) => dateIn(each).days[order] === undefined),
    );
    const ask = ({ row, column, cell }: Cell, cause: string): Error =>
      this.cells.error(row, column, `${show(cell)} ${cause}; give --date-order dmy or --date-order mdy`);
    const short = dated.filter((each) => /^\d\d-\d\d-\d\d\b/.test(each.cell));
    if (short.length > 0 && short.every((each) => dateIn(each).days.ymd !== undefined))
      throw this.cells.error(
        short[0].row,
        short[0].column,
        `${show(short[0].cell)} may start with the year or end with it; give --date-order ymd, dmy or mdy`,
      );
    if (dayFirst && monthFirst)
      throw ask(
        dayFirst,
        `starts with the day, but ${show(monthFirst.cell)} on line ${monthFirst.row.line} with the month`,
      );
    if (monthFirst) return 'mdy';
    // Those who write dots put the day first.
    if (dayFirst || open.every((each) => dateIn(each).separator === '.')) return 'dmy';
    if (squeezed(this.cells.sheet.titles.get('pickup_time') ?? '') === MONTH_FIRST_TITLE) return 'mdy';
    throw ask(open[0], 'may start with the day or with the month, and no other date tells');
  }

  private unixMoment(value: number): Moment | undefined {
    const milliseconds = this.hasUnix ? unixMilliseconds(value) : undefined;
    return milliseconds === undefined ? undefined : dayAndMinutes(milliseconds + 60_000 * (this.zone ?? 0));
  }

  private fromNumber(row: SheetRow, column: string, cell: string): Moment | undefined {
    const { cells } = this;
    const value = cells.number(row, column, FORMS) as number;
    const refuse = (cause: string): Error => cells.error(row, column, cause);
    if (value === 0 && cells.timeUnit !== 'hhmm')
      return column.endsWith('_open') ? undefined : { minutes: 0 };
    if (this.hasSerials) {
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
