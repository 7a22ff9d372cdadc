// Puts the entries of a table on one line of minutes, from the first day's midnight.
import { InputError } from '../../../../platform/support/errors.js';
import { show } from '../../../files/complaints.js';
import { clockMinutes, DAY, writtenDate } from '../../../files/dates.js';
import type { TimeWindow } from '../../instance.js';
import type { Reading } from '../instance-options.js';
import { dayLater, hoursOf, startOf, type Entry, type Hours } from './entries.js';

/** Times that leave this much of the daytime empty lie around one midnight. */
const EMPTY_DAYTIME = 16 * 60;

/** A shift that has no end is a night's if it opens from here on. */
const EVENING = 18 * 60;

type Night = readonly [open: number, close: number];

/** The depot's hours, if the options give them. */
export function shiftOf(reading: Reading): Hours | undefined {
  if (reading.shift === undefined) return undefined;
  const ends = reading.shift.split(/[-–]/).map((end) => clockMinutes(end.trim()));
  const [open, close] = ends;
  if (ends.length !== 2 || open === undefined || close === undefined)
    throw new InputError(
      `${reading.placeOf('shift')}: must be as in 8:00-18:00, found ${show(reading.shift)}`,
    );
  return hoursOf(
    { minutes: open, isOnClock: true },
    { minutes: close === open ? close + DAY : close, isOnClock: true },
    undefined,
  );
}

/** The day that the options ask for, if any. */
export function chosenDay(reading: Reading): number | undefined {
  if (reading.day === undefined) return undefined;
  const day = /^\d{4}-\d+-\d+$/.test(reading.day) ? writtenDate(reading.day)?.days.dmy : undefined;
  if (day === undefined)
    throw new InputError(
      `${reading.placeOf('day')}: must be a date such as 2024-03-01, found ${show(reading.day)}`,
    );
  return day;
}

function nightOfShift({ open, close }: Hours): Night | undefined {
  if (open === undefined || (close === undefined && open < EVENING)) return undefined;
  const end = close ?? open + DAY / 2;
  return open < DAY && end > DAY && end - open <= DAY ? [open, end] : undefined;
}

/** The night that the requests' times on the clock suggest, if they do. */
export function nightOfRequests(requests: readonly Entry[]): Night | undefined {
  const hours = requests.flatMap(({ day, ends }) => (day === undefined ? ends : [])).map((end) => end.hours);
  const starts = hours
    .flatMap((each) => (each.isOnClock ? (startOf(each) as number) : []))
    .sort((a, b) => a - b);
  const evening = starts.findIndex(
    (start, index) => start < DAY && start - starts[index - 1] >= EMPTY_DAYTIME,
  );
  return evening < 0 ? undefined : [starts[evening], starts[evening - 1] + DAY];
}

/** Whether the rows go on in time, but for one long step back, as over a midnight. */
export function stepsBackOnce(requests: readonly Entry[]): boolean {
  const starts = requests.flatMap(({ day, ends: [{ hours }] }) =>
    day === undefined && hours.isOnClock ? (startOf(hours) as number) : [],
  );
  const stepsBack = starts
    .slice(1)
    .flatMap((start, index) => (starts[index] - start > DAY / 2 ? index + 1 : []));
  if (stepsBack.length !== 1) return false;
  const earliestBefore = starts.slice(0, stepsBack[0]).reduce((a, b) => Math.min(a, b));
  return starts.slice(stepsBack[0]).every((start) => start < earliestBefore);
}

export class Timeline {
  private readonly night: Night | undefined;

  /** `firstDay` is since 1970. `likelyNight` counts where the shift says nothing. */
  constructor(
    readonly firstDay: number | undefined,
    shift: Hours,
    likelyNight?: Night,
  ) {
    this.night = startOf(shift) === undefined ? likelyNight : nightOfShift(shift);
  }

  get crossesMidnight(): boolean {
    return this.night !== undefined;
  }

  windowOf({ day }: Pick<Entry, 'day'>, given: Hours): TimeWindow {
    const { open, close } =
      day === undefined ? this.inNight(given) : dayLater(given, day - (this.firstDay as number));
    return [open ?? 0, close ?? null];
  }

  /** A window on the clock that misses the night is the next day's, if that lies nearer. */
  private inNight(hours: Hours): Hours {
    if (!this.night || !hours.isOnClock) return hours;
    const [dusk, dawn] = this.night;
    const open = startOf(hours) as number;
    const close = hours.close ?? open;
    if (close - open >= DAY - 1) return { ...hours, close: Math.max(close, dawn) };
    const overlap = (later: number): number => Math.min(close + later, dawn) - Math.max(open + later, dusk);
    return overlap(0) < 0 && overlap(DAY) > overlap(0) ? dayLater(hours) : hours;
  }
}
