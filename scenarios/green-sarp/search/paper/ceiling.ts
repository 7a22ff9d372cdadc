import { oncePer } from '../../once-per.js';
import { mostStops, type Model } from '../routing/model.js';
import type { NodeList } from '../routing/node-list.js';

/** Far more than rounding can add up to, for each unit of what is summed. */
const ROUNDING = 1e-8;
const LEAST_MARGIN = 1e-6;
/** A ride is tried behind this many earlier ones. Any before those is taken to lead straight to it. */
const LOOK_BACK = 32;

/**
 * A score that no correction of a list can beat. Without pooling, the passengers ride one after another in the list's
 * order, so it takes the best chain of direct rides in which each can follow the one before in time. Stations and other
 * stops can only add distance and delay. Every other request counts with its whole fare, and on roads all do, since a
 * detour may be a short cut there.
 */
export class Ceiling {
  // By request.
  /** The most that serving it adds to the score. */
  readonly gain: Float64Array;
  private readonly isChained: Uint8Array;
  private readonly latestPickup: Float64Array;
  private readonly earliestDeparture: Float64Array;
  private readonly costFromDepot: Float64Array;
  private readonly costToDepot: Float64Array;
  private readonly margin: number;
  // By ride of the list: its request, the best chain that ends with it, and the best that ends with it or earlier.
  private readonly rides: Int32Array;
  private readonly endingWith: Float64Array;
  private readonly endingBy: Float64Array;

  constructor(private readonly model: Model) {
    const { requests: n, open, close, service, distances, costPerDistance, onRoads } = model;
    const byRequest = (value: (request: number) => number): Float64Array =>
      model.fare.map((_, request) => value(request));
    const { minutes, distance } = beyondAnyRoute(model);
    const grace = LEAST_MARGIN + ROUNDING * minutes;
    this.isChained = model.pooling || onRoads ? new Uint8Array(n + 1) : model.isPassenger;
    this.gain = byRequest((request) => {
      const negativeDiscount =
        model.discountRate[request] * (grace + (onRoads ? model.directTime[request] : 0));
      const driven = this.isChained[request] * distances.between(request, request + n);
      return model.fare[request] + model.unservedPenalty + negativeDiscount - costPerDistance * driven;
    });
    const ride = byRequest((request) => service[request] + model.directTime[request]);
    this.latestPickup = byRequest(
      (request) => Math.min(close[request], close[request + n] - ride[request]) + grace,
    );
    this.earliestDeparture = byRequest(
      (request) => Math.max(open[request] + ride[request], open[request + n]) + service[request + n],
    );
    this.costFromDepot = byRequest((request) => costPerDistance * distances.between(0, request));
    this.costToDepot = byRequest((request) => costPerDistance * distances.between(request + n, 0));
    const money = this.gain.reduce((sum, gain) => sum + Math.abs(gain), costPerDistance * distance);
    this.margin = LEAST_MARGIN + ROUNDING * money;
    this.rides = new Int32Array(n);
    this.endingWith = new Float64Array(n);
    this.endingBy = new Float64Array(n);
  }

  /** For a list with these pickups, if no request is served whose `fate` is `lost`. */
  of({ nodes, length }: NodeList, fate: Uint8Array, lost: number): number {
    let unchained = 0;
    let count = 0;
    for (let index = 0; index < length; index++) {
      const request = nodes[index];
      if (fate[request] === lost) continue;
      if (this.isChained[request] === 1) this.rides[count++] = request;
      else unchained += this.gain[request];
    }
    return this.bestChain(count) + unchained + this.margin - this.model.unservedPenalty * length;
  }

  /** The most that some of the first `rides` earn, from the depot and back. */
  private bestChain(count: number): number {
    const { rides, endingWith, endingBy, earliestDeparture } = this;
    const { requests: n, distances, costPerDistance, pace } = this.model;
    let bestRound = 0;
    let bestSoFar = -Infinity;
    for (let ride = 0; ride < count; ride++) {
      const request = rides[ride];
      const latest = this.latestPickup[request];
      let best = -this.costFromDepot[request];
      for (let earlier = ride - 1; earlier >= 0 && endingBy[earlier] > best; earlier--) {
        if (ride - earlier > LOOK_BACK) {
          best = endingBy[earlier];
          break;
        }
        const departure = earliestDeparture[rides[earlier]];
        if (departure > latest) continue;
        const leg = distances.between(rides[earlier] + n, request);
        const chain = endingWith[earlier] - costPerDistance * leg;
        if (chain > best && departure + leg * pace <= latest) best = chain;
      }
      best += this.gain[request];
      if (best > bestSoFar) bestSoFar = best;
      endingWith[ride] = best;
      endingBy[ride] = bestSoFar;
      const round = best - this.costToDepot[request];
      if (round > bestRound) bestRound = round;
    }
    return bestRound;
  }
}

/** No route has a larger time or distance in it. */
function beyondAnyRoute(model: Model): { minutes: number; distance: number } {
  const { longestLeg, slowestLeg } = model.boundsOnLegs();
  const slowestStep = slowestLeg + model.service.reduce((longest, minutes) => Math.max(longest, minutes));
  const latestOpening = model.open.reduce((latest, open) => Math.max(latest, Math.abs(open)), 0);
  return { minutes: latestOpening + mostStops(model) * slowestStep, distance: mostStops(model) * longestLeg };
}

export const ceilingOf = oncePer((model: Model) => new Ceiling(model));
