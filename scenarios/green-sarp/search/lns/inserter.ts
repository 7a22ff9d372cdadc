import type { Random } from '../../../../platform/index.js';
import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { appraiserOf, type Appraiser } from './appraiser.js';
import { UNSERVED, type EditableSolution } from './editable-solution.js';
import { scanRoute } from './insertion-scan.js';
import { Shortlist } from './shortlist.js';
import { tablesOf, type LookupTables } from './lookup-tables.js';
import type { SummarisedRoute } from './summarised-route.js';

/** With more vehicles than this, only the routes of a request's neighbours are tried first. */
const FEW_VEHICLES = 24;
const NEIGHBOURS_TRIED = 20;
/** How many places get the exact test at first, and how many more if all of those fail it. */
const SHORT_SHORTLIST = 4;
const LONG_SHORTLIST = 24;

/** Puts one request into its cheapest place. */
export class Inserter {
  private readonly tables: LookupTables;
  private readonly appraiser: Appraiser;
  private readonly shortlist = new Shortlist();
  private readonly firstShortlist: number;
  private readonly vehicles = new NodeList();
  private readonly listedIn: Int32Array;
  private listing = 0;
  private lastEmpty = 0;

  constructor(
    private readonly model: Model,
    private readonly edited: EditableSolution,
    private readonly random: Random,
  ) {
    this.tables = tablesOf(model);
    this.appraiser = appraiserOf(model);
    this.firstShortlist = this.tables.hasRideRules || model.range < Infinity ? SHORT_SHORTLIST : 1;
    this.listedIn = new Int32Array(model.vehicles);
  }

  /** False if it found no place that costs less than `mostCost`, the request's fare aside. */
  insert(request: number, mostCost: number): boolean {
    if (this.model.vehicles > FEW_VEHICLES) {
      this.listNearVehicles(request);
      if (this.insertIntoListed(request, mostCost)) return true;
      if (!this.model.serveAll) return false;
    }
    this.listAllVehicles();
    return this.insertIntoListed(request, mostCost);
  }

  private insertIntoListed(request: number, mostCost: number): boolean {
    const { shortlist } = this;
    this.scan(request, this.firstShortlist, -Infinity, mostCost);
    if (this.takeBestListed(request, mostCost)) return true;
    if (!shortlist.isFull) return false;
    this.scan(request, LONG_SHORTLIST, shortlist.bound - 1e-9, mostCost);
    return this.takeBestListed(request, mostCost);
  }

  private scan(request: number, places: number, floor: number, bound: number): void {
    const { model, tables, shortlist, random, vehicles } = this;
    shortlist.reset(places, floor, bound);
    for (let index = 0; index < vehicles.length; index++) {
      const vehicle = vehicles.nodes[index];
      scanRoute(model, tables, this.edited.routes[vehicle], vehicle, request, shortlist, random);
    }
  }

  /** Tests the listed places exactly, for as long as one might beat the best so far. */
  private takeBestListed(request: number, mostCost: number): boolean {
    const { edited, shortlist } = this;
    const fare = this.model.fare[request];
    let least = mostCost;
    let best: SummarisedRoute | undefined;
    let bestVehicle = UNSERVED;
    for (let index = 0; index < shortlist.size && shortlist.cost[index] < least - 1e-9; index++) {
      const vehicle = shortlist.vehicle[index];
      const source = edited.routes[vehicle];
      const trial = edited.borrow();
      trial.copyWith(source, request, shortlist.first[index], shortlist.second[index]);
      if (this.appraiser.appraise(trial, source.profit + fare - least, true)) {
        if (best) edited.giveBack(best);
        best = trial;
        bestVehicle = vehicle;
        least = source.profit + fare - trial.profit;
      } else {
        edited.giveBack(trial);
      }
    }
    if (!best) return false;
    edited.replace(bestVehicle, best);
    edited.vehicleOf[request] = bestVehicle;
    return true;
  }

  private listAllVehicles(): void {
    const { routes } = this.edited;
    this.startList();
    for (let vehicle = 0; vehicle < routes.length; vehicle++)
      if (!routes[vehicle].isEmpty) this.vehicles.push(vehicle);
  }

  private listNearVehicles(request: number): void {
    const { model, edited } = this;
    this.startList();
    // While a solution is first built, every vehicle counts as touched.
    for (let index = 0; index < Math.min(edited.touched.length, FEW_VEHICLES); index++)
      this.list(edited.touched.nodes[index]);
    for (let node = request; node < model.firstStation; node += model.requests) {
      const neighbours = this.tables.neighbours(node);
      for (let index = 0; index < NEIGHBOURS_TRIED; index++)
        this.list(edited.vehicleOf[model.requestOf[neighbours[index]]]);
    }
  }

  /** Empty vehicles are all alike, so one stands for them. */
  private startList(): void {
    const { routes } = this.edited;
    this.vehicles.length = 0;
    this.listing++;
    for (let tries = 0; tries < routes.length; tries++) {
      if (routes[this.lastEmpty].isEmpty) {
        this.vehicles.push(this.lastEmpty);
        return;
      }
      if (++this.lastEmpty === routes.length) this.lastEmpty = 0;
    }
  }

  private list(vehicle: number): void {
    if (
      vehicle === UNSERVED ||
      this.listedIn[vehicle] === this.listing ||
      this.edited.routes[vehicle].isEmpty
    )
      return;
    this.listedIn[vehicle] = this.listing;
    this.vehicles.push(vehicle);
  }
}
