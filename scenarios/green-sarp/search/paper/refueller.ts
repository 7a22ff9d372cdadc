import { shortestWays } from '../../shortest-ways.js';
import { SLACK, type Model } from '../routing/model.js';
import type { NodeList } from '../routing/node-list.js';
import { Stations } from '../routing/stations.js';
import type { RouteBuilder } from '../routing/route-builder.js';
import { Arrival, Arrivals } from './arrivals.js';
import type { StationChoice } from './station-choice.js';
import { StationChooser } from './station-chooser.js';
import { Stretch } from './stretch.js';

/**
 * Finds the stations for a route that one tank does not last (section 2.2.1). It follows the route as it grows,
 * and keeps for each stop a few ways of getting there, which differ in where they refuelled. So the stop that
 * none of them reaches is the one at fault, and undoing stops costs nothing.
 */
export class Refueller {
  private readonly stations: Stations;
  private readonly chooser: StationChooser;
  private readonly chain: Int32Array;
  /** Up to this distance, the fuel that is left gets a vehicle home from anywhere. */
  private readonly safeDistance: number;
  private readonly reserves: Float64Array;
  /** By stop, where a stretch ends. They hold for `knownNodes` up to `known`, and for the route up to `current`. */
  private readonly arrivals = [new Arrivals()];
  private readonly knownNodes: Int32Array;
  private known = 0;
  private current = 0;
  private readonly atHome = new Arrivals();
  private readonly atStation = new Arrival();
  private readonly stretch: Stretch;
  /** One for each station, and one for a chain of them. */
  private readonly fills: Stretch[];
  private readonly chainFill: Stretch;

  constructor(
    private readonly model: Model,
    private readonly plain: RouteBuilder,
    private readonly choice: StationChoice,
  ) {
    const { distances, range, nodes } = model;
    this.stations = new Stations(model);
    this.chooser = new StationChooser(model, this.stations, choice);
    this.chain = new Int32Array(this.stations.count);
    this.knownNodes = new Int32Array(model.firstStation);
    this.stretch = new Stretch(model);
    this.fills = Array.from(this.chain, (_, index) => new Stretch(model).begin(model.firstStation + index));
    this.chainFill = new Stretch(model);
    this.safeDistance =
      range - model.open.reduce((most, _, node) => Math.max(most, distances.between(node, 0)), 0);
    // On roads, the shortest way to fuel may lead through other stops.
    this.reserves =
      model.onRoads && range < Infinity
        ? shortestWays(nodes, 0, (to, from) => (to === 0 ? this.toFill(from) : distances.between(from, to)))
        : new Float64Array(nodes).fill(NaN);

    const { edited } = this.arrivals[0];
    edited.fuel = range + SLACK;
    edited.earliest = model.open[0];
    edited.latestDeparture = model.close[0];
    this.arrivals[0].offerDraft();
  }

  /** Must be called when the route's stops behind this one are undone. */
  rewind(stop: number): void {
    while (this.current > stop) this.current = this.arrivals[this.current].previous;
  }

  /** Whether the route, if it ended at this stop, would need a station. */
  isNeededAt(stop: number): boolean {
    const { model, plain } = this;
    return (
      plain.distance[stop] > this.safeDistance &&
      plain.distance[stop] + model.distances.between(plain.node[stop], 0) > model.range + SLACK
    );
  }

  /** Whether the vehicle can get to the stop in time, and from there to a station or the depot. */
  reaches(stop: number): boolean {
    return !this.isNeededAt(stop) || this.arrivalsAt(stop).count > 0;
  }

  /** How many ways there are to end the route after this stop. `write` gives them, the best first. */
  waysHome(stop: number): number {
    this.arrivalsAt(stop);
    this.stretch.begin(0);
    this.extend(stop, this.atHome);
    return this.atHome.count;
  }

  /** No way home after this stop adds less to the distance, unless a station is a short cut. */
  leastDetour(stop: number): number {
    return this.choice === 'least-detour' && this.isNeededAt(stop) ? this.arrivalsAt(stop).list[0].cost : 0;
  }

  /** Writes the stops and stations of one of the ways that `waysHome` has just counted. */
  write(stop: number, way: number, into: NodeList): void {
    into.length = 0;
    for (let arrival = this.atHome.list[way], end = stop; arrival.before; arrival = arrival.before) {
      if (arrival.firstStation !== 0) {
        let fills = this.stations.writeChain(arrival.firstStation, arrival.lastStation, this.chain);
        while (fills > 0) into.push(this.chain[--fills]);
      }
      const { previous } = this.arrivals[end];
      while (end > previous) into.push(this.plain.node[end--]);
    }
    into.reverse();
  }

  private arrivalsAt(stop: number): Arrivals {
    const { arrivals, knownNodes, stretch } = this;
    const { node, riders, distance } = this.plain;
    while (this.current < stop) {
      const previous = this.current;
      let end = previous;
      do {
        if (knownNodes[++end] !== node[end] && this.known > previous) this.known = previous;
        knownNodes[end] = node[end];
      } while (riders[end] > 0);
      this.current = end;
      if (end <= this.known) continue;
      stretch.begin(node[previous + 1]);
      for (let at = previous + 2; at <= end; at++) stretch.add(node[at], distance[at] - distance[at - 1]);
      while (arrivals.length <= end) arrivals.push(new Arrivals());
      this.extend(previous, arrivals[end]);
      arrivals[end].previous = previous;
      this.known = end;
    }
    return arrivals[stop];
  }

