// Distances and times of travel that seem to be in other units than the instance's.
import { roughly } from '../../files/wording.js';
import { kilometresInUnit, type Instance } from '../instance.js';
import {
  directTrip,
  distanceBetween,
  minimisesDistance,
  straightDistance,
  timeBetween,
} from '../measures.js';
import type { Doubt } from './doubt.js';
import { lowerMedian } from './median.js';
import { hasCoordinates, isInDegrees, isSketch } from './places.js';
import { kilometresBetween } from './strays.js';

const MOST_LEGS = 300;
/** Kilometres. On a shorter leg, the way to the nearest road hides the scale. */
const SHORTEST_TELLING = 0.05;
/** Of a road over the straight line. Some matrices hold minutes, or miles, as their distance. */
const DETOUR = { least: 0.05, most: 100 };
/** Kilometres a minute, in a straight line: below walking, and above any road. */
const SPEED = { least: 0.03, most: 5 };
/** A road under this share of the straight line, less the slack in kilometres, leads somewhere else. */
const TOO_SHORT = { share: 0.5, slack: 0.3 };
/** A usual ride, where no map gives the scale. */
const LONG_RIDE = { distance: 1000, minutes: 600 };

interface Leg {
  readonly cell: readonly number[];
  readonly straight: number;
  readonly road: number;
  /** NaN without a matrix of times. */
  readonly minutes: number;
}

/** Some legs that have a road, in kilometres if the coordinates are degrees. */
function legsOf(instance: Instance, inDegrees: boolean): Leg[] {
  const { depot, requests } = instance;
  const unit = inDegrees ? kilometresInUnit(instance) : 1;
  return requests
    .slice(0, MOST_LEGS / 3)
    .flatMap(({ pickup, dropoff }) => [
      [depot, pickup],
      [pickup, dropoff],
      [dropoff, depot],
    ])
    .map(([from, to]) => ({
      cell: [from.location ?? 0, to.location ?? 0],
      minutes: instance.matrices?.time ? timeBetween(instance, from, to) : NaN,
      straight: inDegrees ? kilometresBetween(from, to) : straightDistance(instance, from, to),
      road: unit * distanceBetween(instance, from, to),
    }))
    .filter(({ straight, road }) => straight > (inDegrees ? SHORTEST_TELLING : 0) && road < Infinity);
}

/** `given` are the units that the user has named. The advice keeps those that it does not doubt. */
function wrongScale(legs: readonly Leg[], inDegrees: boolean, given: readonly string[]): Doubt | undefined {
  const detour = lowerMedian(legs.map(({ road, straight }) => road / straight));
  const speed = inDegrees ? lowerMedian(legs.map(({ straight, minutes }) => straight / minutes)) : NaN;
  const [inMetres, isShrunk] = [detour > DETOUR.most, inDegrees && detour < DETOUR.least];
  const timeUnit = speed < SPEED.least ? 's' : speed > SPEED.most && 'h';
  const scale = Number(`1e${Math.round(Math.log10(detour))}`);
  const findings = [
    inMetres &&
      `its distances are about ${roughly(scale)} times those between the coordinates, as if in metres`,
    isShrunk && `its distances are only ${roughly(detour)} times those between the coordinates`,
    timeUnit &&
      `its times mean ${roughly(60 * speed)} km/h, as if in ${timeUnit === 's' ? 'seconds' : 'hours'}`,
  ].filter(Boolean);
  if (findings.length === 0) return undefined;
  const [distanceGiven, timeGiven] = [/^(m|km|mi)$/, /^(s|min|h)$/].map((units) =>
    given.find((unit) => units.test(unit)),
  );
  const units = [
    inMetres ? 'm' : isShrunk ? 'km' : distanceGiven,
    timeUnit ? (timeGiven && timeGiven !== 'min' ? 'min' : timeUnit) : timeGiven,
  ];
  return {
    path: ['matrices', inMetres || isShrunk ? 'distance' : 'time'],
    text: `${findings.join(', and ')}; give --matrix-units ${units.filter(Boolean).join()}`,
  };
}

/** One that is too short or too quick for the straight line, which is in kilometres. */
function impossibleLeg(legs: readonly Leg[]): Doubt | undefined {
  const short = legs.find(({ road, straight }) => road < TOO_SHORT.share * straight - TOO_SHORT.slack);
  if (short)
    return {
      path: ['matrices', 'distance', ...short.cell],
      text: `this road of ${roughly(short.road)} km joins places that are ${roughly(short.straight)} km apart, so the rows seem to be in another order than "sac-ma locations" lists`,
    };
  // Times may be rounded to whole minutes.
  const quick = legs.find(({ straight, minutes }) => straight > SPEED.most * (minutes + 0.5));
  return (
    quick && {
      path: ['matrices', 'time', ...quick.cell],
      text: `these ${roughly(quick.straight)} km take ${roughly(quick.minutes)} minutes; if there is no road, write null`,
    }
  );
}

function besideMap(instance: Instance, given: readonly string[]): Doubt[] {
  const inDegrees = isInDegrees(instance);
  const legs = legsOf(instance, inDegrees);
  const doubt = wrongScale(legs, inDegrees, given) ?? (inDegrees ? impossibleLeg(legs) : undefined);
  return doubt ? [doubt] : [];
}

function longRides(instance: Instance): Doubt[] {
  if (minimisesDistance(instance)) return [];
  const trips = instance.requests.slice(0, MOST_LEGS).map((request) => directTrip(instance, request));
  const [distance, minutes] = (['distance', 'time'] as const).map((key) =>
    lowerMedian(trips.map((trip) => trip[key])),
  );
  if (!(distance > LONG_RIDE.distance || minutes > LONG_RIDE.minutes)) return [];
  const seen = `the median ride has a distance of ${roughly(distance)} and takes ${roughly(minutes)} minutes`;
  if (!instance.matrices)
    return minutes > LONG_RIDE.minutes
      ? [
          {
            path: ['requests'],
            text: `${seen}; if the coordinates are metres, set the fares by the metre, and --speed to about 500`,
          },
        ]
      : [];
  const units = instance.matrices.time ? ['metres and seconds', 'm,s'] : ['metres', 'm'];
  return [
    { path: ['matrices'], text: `${seen}; if the entries are ${units[0]}, give --matrix-units ${units[1]}` },
  ];
}

/** `areStated` if the user or a router named the matrices' units. Only a map can then contradict them. */
export function unitDoubts(instance: Instance, areStated: boolean, given: readonly string[] = []): Doubt[] {
  if (!instance.matrices) return instance.metric === 'haversine' ? [] : longRides(instance);
  const hasMap = hasCoordinates(instance) && !isSketch(instance);
  const doubts = hasMap ? besideMap(instance, given) : [];
  return doubts.length > 0 || areStated || (hasMap && isInDegrees(instance)) ? doubts : longRides(instance);
}
