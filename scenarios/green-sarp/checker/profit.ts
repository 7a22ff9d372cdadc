import type { Instance } from '../instance.js';
import { directTrip, usualFare } from '../measures.js';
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
      const fare = ride.request.fare ?? usualFare(instance, ride.request);
      if (ride.request.kind === 'parcel') {
        parts.parcelFares += fare;
        continue;
      }
      parts.passengerFares += fare;
      const directTime = directTrip(instance, ride.request).time;
      if (directTime > 0)
        parts.detourDiscounts += fares.detourDiscount * (rideTime(ride, times) / directTime - 1);
    }
  }
  return parts;
}

export function profitOf(parts: ProfitParts): number {
  return parts.passengerFares + parts.parcelFares - parts.drivingCost - parts.detourDiscounts;
}
