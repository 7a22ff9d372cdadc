import type { Instance } from '../instance.js';
import { distanceBetween, timeBetween } from '../measures.js';
import { rideTime } from './time-rules.js';
import type { Ride } from './visits.js';

/** The profit is the two fares less the two costs. */
export interface ProfitParts {
  readonly passengerFares: number;
  readonly parcelFares: number;
  readonly drivingCost: number;
  readonly detourDiscounts: number;
}

export function profitParts(
  instance: Instance,
  routes: readonly { rides: readonly Ride[]; times: readonly number[] }[],
  distance: number,
): ProfitParts {
  const { fares } = instance;
  const parts = {
    passengerFares: 0,
    parcelFares: 0,
    drivingCost: fares.costPerDistance * distance,
    detourDiscounts: 0,
  };
  for (const { rides, times } of routes) {
    for (const ride of rides) {
      const direct = distanceBetween(instance, ride.request.pickup, ride.request.dropoff);
      if (ride.request.kind === 'parcel') {
        parts.parcelFares += fares.parcelBase + fares.parcelPerDistance * direct;
        continue;
      }
      parts.passengerFares += fares.passengerBase + fares.passengerPerDistance * direct;
      const directTime = timeBetween(instance, ride.request.pickup, ride.request.dropoff);
      if (directTime > 0)
        parts.detourDiscounts += fares.detourDiscount * (rideTime(ride, times) / directTime - 1);
    }
  }
  return parts;
}

export function profitOf(parts: ProfitParts): number {
  return parts.passengerFares + parts.parcelFares - parts.drivingCost - parts.detourDiscounts;
}
