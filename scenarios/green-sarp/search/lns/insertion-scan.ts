import type { Random } from '../../../../platform/index.js';
import { SLACK, type Model } from '../routing/model.js';
import type { Shortlist } from './shortlist.js';
import type { LookupTables } from './lookup-tables.js';
import {
  DISCOUNT_RATE,
  DRIVING,
  EARLIEST,
  EARLIEST_RETURN,
  LATEST,
  LATEST_DEPARTURE,
  LEG,
  LOAD,
  RIDERS,
  SPARE_MINUTES,
  SPARE_STOPS,
  STRIDE,
  type SummarisedRoute,
} from './summarised-route.js';

/** The chance of overlooking a place, so that greedy insertion does not always rebuild the same routes. */
const BLINK = 0.01;
/** Half of what a RouteBuilder allows, so that what passes here passes there despite rounding. */
const MARGIN = SLACK / 2;

/**
 * Offers the shortlist each place in a route where a request fits, in constant time a place. Windows, load and
 * duration are exact. Ride rules are only necessary conditions, discounts are estimates, and fuel is left out.
 * On roads the drop-off may win back what the pickup cost, so the scan gives up less early.
 */
export function scanRoute(
  model: Model,
  tables: LookupTables,
  route: SummarisedRoute,
  vehicle: number,
  pickup: number,
  list: Shortlist,
  random: Random,
): void {
  const { distances, service, costPerDistance, onRoads } = model;
  const { open, close } = tables;
  const { facts } = route;
  const { nodes, length } = route.stops;
  const dropoff = pickup + model.requests;
  const room = model.capacity + MARGIN - model.loadChange[pickup];
  const isPassenger = model.isPassenger[pickup] === 1;
  const ridesAlone = isPassenger && !model.pooling;
  const mostStops = isPassenger ? model.maxStopsPerRide : Infinity;
  const longestRide = model.rideLimit[pickup] + service[pickup] + MARGIN;
  const directRide = model.directTime[pickup] + service[pickup];
  const wholeDrive = facts[(length - 1) * STRIDE + DRIVING];
  // A request on the way to a station costs less than its detour suggests.
  const credit = costPerDistance * route.stationDetour;

  for (let first = 0, at = 0; first < length - 1; first++, at += STRIDE) {
    if (facts[at + STRIDE + LATEST] < open[pickup] - MARGIN) continue;
    if (facts[at + EARLIEST] > close[pickup] + MARGIN) break;
    if (facts[at + LOAD] > room || facts[at + SPARE_STOPS] < 1 || (ridesAlone && facts[at + RIDERS] > 0))
      continue;
    const before = nodes[first];
    const after = nodes[first + 1];
    // Where both ways are alike, reading along the pickup's own row spares the cache.
    const toPickup = onRoads ? distances.between(before, pickup) : distances.between(pickup, before);
    const fromPickup = distances.between(pickup, after);
    const pickupDetour = toPickup + fromPickup - facts[at + LEG];
    const approach = service[before] + model.minutesOf(before, pickup, toPickup);
    const pickupStep = service[pickup] + model.minutesOf(pickup, after, fromPickup);
    const pickupMinutes = approach + pickupStep - (facts[at + STRIDE + DRIVING] - facts[at + DRIVING]);
    const pickupCost = costPerDistance * pickupDetour + facts[at + DISCOUNT_RATE] * pickupMinutes - credit;
    if (!onRoads && (pickupCost >= list.bound || pickupMinutes > facts[at + SPARE_MINUTES] + MARGIN))
      continue;
    let earliest = Math.max(facts[at + EARLIEST] + approach, open[pickup]);
    if (earliest > close[pickup] + MARGIN) continue;

    // Walks on from the pickup. `ride` is the minutes since its start, without waiting.
    const drivingAtPickup = facts[at + DRIVING] + approach;
    let latestPickup = close[pickup];
    let ride = 0;
    for (let second = first, on = at, previous = pickup; ; second++, on += STRIDE) {
      const next = nodes[second + 1];
      const toDropoff = onRoads ? distances.between(previous, dropoff) : distances.between(dropoff, previous);
      const fromDropoff = distances.between(dropoff, next);
      const detour = toDropoff + fromDropoff - (second === first ? fromPickup : facts[on + LEG]);
      const step = second === first ? pickupStep : facts[on + STRIDE + DRIVING] - facts[on + DRIVING];
      const lastLeg = service[previous] + model.minutesOf(previous, dropoff, toDropoff);
      const exit = service[dropoff] + model.minutesOf(dropoff, next, fromDropoff);
      const minutes = lastLeg + exit - step;
      const isLate = earliest + lastLeg > close[dropoff] + MARGIN || ride + lastLeg > longestRide;
      if (isLate && !onRoads) break;

      let cost = pickupCost + costPerDistance * detour + facts[on + DISCOUNT_RATE] * minutes;
      if (cost < list.bound && !isLate) {
        const atDropoff = Math.max(earliest + lastLeg, open[dropoff]);
        const leastRide = Math.max(ride + lastLeg, atDropoff - latestPickup);
        cost += model.discountRate[pickup] * (leastRide - directRide);
        let fits =
          atDropoff + exit <= facts[on + STRIDE + LATEST] + MARGIN &&
          leastRide <= longestRide &&
          (second === first ? minutes + pickupMinutes : minutes) <= facts[on + SPARE_MINUTES] + MARGIN &&
          facts[on + SPARE_STOPS] >= (second === first ? 2 : 1);
        if (fits && tables.durationBinds) {
          const drivingAtDropoff = drivingAtPickup + ride + lastLeg;
          const rest = exit + wholeDrive - facts[on + STRIDE + DRIVING];
          const latestDropoff = Math.min(close[dropoff], facts[on + STRIDE + LATEST] - exit);
          const departure = Math.min(
            facts[at + LATEST_DEPARTURE],
            latestPickup - drivingAtPickup,
            latestDropoff - drivingAtDropoff,
          );
          const home = Math.max(atDropoff + rest, facts[on + STRIDE + EARLIEST_RETURN]);
          fits = Math.max(drivingAtDropoff + rest, home - departure) <= model.maxDuration + MARGIN;
        }
        if (fits && cost < list.bound && cost > list.floor && random.next() >= BLINK)
          list.add(cost, vehicle, first, second);
      }

      if (next === 0 || second - first >= mostStops || facts[on + STRIDE + LOAD] > room) break;
      if (ridesAlone && facts[on + STRIDE + RIDERS] > 0) break;
      earliest = Math.max(earliest + step, open[next]);
      if (earliest > (onRoads ? close[next] : facts[on + STRIDE + LATEST]) + MARGIN) break;
      ride += step;
      latestPickup = Math.min(latestPickup, close[next] - ride);
      previous = next;
    }
  }
}
