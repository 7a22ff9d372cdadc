import { SLACK, type Model } from '../routing/model.js';
import type { Stretch } from './stretch.js';

/** How many ways of getting to a stop are kept. It bounds the work for each stop. */
export const MOST_ARRIVALS = 4;

// An arrival is one way of getting to a place. Its numbers lie side by side, and it goes by the index of the first.
/** What its refuels count against it, as a distance. */
const COST = 0;
/** How far it can still drive. */
const FUEL = 1;
// Its times are those of a RouteBuilder.
const EARLIEST = 2;
const DRIVING = 3;
const LATEST_DEPARTURE = 4;
/** The arrival that it goes on from. */
const BEFORE = 5;
/** The ends of the chain of stations since then: the same for a single station, and 0 for none. */
const FIRST_STATION = 6;
const LAST_STATION = 7;
/** From one arrival to the next. */
export const STRIDE = 8;

/** Room for an arrival at a station, and for one that is yet to be offered. */
export const AT_STATION = 0;
export const DRAFT = STRIDE;
/** The arrival at the depot, before the first stop. */
export const DEPARTURE = 2 * STRIDE;

/**
 * The arrivals at many stops. Those at one stop follow each other, the cheapest first, and none beats another in
 * cost, fuel and time. Only the newest stop's can change: they lie from `first` to before `end`.
 */
export class Arrivals {
  first = DEPARTURE;
  end = DEPARTURE + STRIDE;
  private readonly values: Float64Array;

  constructor(model: Model, stops: number) {
    this.values = new Float64Array(this.end + (stops * MOST_ARRIVALS + 1) * STRIDE);
    this.values[DEPARTURE + FUEL] = model.range + SLACK;
    this.values[DEPARTURE + EARLIEST] = model.open[0];
    this.values[DEPARTURE + LATEST_DEPARTURE] = model.close[0];
  }

  clear(): void {
    this.first = DEPARTURE;
    this.end = DEPARTURE + STRIDE;
  }

  cost(arrival: number): number {
    return this.values[arrival + COST];
  }

  fuel(arrival: number): number {
    return this.values[arrival + FUEL];
  }

  before(arrival: number): number {
    return this.values[arrival + BEFORE] | 0;
  }

  firstStation(arrival: number): number {
    return this.values[arrival + FIRST_STATION] | 0;
  }

  lastStation(arrival: number): number {
    return this.values[arrival + LAST_STATION] | 0;
  }

  /** Gives an arrival the times of `source` after an approach of some minutes and a stretch. False if that is too late. */
  drive(arrival: number, source: number, approach: number, stretch: Stretch): boolean {
    const { values } = this;
    const start = values[source + EARLIEST] + approach;
    if (start > stretch.latestStart + SLACK) return false;
    const driven = values[source + DRIVING];
    const lastChance = stretch.latestStart - driven - approach;
    const soFar = values[source + LATEST_DEPARTURE];
    const end = start + stretch.minutes;
    const earliest = (values[arrival + EARLIEST] = end > stretch.earliestEnd ? end : stretch.earliestEnd);
    const latestDeparture = (values[arrival + LATEST_DEPARTURE] = lastChance < soFar ? lastChance : soFar);
    const driving = (values[arrival + DRIVING] = driven + approach + stretch.minutes);
    return (
      earliest <= stretch.latestEnd &&
      driving <= stretch.longestShift &&
      earliest - latestDeparture <= stretch.longestShift
    );
  }

  /** Sets all but its times. */
  describe(
    arrival: number,
    before: number,
    cost: number,
    fuel: number,
    firstStation: number,
    lastStation: number,
  ): void {
    const { values } = this;
    values[arrival + COST] = cost;
    values[arrival + FUEL] = fuel;
    values[arrival + BEFORE] = before;
    values[arrival + FIRST_STATION] = firstStation;
    values[arrival + LAST_STATION] = lastStation;
  }

  /** Adds the draft to the newest stop's arrivals, unless one of them beats it, and drops those that it beats. */
  offerDraft(): void {
    const { values, first, end } = this;
    let place = first;
    for (; place < end && values[place + COST] <= values[DRAFT + COST]; place += STRIDE)
      if (this.isAsGood(place, DRAFT)) return;
    let kept = place;
    for (let other = place; other < end; other += STRIDE) {
      if (this.isAsGood(DRAFT, other)) continue;
      if (kept < other) this.copy(other, kept);
      kept += STRIDE;
    }
    for (let other = kept; other > place; other -= STRIDE) this.copy(other - STRIDE, other);
    this.copy(DRAFT, place);
    this.end = kept + STRIDE;
    if (this.end - first > MOST_ARRIVALS * STRIDE) this.dropOne();
  }

  /** Whether it has as much fuel as the other, and can keep every window and shift that the other can. */
  private isAsGood(arrival: number, other: number): boolean {
    const { values } = this;
    return (
      values[arrival + FUEL] >= values[other + FUEL] &&
      values[arrival + EARLIEST] <= values[other + EARLIEST] &&
      values[arrival + LATEST_DEPARTURE] >= values[other + LATEST_DEPARTURE] &&
      (values[arrival + DRIVING] <= values[other + DRIVING] ||
        values[other + LATEST_DEPARTURE] + values[arrival + DRIVING] <= values[other + EARLIEST])
    );
  }

  /** Drops the dearest, or the one before it if the dearest has the most fuel. */
  private dropOne(): void {
    const dearest = (this.end -= STRIDE);
    for (let other = this.first; other < dearest; other += STRIDE)
      if (this.fuel(other) >= this.fuel(dearest)) return;
    this.copy(dearest, dearest - STRIDE);
  }

  private copy(from: number, to: number): void {
    const { values } = this;
    for (let field = 0; field < STRIDE; field++) values[to + field] = values[from + field];
  }
}
