// Distances and times of travel that seem to be in other units than the instance's.
import { roughly } from '../../files/wording.js';
import { kilometresInUnit, type Instance, type Place } from '../instance.js';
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
  readonly from: Place;
  readonly to: Place;
  readonly straight: number;
  readonly road: number;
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
      from,
      to,
      straight: inDegrees ? kilometresBetween(from, to) : straightDistance(instance, from, to),
      road: unit * distanceBetween(instance, from, to),
    }))
    .filter(({ straight, road }) => straight > (inDegrees ? SHORTEST_TELLING : 0) && road < Infinity);
}

/** `given` are the units that the user has named. The advice keeps those that it does not doubt. */
function besideMap(instance: Instance, given: readonly string[]): Doubt[] {
  const inDegrees = isInDegrees(instance);
  const legs = legsOf(instance, inDegrees);
  const detour = lowerMedian(legs.map(({ road, straight }) => road / straight));
  const speed =
    inDegrees && instance.matrices?.time
      ? lowerMedian(legs.map(({ from, to, straight }) => straight / timeBetween(instance, from, to)))
      : NaN;
  const inMetres = detour > DETOUR.most;
  const timeUnit = speed < SPEED.least ? 's' : speed > SPEED.most && 'h';
  const findings = [
    inMetres &&
      `its distances are about ${roughly(Number(`1e${Math.round(Math.log10(detour))}`))} times those between the coordinates, as if in metres`,
    inDegrees &&
      detour < DETOUR.least &&
      `its distances are only ${roughly(detour)} times those between the coordinates`,
    timeUnit &&
      `its times mean ${roughly(60 * speed)} km/h, as if in ${timeUnit === 's' ? 'seconds' : 'hours'}`,
  ].filter(Boolean);
  if (findings.length > 0) {
    const [distanceGiven, timeGiven] = [/^(m|km|mi)$/, /^(s|min|h)$/].map((units) =>
      given.find((unit) => units.test(unit)),
    );
    const isShrunk = inDegrees && detour < DETOUR.least;
    const units = [
      inMetres ? 'm' : isShrunk ? 'km' : distanceGiven,
      timeUnit ? (timeGiven && timeGiven !== 'min' ? 'min' : timeUnit) : timeGiven,
    ];
    const path = ['matrices', inMetres || isShrunk ? 'distance' : 'time'];
    return [
      { path, text: `${findings.join(', and ')}; give --matrix-units ${units.filter(Boolean).join()}` },
    ];
  }
  const quick = legs.find(
    ({ from, to, straight, road }) =>
      inDegrees &&
      instance.matrices?.time &&
      straight > 1 &&
      road > straight / 2 &&
      straight > SPEED.most * (timeBetween(instance, from, to) + 0.5),
  );
  if (quick)
    return [
      {
        path: ['matrices', 'time', quick.from.location ?? 0, quick.to.location ?? 0],
        text: `these ${roughly(quick.straight)} km take ${roughly(timeBetween(instance, quick.from, quick.to))} minutes; if there is no road, write null`,
      },
    ];
  const short = legs.find(
    ({ road, straight }) => inDegrees && road < TOO_SHORT.share * straight - TOO_SHORT.slack,
  );
  if (!short) return [];
  return [
    {
      path: ['matrices', 'distance', short.from.location ?? 0, short.to.location ?? 0],
      text: `this road of ${roughly(short.road)} km joins places that are ${roughly(short.straight)} km apart, so the rows seem to be in another order than "sac-ma locations" lists`,
    },
  ];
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
