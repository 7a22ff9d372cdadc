// A large number that stands for "no road" would be paid as a fare.
import { show } from '../../files/complaints.js';
import { isStandIn } from '../../files/stand-in.js';
import type { Instance, Matrices, Matrix, Request } from '../instance.js';
import { shortestIn } from '../shortest-ways.js';
import type { Doubt } from './doubt.js';

/** By which the entries that the user gave have been multiplied. */
export type MatrixFactors = Readonly<Record<keyof Matrices, number>>;

/** No real road is this many times its way round. */
const TIMES_THE_WAY_ROUND = 4;
const OUTSIZED = { least: 100, timesTheNext: 20, ifAStandIn: 3, alone: 9999 };
/** Among more than these, no place is equally far from all others. */
const FEW_LOCATIONS = 6;
/** Each try takes a pass over the whole matrix. */
const RIDES_TRIED = 6;
const VALUES_TRIED = 3;

function largestBelow(matrix: Matrix, bound: number): number {
  let largest = 0;
  for (const row of matrix)
    for (let to = 0; to < row.length; to++) {
      const entry = row[to] ?? 0;
      if (entry > largest && entry < bound) largest = entry;
    }
  return largest;
}

/** The largest entries, if they are whole numbers that a wide gap sets off from the rest. A 999 needs less of one. */
function outsizedIn(matrix: Matrix, asGiven: (entry: number) => number): number[] {
  const values: number[] = [];
  let outsized = 0;
  for (let value = largestBelow(matrix, Infinity); values.length < VALUES_TRIED;) {
    const given = asGiven(value);
    if (!isStandIn(given) && (given < OUTSIZED.least || !Number.isInteger(given) || outsized > 0)) break;
    const next = largestBelow(matrix, value);
    const gap = isStandIn(given) ? OUTSIZED.ifAStandIn : OUTSIZED.timesTheNext;
    values.push(value);
    if (next === 0 ? isStandIn(given) : value >= gap * next) outsized = values.length;
    value = next;
  }
  return values.slice(0, outsized);
}

function doubtsIn(
  { requests, fares }: Instance,
  name: keyof Matrices,
  matrix: Matrix,
  factor: number,
): Doubt[] {
  const asGiven = (entry: number): number => Number((entry / factor).toPrecision(14));
  const cellOf = ({ pickup, dropoff }: Request): [number, number] => [
    pickup.location ?? 0,
    dropoff.location ?? 0,
  ];
  const entryOf = (request: Request): number => matrix[cellOf(request)[0]][cellOf(request)[1]] ?? 0;
  const doubts = new Map<number, Doubt>();
  const doubt = (
    entry: number,
    evidence: string,
    request = requests.find((each) => entryOf(each) === entry),
  ): void => {
    const from = matrix.findIndex((row) => row.includes(entry));
    const cell = request ? cellOf(request) : [from, matrix[from].indexOf(entry)];
    const stake = request ? `, and the fare or the ride limit of ${show(request.id)} rests on it` : '';
    const given = asGiven(entry);
    const text = `${given} is ${evidence}${stake}; if it means no road, write null or give --no-road ${given}`;
    if (!doubts.has(entry)) doubts.set(entry, { path: ['matrices', name, ...cell], text });
  };
  for (const entry of outsizedIn(matrix, asGiven)) doubt(entry, 'far above the other entries');

  for (const request of requests) {
    const given = asGiven(entryOf(request));
    if (given >= OUTSIZED.alone && given % 10 !== 0 && isStandIn(given))
      doubt(entryOf(request), 'a usual stand-in', request);
  }
  const largest = largestBelow(matrix, Infinity);
  const isCutOff = (row: Matrix[number], from: number): boolean =>
    row.every((entry, to) => to === from || entry === largest);
  if (matrix.length > FEW_LOCATIONS && largest > 0 && matrix.some(isCutOff) && !matrix.every(isCutOff))
    doubt(largest, 'the largest entry, and fills a whole row');

  const shortest = shortestIn(matrix);
  const restsOnRoad = ({ kind, fare }: Request): boolean =>
    name === 'time'
      ? kind === 'passenger' && fares.detourDiscount > 0
      : fare === undefined &&
        (kind === 'passenger' ? fares.passengerPerDistance : fares.parcelPerDistance) > 0;
  const longest = requests.filter(restsOnRoad).sort((a, b) => entryOf(b) - entryOf(a));
  for (const request of longest.slice(0, RIDES_TRIED)) {
    const wayRound = shortest(...cellOf(request));
    if (wayRound > 0 && entryOf(request) > TIMES_THE_WAY_ROUND * wayRound)
      doubt(entryOf(request), `far above the way round of ${asGiven(wayRound)}`, request);
  }
  return [...doubts.values()];
}

export function standInDoubts(instance: Instance, factors?: MatrixFactors): Doubt[] {
  return (['distance', 'time'] as const).flatMap((name) => {
    const matrix = instance.matrices?.[name];
    return matrix ? doubtsIn(instance, name, matrix, factors?.[name] ?? 1) : [];
  });
}
