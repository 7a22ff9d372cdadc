import type { Instance, Place, Request } from './instance.js';

const radians = (degrees: number): number => (degrees * Math.PI) / 180;
const square = (value: number): number => value * value;

export function distanceBetween(instance: Instance, from: Place, to: Place): number {
  if (instance.matrices) return instance.matrices.distance[from.location as number][to.location as number];
  switch (instance.metric) {
    case 'euclidean':
      return Math.sqrt(square(from.x - to.x) + square(from.y - to.y));
    case 'manhattan':
      return Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
    case 'haversine': {
      const northward = square(Math.sin(radians(to.y - from.y) / 2));
      const eastward = square(Math.sin(radians(to.x - from.x) / 2));
      const haversine = northward + Math.cos(radians(from.y)) * Math.cos(radians(to.y)) * eastward;
      return 2 * instance.earthRadius * Math.asin(Math.min(1, Math.sqrt(haversine)));
    }
  }
}

export function timeBetween(instance: Instance, from: Place, to: Place): number {
  const given = instance.matrices?.time?.[from.location as number][to.location as number];
  return given ?? distanceBetween(instance, from, to) / instance.speed;
}

export function closeOf(place: Place): number {
  return place.window[1] ?? Infinity;
}

/** How far a vehicle drives on one tank. */
export function rangeOf({ fleet }: Instance): number {
  return fleet.tank === null || fleet.consumption === null ? Infinity : fleet.tank / fleet.consumption;
}

export function rideLimitOf(instance: Instance, request: Request): number {
  if (request.maxRide !== undefined) return request.maxRide ?? Infinity;
  const factor = instance.rules.maxRideFactor;
  if (request.kind === 'parcel' || factor === null) return Infinity;
  return factor * timeBetween(instance, request.pickup, request.dropoff);
}
