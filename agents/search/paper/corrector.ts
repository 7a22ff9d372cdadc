import { oncePer, SLACK, type Model } from '../routing/model.js';
import type { NodeList } from '../routing/node-list.js';
import { retrace } from '../routing/plan.js';
import { Timetable } from '../routing/timetable.js';
import { FITS, Trip } from '../routing/trip.js';
import { Refueller } from './refueller.js';
import type { StationChoice } from './station-choice.js';
import type { Vehicle } from './vehicle.js';

// A request's fate, which only ever rises during one correction.
const AS_LISTED = 0;
const DIRECT = 1;
const UNSERVED = 2;

/**
 * Turns any list of whole requests into a feasible route, deterministically:
 * 1. Of a request's two nodes, the earlier one is the pickup.
 * 2. The list is driven in order. A request that breaks a rule gets its drop-off right behind its pickup;
 *    if that is no help, it is left unserved.
 * 3. Stations are added. A request that then no longer fits, or is served at a loss, is left unserved.
 * 4. The unserved go to the end of the list, where a later move can serve them again.
 */
export class Corrector {
  private readonly plain: Trip;
  private readonly activated: Trip;
  private readonly refueller: Refueller;
  private readonly timetable: Timetable;
  // By request.
  private readonly fate: Uint8Array;
  private readonly isOpen: Uint8Array;
  private readonly listedAt: Int32Array;

  constructor(
    private readonly model: Model,
    stationChoice: StationChoice,
  ) {
    this.plain = new Trip(model);
    this.activated = new Trip(model);
    this.refueller = new Refueller(model, this.plain, this.activated, stationChoice);
    this.timetable = new Timetable(model);
    this.fate = new Uint8Array(model.requests + 1);
    this.isOpen = new Uint8Array(model.requests + 1);
    this.listedAt = new Int32Array(model.requests + 1);
  }

  /** Corrects and activates `list`, which it may change, into the vehicle. */
  correct(list: NodeList, into: Vehicle): void {
    const { model, plain } = this;
    this.putPickupsFirst(list);
    plain.last = 0;
    for (let position = 0; ;) {
      this.drive(list, position);
      plain.markHome();
      const trip = plain.distance[plain.last + 1] > model.range + SLACK ? this.activated : plain;
      let culprit = trip === plain ? FITS : this.refueller.activate();
      if (culprit === FITS && !trip.getsHome) culprit = model.requestOf[plain.node[plain.last]];
      if (culprit === FITS && trip !== plain) trip.markHome();
      if (culprit === FITS && model.ridesOverlap) culprit = this.timetable.fit(trip);
      if (culprit === FITS) {
        into.profit = model.ridesOverlap ? this.timetable.profit : trip.profit;
        if (!model.serveAll) culprit = this.findLoss(trip, into.profit);
      }
      if (culprit === FITS) {
        this.write(list, trip, into);
        return;
      }
      position = this.demote(culprit, UNSERVED);
    }
  }

  /** Takes over a finished route as it is. Correcting it anew might change it. */
  restore(route: readonly number[], unserved: readonly number[], into: Vehicle): void {
    const { model, plain, timetable } = this;
    retrace(model, plain, route);
    into.profit = model.ridesOverlap && timetable.fit(plain) === FITS ? timetable.profit : plain.profit;
    into.setRoute(plain);
    into.unserved = unserved.length;
    into.list.length = 0;
    for (const node of route) if (node > 0) into.list.push(node);
    for (const request of unserved) {
      into.list.push(request);
      into.list.push(request + model.requests);
    }
  }

  private putPickupsFirst({ nodes, length }: NodeList): void {
    const { model, isOpen } = this;
    for (let position = 0; position < length; position++) {
      const request = model.requestOf[nodes[position]];
      isOpen[request] ^= 1;
      if (isOpen[request] === 1) {
        nodes[position] = request;
        this.listedAt[request] = position;
        this.fate[request] = model.isImpossible[request] === 1 ? UNSERVED : AS_LISTED;
      } else {
        nodes[position] = request + model.requests;
      }
    }
  }

  /** Extends the plain trip by the list from `start` on, going back to the pickup of any request at fault. */
  private drive({ nodes, length }: NodeList, start: number): void {
    const { model, plain, fate } = this;
    for (let position = start; position < length;) {
      const node = nodes[position++];
      const request = model.requestOf[node];
      if (fate[request] === UNSERVED || (fate[request] === DIRECT && node !== request)) continue;
      let culprit = plain.append(node);
      if (culprit === node) {
        fate[request] = UNSERVED;
        continue;
      }
      if (culprit === FITS && fate[request] === DIRECT) culprit = plain.append(request + model.requests);
      if (culprit === FITS) continue;
      const wasDirect =
        fate[culprit] === DIRECT || (culprit === request && plain.pickupAt[culprit] === plain.last);
      position = this.demote(culprit, wasDirect ? UNSERVED : DIRECT);
    }
  }

  /** Undoes the plain trip back to before the request's pickup, and returns the position to go on from. */
  private demote(request: number, fate: number): number {
    this.fate[request] = fate;
    this.plain.last = this.plain.pickupAt[request] - 1;
    return this.listedAt[request];
  }

  /** The request whose detour costs the most beyond what it earns, if any does or the route is a loss. */
  private findLoss(trip: Trip, profit: number): number {
    const { model } = this;
    const { node, last } = trip;
    let worst = FITS;
    let worstLoss = profit < -SLACK ? -Infinity : SLACK;
    for (let dropoff = 2; dropoff <= last; dropoff++) {
      const request = model.requestOf[node[dropoff]];
      if (request === 0 || request === node[dropoff]) continue;
      const pickup = trip.pickupAt[request];
      // Most requests pay for all the way from the stop before them to the stop after.
      const whole = model.costPerDistance * (trip.distance[dropoff + 1] - trip.distance[pickup - 1]);
      if (whole - trip.earned[request] <= worstLoss) continue;
      const detour =
        pickup === dropoff - 1
          ? this.detour(trip, pickup, dropoff)
          : this.detour(trip, pickup, pickup) + this.detour(trip, dropoff, dropoff);
      const loss = model.costPerDistance * detour - trip.earned[request];
      if (loss > worstLoss) {
        worst = request;
        worstLoss = loss;
      }
    }
    return worst;
  }

  private detour({ node, distance }: Trip, first: number, last: number): number {
    return (
      distance[last + 1] - distance[first - 1] - this.model.distances.between(node[first - 1], node[last + 1])
    );
  }

  private write({ nodes, length }: NodeList, trip: Trip, into: Vehicle): void {
    const { model, plain } = this;
    into.setRoute(trip);
    const corrected = into.list.reserve(length);
    into.list.assign(plain.node, 1, plain.last + 1);
    for (let position = 0, end = plain.last; end < length; position++) {
      const request = nodes[position];
      if (request > model.requests || this.fate[request] !== UNSERVED) continue;
      corrected[end++] = request;
      corrected[end++] = request + model.requests;
    }
    into.list.length = length;
    into.unserved = (length - plain.last) / 2;
  }
}

const correctorsOf = oncePer<Model, Partial<Record<StationChoice, Corrector>>>(() => ({}));

/** A corrector keeps nothing between calls, so the agents of a thread share one. */
export function correctorOf(model: Model, stationChoice: StationChoice = 'least-detour'): Corrector {
  return (correctorsOf(model)[stationChoice] ??= new Corrector(model, stationChoice));
}
