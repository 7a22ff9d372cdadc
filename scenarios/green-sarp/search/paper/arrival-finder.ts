import { shortestWays } from '../../shortest-ways.js';
import { SLACK, type Model } from '../routing/model.js';
import { Stations } from '../routing/stations.js';
import { AT_STATION, DRAFT, STRIDE, type Arrivals } from './arrivals.js';
import { RouteTree } from './route-tree.js';
import type { StationChoice } from './station-choice.js';
import { StationChooser } from './station-chooser.js';
import { Stretch } from './stretch.js';

/** Works out the ways of getting from one stop to the end of the next stretch, directly and by a station. */
export class ArrivalFinder {
  readonly tree: RouteTree;
  readonly stations: Stations;
  /** The one that `extend` drives. */
  readonly stretch: Stretch;
  /** Up to this distance, the fuel that is left gets a vehicle home from anywhere. */
  readonly safeDistance: number;
  /** Whether a refuel costs its detour, or else the drive to its station. */
  readonly countsDetours: boolean;
  private readonly arrivals: Arrivals;
  private readonly chooser: StationChooser;
  private readonly chain: Int32Array;
  private readonly reserves: Float64Array;
  /** One for each station, and one for a chain of them. */
  private readonly fills: Stretch[];
  private readonly chainFill: Stretch;

  // Of the current call to `extend`: the stop's node and its arrivals, and the leg from there to the stretch.
  private from = 0;
  private firstSource = 0;
  private endOfSources = 0;
  private leg = NaN;
  private mostFuel = NaN;
  /** The longest way from a station to the stretch that leaves enough fuel. */
  private longestLastLeg = NaN;

  constructor(
    private readonly model: Model,
    choice: StationChoice,
  ) {
    const { distances, range, nodes } = model;
    this.tree = new RouteTree(model);
    this.arrivals = this.tree.arrivals;
    this.stations = new Stations(model);
    this.chooser = new StationChooser(model, this.stations, choice);
    this.countsDetours = choice === 'least-detour';
    this.chain = new Int32Array(this.stations.count);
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
  }

  /** Drives `stretch` from each arrival of a branch. What comes of it are the tree's newest arrivals. */
  extend(branch: number): void {
    const { model, stretch, tree, arrivals } = this;
    const from = (this.from = tree.node(branch));
    const first = (this.firstSource = tree.firstArrival(branch));
    const end = (this.endOfSources = tree.endOfArrivals(branch));
    const leg = (this.leg = model.distances.between(from, stretch.first));
    const approach = model.service[from] + model.minutesOf(from, stretch.first, leg);
    const onward = stretch.distance + this.reserveAt(stretch.last);
    let next = (arrivals.first = arrivals.end);
    let mostFuel = 0;
    for (let source = first; source < end; source += STRIDE) {
      const fuel = arrivals.fuel(source);
      if (fuel > mostFuel) mostFuel = fuel;
      if (fuel < leg + onward || !arrivals.drive(next, source, approach, stretch)) continue;
      // Driving on keeps the order of cost, and seldom makes one beat another.
      arrivals.describe(next, source, arrivals.cost(source), fuel - leg - stretch.distance, 0, 0);
      next += STRIDE;
    }
    arrivals.end = next;
    this.mostFuel = mostFuel;
    this.longestLastLeg = model.range + SLACK - onward;
    if (first < end && this.stations.count > 0) this.refuel();
  }

  private refuel(): void {
    const { from, mostFuel, longestLastLeg } = this;
    const { distances, range } = this.model;
    const to = this.stretch.first;
    const station = this.chooser.favourite(from, to);
    const there = distances.between(from, station);
    const on = distances.between(station, to);
    const isPossible = there <= mostFuel && on <= longestLastLeg;
    const fits = isPossible && this.offer(this.fillAt(station));
    if (!isPossible) this.offerChosen(mostFuel, longestLastLeg);
    // The cheapest arrival may lack the fuel for that station, and yet reach another.
    const fuel = this.arrivals.fuel(this.firstSource);
    if (fuel < there && fuel < mostFuel) this.offerChosen(fuel, longestLastLeg);
    // Where it leaves under a quarter of a tank, the one nearest to the next stop may be worth its detour.
    if (longestLastLeg - on < range / 4) {
      const shortest = this.stations.distanceToNearest(to);
      if (shortest < on && shortest <= longestLastLeg) this.offerChosen(mostFuel, shortest);
    }
    if (fits || !this.stations.differ) return;
    for (const other of this.stations.nearby(from))
      if (distances.between(other, to) <= longestLastLeg) this.offer(this.fillAt(other));
  }

  /** Offers the station that is chosen within these limits, or a chain where no single one will do. */
  private offerChosen(fuel: number, longestLastLeg: number): void {
    const { model, chooser, chain, chainFill, from } = this;
    const station = chooser.single(from, this.stretch.first, fuel, longestLastLeg);
    if (station !== 0) {
      this.offer(this.fillAt(station));
      return;
    }
    const length = chooser.chain(from, this.stretch.first, fuel, longestLastLeg, chain);
    if (length === 0) return;
    chainFill.begin(chain[0]);
    for (let index = 1; index < length; index++)
      chainFill.add(chain[index], model.distances.between(chain[index - 1], chain[index]));
    this.offer(chainFill);
  }

  /** Offers the way by a fill, if it leaves more fuel, from the cheapest source that can take it. False if none can. */
  private offer(fill: Stretch): boolean {
    const { model, arrivals, stretch, from } = this;
    const on = model.distances.between(fill.last, stretch.first);
    const fuel = model.range + SLACK - on - stretch.distance;
    if (arrivals.first < arrivals.end && arrivals.fuel(arrivals.first) >= fuel) return true;
    const there = model.distances.between(from, fill.first);
    const toStation = model.service[from] + model.minutesOf(from, fill.first, there);
    const approach = model.service[fill.last] + model.minutesOf(fill.last, stretch.first, on);
    for (let source = this.firstSource; source < this.endOfSources; source += STRIDE) {
      if (arrivals.fuel(source) < there || !arrivals.drive(AT_STATION, source, toStation, fill)) continue;
      if (!arrivals.drive(DRAFT, AT_STATION, approach, stretch)) continue;
      const cost = arrivals.cost(source) + there + fill.distance + (this.countsDetours ? on - this.leg : 0);
      arrivals.describe(DRAFT, source, cost, fuel, fill.first, fill.last);
      arrivals.offerDraft();
      return true;
    }
    return false;
  }

  private fillAt(station: number): Stretch {
    return this.fills[station - this.model.firstStation];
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
