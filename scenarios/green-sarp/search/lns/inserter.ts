import type { Random } from '../../../../platform/index.js';
import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { appraiserOf, type Appraiser } from './appraiser.js';
import { UNSERVED, type Draft } from './draft.js';
import { scanTour } from './insertion-scan.js';
import { Shortlist } from './shortlist.js';
import { terrainOf, type Terrain } from './terrain.js';
import type { Tour } from './tour.js';

/** With more vehicles than this, only the tours of a request's neighbours are tried first. */
const FEW_VEHICLES = 24;
const NEIGHBOURS_TRIED = 20;
/** How many places get the exact test at first, and how many more if all of those fail it. */
const SHORT_SHORTLIST = 4;
const LONG_SHORTLIST = 24;

/** Puts one request into its cheapest place. */
export class Inserter {
  private readonly terrain: Terrain;
  private readonly appraiser: Appraiser;
  private readonly shortlist = new Shortlist();
  private readonly firstShortlist: number;
  private readonly vehicles = new NodeList();
  private readonly listedIn: Int32Array;
  private listing = 0;
  private lastEmpty = 0;

  constructor(
    private readonly model: Model,
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    this.terrain = terrainOf(model);
    this.appraiser = appraiserOf(model);
    this.firstShortlist = this.terrain.hasRideRules || model.range < Infinity ? SHORT_SHORTLIST : 1;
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
    const { model, terrain, shortlist, random, vehicles } = this;
    shortlist.reset(places, floor, bound);
    for (let index = 0; index < vehicles.length; index++) {
      const vehicle = vehicles.nodes[index];
      scanTour(model, terrain, this.draft.tours[vehicle], vehicle, request, shortlist, random);
    }
  }

  /** Tests the listed places exactly, for as long as one might beat the best so far. */
  private takeBestListed(request: number, mostCost: number): boolean {
    const { draft, shortlist } = this;
    const fare = this.model.fare[request];
    let least = mostCost;
    let best: Tour | undefined;
    let bestVehicle = UNSERVED;
    for (let index = 0; index < shortlist.size && shortlist.cost[index] < least - 1e-9; index++) {
      const vehicle = shortlist.vehicle[index];
      const source = draft.tours[vehicle];
      const trial = draft.borrow();
      trial.copyWith(source, request, shortlist.first[index], shortlist.second[index]);
      if (this.appraiser.appraise(trial, source.profit + fare - least, true)) {
        if (best) draft.giveBack(best);
        best = trial;
        bestVehicle = vehicle;
        least = source.profit + fare - trial.profit;
      } else {
        draft.giveBack(trial);
      }
    }
    if (!best) return false;
    draft.replace(bestVehicle, best);
    draft.vehicleOf[request] = bestVehicle;
    return true;
  }

  private listAllVehicles(): void {
    const { tours } = this.draft;
    this.startList();
    for (let vehicle = 0; vehicle < tours.length; vehicle++)
      if (!tours[vehicle].isEmpty) this.vehicles.push(vehicle);
  }

  private listNearVehicles(request: number): void {
    const { model, draft } = this;
    this.startList();
    // While a solution is first built, every vehicle counts as touched.
    for (let index = 0; index < Math.min(draft.touched.length, FEW_VEHICLES); index++)
      this.list(draft.touched.nodes[index]);
    for (let node = request; node < model.firstStation; node += model.requests) {
      const neighbours = this.terrain.neighbours(node);
      for (let index = 0; index < NEIGHBOURS_TRIED; index++)
        this.list(draft.vehicleOf[model.requestOf[neighbours[index]]]);
    }
  }

  /** Empty vehicles are all alike, so one stands for them. */
  private startList(): void {
    const { tours } = this.draft;
    this.vehicles.length = 0;
    this.listing++;
    for (let tries = 0; tries < tours.length; tries++) {
      if (tours[this.lastEmpty].isEmpty) {
        this.vehicles.push(this.lastEmpty);
        return;
      }
      if (++this.lastEmpty === tours.length) this.lastEmpty = 0;
    }
  }

  private list(vehicle: number): void {
    if (vehicle === UNSERVED || this.listedIn[vehicle] === this.listing || this.draft.tours[vehicle].isEmpty)
      return;
    this.listedIn[vehicle] = this.listing;
    this.vehicles.push(vehicle);
  }
}
