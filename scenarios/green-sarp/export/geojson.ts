import { check } from '../check.js';
import { placeOfNode, type Instance } from '../instance.js';
import type { Solution } from '../solution.js';
import { InputError } from '../../../platform/support/errors.js';
import { clockTime } from './stop-table.js';

type Position = [longitude: number, latitude: number];

interface Feature {
  type: 'Feature';
  geometry: { type: 'Point'; coordinates: Position } | { type: 'LineString'; coordinates: Position[] };
  properties: Record<string, unknown>;
}

export function assertGeographic({ name, metric }: Instance): void {
  if (metric !== 'haversine')
    throw new InputError(
      `${name}: GeoJSON needs longitudes and latitudes, and the instance's metric is ${metric}`,
    );
}

/** A line for each route, a point for each stop, and a point at the pickup of each unserved request. */
export function toGeoJson(
  instance: Instance,
  solution: Solution,
): { type: 'FeatureCollection'; features: Feature[] } {
  assertGeographic(instance);
  const { routes, unserved } = check(instance, solution);
  const positionOf = (node: number): Position => {
    const { x, y } = placeOfNode(instance, node);
    return [x, y];
  };
  const point = (node: number, properties: Feature['properties']): Feature => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: positionOf(node) },
    properties,
  });
  const driven = routes.flatMap(({ stops, distance }, route): Feature[] => [
    {
      type: 'Feature',
      geometry: { type: 'LineString', coordinates: stops.map(({ node }) => positionOf(node)) },
      properties: { kind: 'route', vehicle: route + 1, distance },
    },
    ...stops.map((each, stop) =>
      point(each.node, { vehicle: route + 1, stop, ...each, clock: clockTime(each.time) }),
    ),
  ]);
  const left = unserved.map((node) =>
    point(node, { kind: 'unserved', node, request: instance.requests[node - 1].id }),
  );
  return { type: 'FeatureCollection', features: [...driven, ...left] };
}
