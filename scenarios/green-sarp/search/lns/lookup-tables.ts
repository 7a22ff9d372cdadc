import { oncePer, type Model } from '../routing/model.js';
import { Legs } from './legs.js';
import { RideLimits } from './ride-limits.js';

const NEIGHBOURS = 80;
/** How much a minute of waiting between two stops counts against their closeness, where driving counts 1. */
const WAITING_WEIGHT = 0.2;

/** What ruin and recreate knows of an instance beyond its model: tightened windows and neighbour lists. */
export class LookupTables {
  /** Each window, narrowed by what the other end of its request and the depot imply. */
  readonly open: Float64Array;
  readonly close: Float64Array;
  /** Whether rides have limits or discounts, which the constant-time insertion test can only estimate. */
  readonly hasRideRules: boolean;
  /** Whether ride limits narrow a route's earliest and latest times. A short cut could widen them again. */
  readonly narrowsByRides: boolean;
  /** Whether a route's facts settle all but its fuel. Otherwise it must be driven stop by stop. */
  readonly factsDecide: boolean;
  readonly durationBinds: boolean;
  readonly legs: Legs;

  // Scratch space, which nothing keeps between calls.
  readonly cheapestDropoff: Float64Array;
  readonly pickupAt: Int32Array;
  readonly rides: RideLimits;
  /** The last stamp that a route got. */
  stamps = 0;

  private readonly neighbourLists: (Int32Array | undefined)[];
  private readonly gaps = new Float64Array(NEIGHBOURS);

  constructor(private readonly model: Model) {
    const { requests, service, rideLimit } = model;
    const open = (this.open = model.open.slice());
    const close = (this.close = model.close.slice());
    const legs = (this.legs = new Legs(model));
    const leastMinutes = (from: number, to: number): number =>
      legs.timeShortCut > 0 ? 0 : legs.minutes(from, to, legs.distance(from, to));
    for (let pickup = 1; pickup <= requests; pickup++) {
      const dropoff = pickup + requests;
      const [least, most] = [
        service[pickup] + leastMinutes(pickup, dropoff),
        service[pickup] + rideLimit[pickup],
      ];
      open[pickup] = Math.max(open[pickup], open[dropoff] - most, open[0] + leastMinutes(0, pickup));
      close[dropoff] = Math.min(close[dropoff], close[pickup] + most, close[0] - model.homeward[dropoff]);
      open[dropoff] = Math.max(open[dropoff], open[pickup] + least);
      close[pickup] = Math.min(close[pickup], close[dropoff] - least);
    }
    this.hasRideRules = model.ridesOverlap || model.isPassenger.includes(1);
    this.narrowsByRides = model.ridesOverlap && legs.timeShortCut === 0;
    this.factsDecide =
      !this.hasRideRules ||
      (this.narrowsByRides &&
        (model.pooling || !model.isPassenger.includes(1)) &&
        model.discountRate.every((rate) => rate === 0));
    this.cheapestDropoff = new Float64Array(model.firstStation + 2);
    this.pickupAt = new Int32Array(requests + 1);
    this.rides = new RideLimits(requests);
    this.durationBinds = model.maxDuration < close[0] - open[0];
    this.neighbourLists = new Array<undefined>(model.firstStation).fill(undefined);
  }

  /** The stops that fit best right before or after a stop, starting with itself. */
  neighbours(node: number): Int32Array {
    return (this.neighbourLists[node] ??= this.findNeighbours(node));
  }

  private findNeighbours(node: number): Int32Array {
    const { gaps, model } = this;
    const nearest = new Int32Array(Math.min(NEIGHBOURS, 2 * model.requests));
    const last = nearest.length - 1;
    gaps.fill(Infinity);
    for (let other = 1; other < model.firstStation; other++) {
      const minutes = model.minutesBetween(node, other);
      if (minutes >= gaps[last]) continue;
      const gap =
        other === node
          ? -1
          : minutes + Math.min(this.misfit(node, other, minutes), this.misfit(other, node, minutes));
      if (gap >= gaps[last]) continue;
      let index = last;
      for (; index > 0 && gaps[index - 1] > gap; index--) {
        gaps[index] = gaps[index - 1];
        nearest[index] = nearest[index - 1];
      }
      gaps[index] = gap;
      nearest[index] = other;
    }
    return nearest;
  }

  /** The waiting or lateness of going from one stop straight to another (Vidal et al. 2013). */
  private misfit(from: number, to: number, minutes: number): number {
    const way = this.model.service[from] + minutes;
    return (
      WAITING_WEIGHT * Math.max(0, this.open[to] - way - this.close[from]) +
      Math.max(0, this.open[from] + way - this.close[to])
    );
  }
}

export const tablesOf = oncePer((model: Model) => new LookupTables(model));
