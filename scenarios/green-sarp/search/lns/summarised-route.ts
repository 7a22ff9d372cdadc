import { SLACK, type Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import type { LookupTables } from './lookup-tables.js';

// What a route knows of each stop, side by side in memory because the insertion scan reads them together.
/** The earliest and latest start of service. */
export const EARLIEST = 0;
export const LATEST = 1;
/** The distance to the next stop, and the load on the way there. */
export const LEG = 2;
export const LOAD = 3;
/** Minutes from the departure, without waiting. */
export const DRIVING = 4;
/** The latest departure that the windows up to here allow, and the earliest return that those from here allow. */
export const LATEST_DEPARTURE = 5;
export const EARLIEST_RETURN = 6;
/** Of the rides on the way to the next stop: their passengers, the minutes and stops they can spare, a minute's discount. */
export const RIDERS = 7;
export const SPARE_MINUTES = 8;
export const SPARE_STOPS = 9;
export const DISCOUNT_RATE = 10;
export const STRIDE = 11;

/** One vehicle's stops, with the summaries that test an insertion in constant time. Stations are kept apart. */
export class SummarisedRoute {
  /** With the depot at both ends, and no stations. */
  readonly stops = new NodeList();
  /** The stops between the depots with the stations, or empty if it does not refuel. */
  readonly fuelled = new NodeList();
  facts = new Float64Array(16 * STRIDE);
  /** Without stations. */
  distance = 0;
  /** What going by the stations adds to that. */
  stationDetour = 0;
  profit = 0;

  constructor(
    private readonly model: Model,
    private readonly tables: LookupTables,
  ) {
    this.stops.push(0);
    this.stops.push(0);
  }

  get isEmpty(): boolean {
    return this.stops.length === 2;
  }

  timeAt(stop: number): number {
    return this.facts[stop * STRIDE + EARLIEST];
  }

  /** The first stop that is not before `time`, or else the last. The route must have one. */
  stopAt(time: number): number {
    let stop = 1;
    while (stop < this.stops.length - 2 && this.timeAt(stop) < time) stop++;
    return stop;
  }

  /** Becomes `source` with a request's pickup behind stop `first`, and its drop-off behind stop `second`. */
  copyWith(source: SummarisedRoute, request: number, first: number, second: number): void {
    const { nodes, length } = source.stops;
    const into = this.stops.reserve(length + 2);
    for (let from = 0, to = 0; from < length; from++) {
      into[to++] = nodes[from];
      if (from === first) into[to++] = request;
      if (from === second) into[to++] = request + this.model.requests;
    }
    this.stops.length = length + 2;
  }

  /** Works out the facts anew. `pickupAt` is scratch space, by request. */
  summarise(pickupAt: Int32Array): void {
    const { nodes, length } = this.stops;
    if (this.facts.length < length * STRIDE) this.facts = new Float64Array(2 * length * STRIDE);
    const { facts, model } = this;
    const { distances, service, loadChange } = model;
    const { open, close } = this.tables;
    let earliest = open[0];
    let latestDeparture = close[0];
    let driving = 0;
    let load = 0;
    let distance = 0;
    for (let stop = 0, at = 0; stop < length; stop++, at += STRIDE) {
      const node = nodes[stop];
      const leg = stop + 1 < length ? distances.between(node, nodes[stop + 1]) : 0;
      const minutes = stop + 1 < length ? model.minutesOf(node, nodes[stop + 1], leg) : 0;
      if (open[node] > earliest) earliest = open[node];
      if (close[node] - driving < latestDeparture) latestDeparture = close[node] - driving;
      facts[at + EARLIEST] = earliest;
      facts[at + LEG] = leg;
      facts[at + LOAD] = load += loadChange[node];
      facts[at + DRIVING] = driving;
      facts[at + LATEST_DEPARTURE] = latestDeparture;
      facts[at + RIDERS] = facts[at + DISCOUNT_RATE] = 0;
      facts[at + SPARE_MINUTES] = facts[at + SPARE_STOPS] = Infinity;
      earliest += service[node] + minutes;
      driving += service[node] + minutes;
      distance += leg;
    }
    this.distance = distance;

    let latest = Infinity;
    let earliestReturn = -Infinity;
    for (let stop = length - 1, at = stop * STRIDE; stop >= 0; stop--, at -= STRIDE) {
      const node = nodes[stop];
      const toEnd = driving - facts[at + DRIVING];
      if (close[node] + toEnd < latest) latest = close[node] + toEnd;
      if (open[node] + toEnd > earliestReturn) earliestReturn = open[node] + toEnd;
      facts[at + LATEST] = latest - toEnd;
      facts[at + EARLIEST_RETURN] = earliestReturn;
    }
    if (this.tables.hasRideRules) this.summariseRides(pickupAt);
  }

  private summariseRides(pickupAt: Int32Array): void {
    const { facts, model } = this;
    const { nodes, length } = this.stops;
    for (let stop = 1; stop < length - 1; stop++) {
      const request = nodes[stop] - model.requests;
      if (request <= 0) {
        pickupAt[nodes[stop]] = stop;
        continue;
      }
      const isPassenger = model.isPassenger[request];
      if (isPassenger === 0 && model.rideLimit[request] === Infinity) continue;
      const from = pickupAt[request] * STRIDE;
      const to = stop * STRIDE;
      const driving = facts[to + DRIVING] - facts[from + DRIVING];
      const spareMinutes = model.rideLimit[request] + model.service[request] - driving;
      const spareStops =
        isPassenger === 1 ? model.maxStopsPerRide - (stop - pickupAt[request] - 1) : Infinity;
      // A ride that must wait anyway may take a detour for nothing.
      const waits = facts[to + EARLIEST] - facts[from + LATEST] > driving + SLACK;
      for (let at = from; at < to; at += STRIDE) {
        facts[at + RIDERS] += isPassenger;
        if (spareMinutes < facts[at + SPARE_MINUTES]) facts[at + SPARE_MINUTES] = spareMinutes;
        if (spareStops < facts[at + SPARE_STOPS]) facts[at + SPARE_STOPS] = spareStops;
        if (!waits) facts[at + DISCOUNT_RATE] += model.discountRate[request];
      }
    }
  }
}
