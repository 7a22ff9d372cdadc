// Which of a table's requests make the instance, and on what timeline.
import { InputError } from '../../../../platform/support/errors.js';
import { DAY, isoDate } from '../../../files/dates.js';
import { MOST_REQUESTS } from '../../../files/limits.js';
import { counted, withCommas } from '../../../files/wording.js';
import type { Reading } from '../instance-options.js';
import { dayLater, startOf, type Entry, type Hours } from './entries.js';
import { isTripLog } from './header.js';
import { CellError, type Sheet } from './sheet.js';
import { chosenDay, nightOfRequests, stepsBackOnce, Timeline } from './timeline.js';
import { usableEntries, type Attempt } from './usable-rows.js';

/** The depot's hours, and their day if they have a date. */
export interface Shift {
  readonly day: number | undefined;
  readonly hours: Hours;
}

export interface Selection {
  readonly requests: readonly Entry[];
  readonly timeline: Timeline;
  readonly shift: Shift;
}

function earliestDay(entries: readonly Entry[]): number | undefined {
  const earliest = entries.reduce((least, { day = Infinity }) => Math.min(least, day), Infinity);
  return earliest < Infinity ? earliest : undefined;
}

const firstHours = ({ ends }: Entry): Hours | undefined =>
  ends.find(({ hours }) => startOf(hours) !== undefined)?.hours;
const entriesOf = (attempts: readonly Attempt[]): Entry[] => attempts.flatMap(({ entry }) => entry ?? []);

/** Among dates, a time without one could be any day's. */
function allDated(sheet: Sheet, attempts: readonly Attempt[]): readonly Attempt[] {
  if (earliestDay(entriesOf(attempts)) === undefined) return attempts;
  return attempts.map((each) => {
    if (!each.entry || each.entry.day !== undefined || !firstHours(each.entry)) return each;
    if (isTripLog(sheet)) return { row: each.row, cause: 'with no date' };
    const column = sheet.titles.has('pickup_date')
      ? 'pickup_date'
      : ([...each.row.cells.keys()].find((name) => /_(open|close)$/.test(name)) as string);
    throw new CellError(sheet, each.row, column, 'has no date, and other requests have one');
  });
}

/** A shift on the clock is the first day's, unless all requests lie in the small hours of the night before. */
function shiftAround(requests: readonly Entry[], shift: Shift): Shift {
  const firstDay = earliestDay(requests);
  const { hours } = shift;
  const isInSmallHours = (entry: Entry): boolean =>
    entry.day === firstDay && (startOf(firstHours(entry) ?? hours) ?? 0) + DAY <= (hours.close ?? 0);
  const beganBefore =
    firstDay !== undefined &&
    shift.day === undefined &&
    hours.isOnClock &&
    requests.every((entry) => entry.day === undefined || isInSmallHours(entry));
  return beganBefore ? { day: undefined, hours: { ...dayLater(hours, -1), isOnClock: false } } : shift;
}

/** Whether its first window meets the shift. One that is open on a side counts by the end that it has. */
function isWithin(entry: Entry, { open: from = 0, close: to = DAY }: Hours, timeline: Timeline): boolean {
  const hours = firstHours(entry);
  if (!hours) return true;
  const [open, close] = timeline.windowOf(entry, hours);
  return (hours.open === undefined ? (close as number) : open) < to && (close ?? open) >= from;
}

/** Those of the shift that the options give, or else of the day. */
function within(
  file: string,
  attempts: readonly Attempt[],
  day: number | undefined,
  { hours }: Shift,
  reading: Reading,
): Attempt[] {
  const timeline = new Timeline(day, hours);
  const isWanted = (entry: Entry): boolean =>
    reading.shift === undefined ? (entry.day ?? day) === day : isWithin(entry, hours, timeline);
  const kept = attempts.filter(({ entry }) => !entry || isWanted(entry));
  const span = [day === undefined ? [] : isoDate(day), reading.shift ?? []].flat().join(', ');
  if (kept.length === attempts.length) return kept;
  if (entriesOf(kept).length === 0) throw new InputError(`${file}: no request falls within ${span}`);
  reading.onNotice(
    `${file}: passed over ${counted(attempts.length - kept.length, 'request')} outside ${span}`,
  );
  return kept;
}

/** Whether a window on the clock crosses midnight. */
function showsNight({ ends }: Entry): boolean {
  return ends.some(
    ({ hours: { isOnClock, open = DAY, close = 0 } }) => isOnClock && open < DAY && close > DAY,
  );
}

function timelineOf(
  sheet: Sheet,
  requests: readonly Entry[],
  firstDay: number | undefined,
  { hours }: Shift,
  { onNotice }: Reading,
): Timeline {
  const night = startOf(hours) === undefined ? nightOfRequests(requests) : undefined;
  const isNight = isTripLog(sheet) || requests.some(showsNight);
  const timeline = new Timeline(firstDay, hours, isNight ? night : undefined);
  if (timeline.crossesMidnight && firstDay === undefined)
    onNotice(
      `${sheet.file}: the shift crosses midnight, so its small hours are the next day's${night ? '; --shift 0:00-24:00 makes it one day' : ''}`,
    );
  else if (night ?? (startOf(hours) === undefined && stepsBackOnce(requests)))
    onNotice(
      `${sheet.file}: its early times are read as before its late ones; if they follow midnight, give the hours, as in --shift 20:00-6:00`,
    );
  return timeline;
}

/** `sites` are the depot's and the stations' entries. */
export function selectRequests(
  sheet: Sheet,
  given: readonly Attempt[],
  givenShift: Shift,
  sites: readonly Entry[],
  reading: Reading,
): Selection {
  const { file } = sheet;
  const attempts = allDated(sheet, given);
  const all = entriesOf(attempts);
  const chosen = chosenDay(reading);
  if (chosen !== undefined && earliestDay(all) === undefined)
    throw new InputError(`${reading.placeOf('day')}: ${file} has no dates`);
  const shift = chosen === undefined ? shiftAround(all, givenShift) : givenShift;
  const isNarrowed = (reading.day ?? reading.shift) !== undefined;
  const day = isNarrowed ? (chosen ?? earliestDay(all)) : undefined;

  const wanted = isNarrowed ? within(file, attempts, day, shift, reading) : attempts;
  const requests = usableEntries(sheet, wanted, reading.onNotice, reading.first);
  if (requests.length > MOST_REQUESTS)
    throw new InputError(
      `${file}: requests: may hold at most ${MOST_REQUESTS}, found ${withCommas(requests.length)}; take some with --first, --day or --shift`,
    );
  const timeline = timelineOf(sheet, requests, day ?? earliestDay([...requests, ...sites]), shift, reading);
  const lastOpening = requests.reduce(
    (latest, entry) => Math.max(latest, timeline.windowOf(entry, entry.ends[0].hours)[0]),
    0,
  );
  const closing = sites.find(
    ({ day, ends: [{ hours }] }) => day === undefined && lastOpening > (hours.close ?? Infinity) + DAY / 2,
  );
  if (closing && timeline.firstDay !== undefined)
    reading.onNotice(
      `${closing.sheet.file}:${closing.row.line}: these hours are only the first day's, so the ${closing.kind} is closed for later requests; --day takes one day`,
    );
  return { requests, shift, timeline };
}
