import { areDateSerials, DAY, unixMilliseconds } from '../../files/dates.js';
import { isStandIn } from '../../files/stand-in.js';
import { roughly } from '../../files/wording.js';
import { placesOf, type Instance, type Place } from '../instance.js';
import { directTrip } from '../measures.js';
import type { Doubt } from './doubt.js';
import { lowerMedian } from './median.js';

/** Minutes. In a plane the unit is the author's own, and benchmarks reach about 8,000. */
const LATE = { onEarth: 1.25 * DAY, inAPlane: 10_000, timesARide: 100 };
const TWO_DAYS_OF_SECONDS = 2 * 60 * DAY;
/** Five minutes in seconds, and five hours in minutes. */
const WIDE_WINDOW = 300;

/** A late close alone may only mean "never". */
function startsOf({ window: [open, close] }: Place): number[] {
  if (open > 0) return [open];
  if (!close || isStandIn(close) || close % DAY === 0) return [];
  return close <= TWO_DAYS_OF_SECONDS || unixMilliseconds(close) ? [close] : [];
}

/**
 * Windows that seem to be in another unit than minutes. `areBare` says that they were typed as plain numbers;
 * otherwise narrow windows from the first day on are taken for a long log that has been converted.
 */
export function timeDoubts(instance: Instance, areBare: boolean): Doubt[] {
  const { requests, depot } = instance;
  const ends = placesOf(instance).slice(1, 1 + 2 * requests.length);
  const timed = ends.filter((place) => startsOf(place).length > 0);
  const starts = timed.length > 0 ? timed.flatMap(startsOf) : [depot.window[0]];
  const usual = lowerMedian(starts);
  if (usual <= (instance.metric === 'haversine' ? LATE.onEarth : LATE.inAPlane)) return [];
  const rides = requests.map((request) => request.pickup.service + directTrip(instance, request).time);
  if (usual <= LATE.timesARide * lowerMedian(rides)) return [];
  const widths = timed.flatMap(({ window: [open, close] }) =>
    open > 0 && close !== null ? close - open : [],
  );
  if (!areBare && starts.some((start) => start < DAY) && lowerMedian(widths) < WIDE_WINDOW) return [];

  const example = ends.findIndex((place) => startsOf(place)[0] === usual);
  const path =
    example < 0
      ? ['depot']
      : ['requests', example % requests.length, example < requests.length ? 'pickup' : 'dropoff'];
  const [likely, unit] = areDateSerials(starts)
    ? ["a spreadsheet's dates", 'days']
    : [unixMilliseconds(usual) ? 'Unix times' : 'seconds', 'seconds'];
  const text = `times are minutes, so ${usual} lies ${roughly(usual / DAY)} days after the first midnight; if they are ${likely}, give --time-unit ${unit}, and if they are right, --time-unit minutes`;
  return [{ path: [...path, 'window'], text }];
}
