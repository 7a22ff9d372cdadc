import { oncePer, SLACK, type Model } from '../routing/model.js';
import { Timetable } from '../routing/timetable.js';
import { FITS, Trip } from '../routing/trip.js';
import { StationLabelling } from './station-labelling.js';
import { terrainOf, type Terrain } from './terrain.js';
import type { Tour } from './tour.js';

/** The exact test of a tour, for the few that the constant-time test lets through. */
export class Appraiser {
  private readonly terrain: Terrain;
  private readonly trip: Trip;
  private readonly timetable: Timetable;
  private readonly labelling: StationLabelling;
  private readonly pickupAt: Int32Array;

  constructor(private readonly model: Model) {
    this.terrain = terrainOf(model);
    this.trip = new Trip(model);
    this.timetable = new Timetable(model);
    this.labelling = new StationLabelling(model, this.terrain);
    this.pickupAt = new Int32Array(model.requests + 1);
  }

  /**
   * Gives the tour its profit, stations and summaries. False if it breaks a rule or earns no more than `toBeat`.
   * With `scanned`, its windows, load and duration are known to hold, except on roads, where even
   * removing a stop can make the rest late.
   */
  appraise(tour: Tour, toBeat: number, scanned: boolean): boolean {
    const { model } = this;
    const { nodes, length } = tour.stops;
    const needsTrip = this.terrain.hasRideRules || model.onRoads || !scanned;
    if (needsTrip && !(this.drive(tour, nodes, 1, length - 1) && tour.profit > toBeat)) return false;
    tour.summarise(this.pickupAt);
    if (!needsTrip) {
      let profit = -model.costPerDistance * tour.distance;
      for (let stop = 1; stop < length - 1; stop++)
        if (nodes[stop] <= model.requests) profit += model.fare[nodes[stop]];
      tour.profit = profit;
    }
    tour.fuelled.length = tour.stationDetour = 0;
    return (tour.distance <= model.range + SLACK || this.refuel(tour, toBeat)) && tour.profit > toBeat;
  }

  /** Takes a finished route, with its stations placed anew unless its own earn more. False if it breaks a rule. */
  restore(tour: Tour, route: readonly number[]): boolean {
    const { model } = this;
    const given = Int32Array.from(
      route.filter((node) => node !== 0),
      (node) => model.privateNode(node),
    );
    const stops = Int32Array.of(0, ...route.filter((node) => node > 0), 0);
    tour.stops.assign(stops, 0, stops.length);
    const hasStations = given.length > stops.length - 2;
    const asGiven = hasStations && this.drive(tour, given, 0, given.length) ? tour.profit : -Infinity;
    if (this.appraise(tour, asGiven - SLACK, false)) return true;
    if (asGiven === -Infinity) return false;
    this.drive(tour, given, 0, given.length);
    tour.summarise(this.pickupAt);
    tour.fuelled.assign(given, 0, given.length);
    tour.stationDetour = this.trip.totalDistance - tour.distance;
    return true;
  }

  private refuel(tour: Tour, toBeat: number): boolean {
    const placements = this.labelling.place(tour, (tour.profit - toBeat) / this.model.costPerDistance);
    // Labels know nothing of overlapping ride limits, so a longer placement may have to stand in.
    for (let placement = 0; placement < placements; placement++) {
      this.labelling.write(tour, placement, tour.fuelled);
      if (!this.drive(tour, tour.fuelled.nodes, 0, tour.fuelled.length)) continue;
      tour.stationDetour = this.trip.totalDistance - tour.distance;
      return true;
    }
    return false;
  }

  private drive(tour: Tour, nodes: Int32Array, from: number, to: number): boolean {
    const { trip, timetable } = this;
    trip.last = 0;
    for (let stop = from; stop < to; stop++) if (trip.append(nodes[stop]) !== FITS) return false;
    if (!trip.getsHome || (this.model.ridesOverlap && timetable.fit(trip) !== FITS)) return false;
    tour.profit = this.model.ridesOverlap ? timetable.profit : trip.profit;
    return true;
  }
}

/** An appraiser keeps nothing between calls, so the agents of a thread share one. */
export const appraiserOf = oncePer((model: Model) => new Appraiser(model));
