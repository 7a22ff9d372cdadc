// The reply of OSRM's table service, or of openrouteservice's matrix endpoint.
import { show } from '../../../files/complaints.js';
import { errorAt, type Source } from '../../../files/source.js';
import { roughly } from '../../../files/wording.js';
import type { Location } from '../../locations.js';
import type { Point } from '../../measures.js';
import { kilometresBetween } from '../../plausibility/strays.js';
import { isDistanceUnit, type GivenMatrix, type Units } from './entries.js';

/** Kilometres. A router moves each place to the nearest road, and says how far. */
const SNAPPING = 0.5;

interface Waypoint {
  readonly location?: unknown;
  /** OSRM's and openrouteservice's names for the metres that it was moved. */
  readonly distance?: unknown;
  readonly snapped_distance?: unknown;
}

interface Reply {
  readonly code?: unknown;
  readonly message?: unknown;
  readonly error?: { readonly message?: unknown } | null;
  readonly distances?: unknown;
  readonly durations?: unknown;
  readonly sources?: unknown;
  readonly destinations?: unknown;
  readonly fallback_speed_cells?: unknown;
  readonly metadata?: { readonly query?: { readonly units?: unknown } | null } | null;
}

export interface RoadFile {
  readonly distance?: GivenMatrix | undefined;
  readonly time?: GivenMatrix | undefined;
  /** Those that the file's format fixes. */
  readonly units?: Units;
}

export function isRouterReply(data: unknown): boolean {
  const { distances, durations } = (data ?? {}) as Reply;
  return Array.isArray(distances) || Array.isArray(durations);
}

function pointOf(waypoint: Waypoint | null): Point | undefined {
  const { location } = waypoint ?? {};
  if (!Array.isArray(location) || !location.slice(0, 2).every(Number.isFinite) || location.length < 2)
    return undefined;
  const [x, y] = location as number[];
  return { x, y };
}

/** Says where the router's places are not the instance's. */
function waypointNotice(
  source: Source,
  part: 'sources' | 'destinations',
  locations: readonly Location[],
): string | undefined {
  const waypoints = (source.data as Reply)[part];
  if (!Array.isArray(waypoints) || waypoints.length !== locations.length) return undefined;
  for (const [index, waypoint] of (waypoints as (Waypoint | null)[]).entries()) {
    const [point, location] = [pointOf(waypoint), locations[index]];
    const apart = point && location.isUsed ? kilometresBetween(point, location) : 0;
    if (apart <= SNAPPING) continue;
    const moved = Number(waypoint?.distance ?? waypoint?.snapped_distance ?? 0) / 1000;
    const cause =
      Math.abs(apart - moved) < SNAPPING / 10
        ? 'the router found no nearer road'
        : 'was the router asked for the places in the order of "sac-ma locations", with the longitude first?';
    return `${source.place([part, index])}: lies ${roughly(apart)} km from ${location.name}; ${cause}`;
  }
  return undefined;
}

/** `locations` are left out if the instance has no degrees to compare with. */
export function routerReply(
  source: Source,
  locations: readonly Location[] | undefined,
  onNotice: (text: string) => void,
): RoadFile {
  const reply = (source.data ?? {}) as Reply;
  if (!isRouterReply(reply)) {
    const failure =
      reply.error?.message ??
      reply.error ??
      (reply.code === 'Ok' ? undefined : (reply.message ?? reply.code));
    throw errorAt(
      source,
      [],
      failure === undefined
        ? 'expected a reply of OSRM\'s table service or of openrouteservice\'s matrix, with "distances" and "durations"'
        : `the router sent an error instead of a matrix: ${typeof failure === 'string' ? JSON.stringify(failure.slice(0, 200)) : show(failure)}`,
    );
  }
  const unit = reply.metadata?.query?.units ?? 'm';
  if (!isDistanceUnit(unit))
    throw errorAt(source, ['metadata', 'query', 'units'], `must be "m", "km" or "mi", found ${show(unit)}`);

  const misplaced =
    locations &&
    (waypointNotice(source, 'sources', locations) ?? waypointNotice(source, 'destinations', locations));
  if (misplaced) onNotice(misplaced);
  const guessed = reply.fallback_speed_cells;
  if (Array.isArray(guessed) && guessed.length > 0)
    onNotice(
      `${source.place(['fallback_speed_cells'])}: for ${guessed.length} of its entries the router found no road, and took a straight line`,
    );

  const matrixAt = (key: 'distances' | 'durations'): GivenMatrix | undefined =>
    reply[key] === undefined || reply[key] === null
      ? undefined
      : { rows: reply[key], place: (cell) => source.place([key, ...cell]), isRouters: true };
  return {
    distance: matrixAt('distances'),
    time: matrixAt('durations'),
    units: { distance: unit, time: 's' },
  };
}
