// Times and dates as people and programs write them. Nothing here depends on the machine's time zone.
import { isStandIn } from './stand-in.js';

export const DAY = 1440;
const MILLISECONDS_A_DAY = 86_400_000;
/** A spreadsheet's number for 1 January 1970. */
export const SERIAL_OF_1970 = 25_569;

const CLOCK = /^(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?\s?m\.?)?$/i;
const DATE =
  /^(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9})(?:[-/. ]|[.,] )(\d{1,4})(?:(?:T|,?\s+)(.+))?$/i;
/** ISO 8601 without separators. */
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[T ]?(\d\d)(\d\d)(\d\d)?(?!\d)/;
const ZONE = /\s?(?:Z|UTC|GMT|([+-])([01]\d)(?::?([0-5]\d))?(?: UTC)?)$/i;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** A date as it is written, which may leave open which number is the month. */
export interface WrittenDate {
  /** Days since 1970, under each order that makes it a real date. */
  readonly days: Partial<Record<DateOrder, number>>;
  /** What follows its first part. */
  readonly separator: string;
  /** Since midnight, if it has a time. */
  readonly minutes: number | undefined;
  /** Minutes ahead of UTC, if it says. */
  readonly offset: number | undefined;
}

/** Minutes since midnight. Without AM or PM, hours past 23 lie in the next days. */
export function clockMinutes(text: string): number | undefined {
  const parts: (string | undefined)[] = CLOCK.exec(text) ?? [];
  const [, hours, minutes, seconds = '0', half] = parts;
  const hour = Number(hours);
  if ((minutes ?? half) === undefined || (half !== undefined && (hour < 1 || hour > 12))) return undefined;
  const fullHour = half === undefined ? hour : (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return 60 * fullHour + Number(minutes ?? 0) + Number(seconds.replace(',', '.')) / 60;
}

/** Minutes since midnight, of a time on the clock that lacks its colon, as 905 or 9.05. */
export function colonlessMinutes(value: number): number {
  const digits = value < 25 && !Number.isInteger(value) ? Math.round(100 * value) : value;
  return 60 * Math.floor(digits / 100) + (digits % 100);
}

const isWord = (text: string): boolean => /^[a-z]/i.test(text);

function daysSince1970(year: string, month: string, day: string): number | undefined {
  if (!/^(\d\d){1,2}$/.test(year)) return undefined;
  const fullYear = year.length === 4 ? Number(year) : 1970 + ((Number(year) + 30) % 100);
  const index = isWord(month)
    ? MONTHS.findIndex((name) => name.startsWith(month.toLowerCase()))
    : Number(month) - 1;
  const date = new Date(Date.UTC(fullYear, index, Number(day)));
  const isReal = date.getUTCMonth() === index && date.getUTCFullYear() === fullYear;
  return isReal ? date.getTime() / MILLISECONDS_A_DAY : undefined;
}

function daysOf(first: string, second: string, third: string): WrittenDate['days'] {
  const either = (days: number | undefined): WrittenDate['days'] => ({ dmy: days, mdy: days, ymd: days });
  if (/^\d{4}$/.test(first)) return either(daysSince1970(first, second, third));
  const [dmy, mdy] = [daysSince1970(third, second, first), daysSince1970(third, first, second)];
  return isWord(first) || isWord(second)
    ? either(dmy ?? mdy)
    : { dmy, mdy, ymd: daysSince1970(first, second, third) };
}

/** Undefined unless it is a real date, with or without a time. */
export function writtenDate(text: string): WrittenDate | undefined {
  if (text.length > 60) return undefined;
  const spelt = text.replace(COMPACT, (_, ...parts: (string | undefined)[]) => {
    const [year, month, day, hours, minutes, seconds = '00'] = parts;
    return `${[year, month, day].join('-')}T${[hours, minutes, seconds].join(':')}`;
  });
  const match = DATE.exec(spelt);
  if (!match) return undefined;
  const [, first, separator, second, third] = match;
  const time = match.at(5);
  const days = daysOf(first, second, third);
  const minutes = time === undefined ? undefined : clockMinutes(time.replace(ZONE, ''));
  if ((days.dmy ?? days.mdy ?? days.ymd) === undefined || (time !== undefined && minutes === undefined))
    return undefined;
  const zone: (string | undefined)[] | null = ZONE.exec(time ?? '');
  const offset = zone
    ? (zone[1] === '-' ? -1 : 1) * (60 * Number(zone[2] ?? 0) + Number(zone[3] ?? 0))
    : undefined;
  return { days, separator, minutes, offset };
}

/** As in 2024-03-01. */
export function isoDate(days: number): string {
  return new Date(days * MILLISECONDS_A_DAY).toISOString().slice(0, 10);
}

/** A day, and the minutes since its midnight. */
export function dayAndMinutes(milliseconds: number): { day: number; minutes: number } {
  const whole = Math.round(milliseconds);
  const day = Math.floor(whole / MILLISECONDS_A_DAY);
  return { day, minutes: (whole - day * MILLISECONDS_A_DAY) / 60_000 };
}

/** The milliseconds in a number that can only be a Unix time, from 1980 to 2100, in seconds or finer. */
export function unixMilliseconds(value: number): number | undefined {
  if (isStandIn(value)) return undefined;
  return [value * 1000, value, value / 1000, value / 1e6].find((each) => each >= 3.2e11 && each <= 4.1e12);
}

/** Whether numbers are a spreadsheet's dates with times: as minutes, they would all fall in a few hours, weeks away. */
export function areDateSerials(values: readonly number[]): boolean {
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  return least > 30_000 && most < 60_000 && most - least < 400 && !values.every(Number.isInteger);
}