  /** Drives `stretch` from each arrival at the stop, directly and by a station. */
  private extend(stop: number, into: Arrivals): void {
    const { model, stretch } = this;
    const sources = this.arrivals[stop];
    const from = sources.node;
    const leg = model.distances.between(from, stretch.first);
    const approach = model.service[from] + model.minutesOf(from, stretch.first, leg);
    const onward = stretch.distance + this.reserveAt(stretch.last);
    into.node = stretch.last;
    into.count = 0;
    let mostFuel = 0;
    for (let index = 0; index < sources.count; index++) {
      const source = sources.list[index];
      const { edited } = into;
      if (source.fuel > mostFuel) mostFuel = source.fuel;
      if (source.fuel < leg + onward || !edited.drive(source, approach, stretch)) continue;
      edited.fuel = source.fuel - leg - stretch.distance;
      edited.cost = source.cost;
      edited.before = source;
      edited.firstStation = edited.lastStation = 0;
      // Driving on keeps the order of cost, and seldom makes one beat another.
      into.count++;
    }
    if (sources.count > 0 && this.stations.count > 0)
      this.refuel(sources, into, leg, mostFuel, model.range + SLACK - onward);
  }

  private refuel(
    sources: Arrivals,
    into: Arrivals,
    leg: number,
    mostFuel: number,
    longestLastLeg: number,
  ): void {
    const { distances, range, firstStation } = this.model;
    const from = sources.node;
    const to = this.stretch.first;
    const station = this.chooser.favourite(from, to);
    const there = distances.between(from, station);
    const on = distances.between(station, to);
    const isPossible = there <= mostFuel && on <= longestLastLeg;
    const fits = isPossible && this.offer(sources, into, this.fills[station - firstStation], there, on, leg);
    if (!isPossible) this.offerChosen(sources, into, leg, mostFuel, longestLastLeg);
    // The cheapest arrival may lack the fuel for that station, and yet reach another.
    const { fuel } = sources.list[0];
    if (fuel < there && fuel < mostFuel) this.offerChosen(sources, into, leg, fuel, longestLastLeg);
    // Where it leaves under a quarter of a tank, the one nearest to the next stop may be worth its detour.
    if (longestLastLeg - on < range / 4) {
      const shortest = this.stations.distanceToNearest(to);
      if (shortest < on && shortest <= longestLastLeg)
        this.offerChosen(sources, into, leg, mostFuel, shortest);
    }
    if (fits || !this.stations.differ) return;
    for (const other of this.stations.nearby(from)) {
      if (distances.between(other, to) <= longestLastLeg)
        this.offerFill(sources, into, leg, this.fills[other - firstStation]);
    }
  }

  /** Offers the station that is chosen within these limits, or a chain where no single one will do. */
  private offerChosen(
    sources: Arrivals,
    into: Arrivals,
    leg: number,
    fuel: number,
    longestLastLeg: number,
  ): void {
    const { model, chooser, chain, chainFill } = this;
    const station = chooser.single(sources.node, this.stretch.first, fuel, longestLastLeg);
    if (station !== 0) {
      this.offerFill(sources, into, leg, this.fills[station - model.firstStation]);
      return;
    }
    const length = chooser.chain(sources.node, this.stretch.first, fuel, longestLastLeg, chain);
    if (length === 0) return;
    chainFill.begin(chain[0]);
    for (let index = 1; index < length; index++)
      chainFill.add(chain[index], model.distances.between(chain[index - 1], chain[index]));
    this.offerFill(sources, into, leg, chainFill);
  }

  private offerFill(sources: Arrivals, into: Arrivals, leg: number, fill: Stretch): void {
    const { distances } = this.model;
    const there = distances.between(sources.node, fill.first);
    this.offer(sources, into, fill, there, distances.between(fill.last, this.stretch.first), leg);
  }

  /** Offers the way by a fill, if it leaves more fuel, from the cheapest source that can take it. False if none can. */
  private offer(
    sources: Arrivals,
    into: Arrivals,
    fill: Stretch,
    there: number,
    on: number,
    leg: number,
  ): boolean {
    const { model, atStation, stretch } = this;
    const fuel = model.range + SLACK - on - stretch.distance;
    if (into.count > 0 && into.list[0].fuel >= fuel) return true;
    const toStation = model.service[sources.node] + model.minutesOf(sources.node, fill.first, there);
    const approach = model.service[fill.last] + model.minutesOf(fill.last, stretch.first, on);
    const { edited } = into;
    for (let index = 0; index < sources.count; index++) {
      const source = sources.list[index];
      if (source.fuel < there || !atStation.drive(source, toStation, fill)) continue;
      if (!edited.drive(atStation, approach, stretch)) continue;
      edited.fuel = fuel;
      edited.cost = source.cost + there + fill.distance + (this.choice === 'nearest' ? 0 : on - leg);
      edited.before = source;
      edited.firstStation = fill.first;
      edited.lastStation = fill.last;
      into.offerDraft();
      return true;
    }
    return false;
  }

  /** The least fuel with which a vehicle can go on from a node. */
  private reserveAt(node: number): number {
    if (Number.isNaN(this.reserves[node])) this.reserves[node] = this.toFill(node);
    return this.reserves[node];
  }

  private toFill(node: number): number {
    return Math.min(this.model.distances.between(node, 0), this.stations.distanceToNearest(node));
  }
}
