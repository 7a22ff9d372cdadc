import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { appraiserOf } from './appraiser.js';
import { tablesOf } from './lookup-tables.js';
import { SummarisedRoute } from './summarised-route.js';

export const UNSERVED = -1;

/** A solution that can be changed and then kept or undone, at a cost that depends on the change alone. */
export class EditableSolution {
  readonly routes: SummarisedRoute[];
  /** By request. */
  readonly vehicleOf: Int32Array;
  /** The requests that are not served but might be. */
  readonly waiting = new NodeList();
  /** The vehicles whose routes have changed since the last `keep` or `undo`. */
  readonly touched = new NodeList();
  readonly waitingBefore = new NodeList();
  private readonly originals: (SummarisedRoute | undefined)[];
  private readonly spares: SummarisedRoute[] = [];

  constructor(private readonly model: Model) {
    this.routes = Array.from({ length: model.vehicles }, () => {
      const route = this.borrow();
      appraiserOf(model).appraise(route, -Infinity, false);
      return route;
    });
    this.originals = new Array<undefined>(model.vehicles).fill(undefined);
    this.vehicleOf = new Int32Array(model.requests + 1).fill(UNSERVED);
    for (let request = 1; request <= model.requests; request++)
      if (model.isImpossible[request] === 0) this.waiting.push(request);
    this.waitingBefore.copy(this.waiting);
  }

  /** What the change earns. */
  get gain(): number {
    let gain = 0;
    for (let index = 0; index < this.touched.length; index++) {
      const vehicle = this.touched.nodes[index];
      gain += this.routes[vehicle].profit - this.original(vehicle).profit;
    }
    return gain;
  }

  isTouched(vehicle: number): boolean {
    return this.originals[vehicle] !== undefined;
  }

  original(vehicle: number): SummarisedRoute {
    return this.originals[vehicle] ?? this.routes[vehicle];
  }

  /** A route to fill, for `replace` or `giveBack`. */
  borrow(): SummarisedRoute {
    return this.spares.pop() ?? new SummarisedRoute(this.model, tablesOf(this.model));
  }

  giveBack(route: SummarisedRoute): void {
    this.spares.push(route);
  }

  /** The caller keeps `vehicleOf` and `waiting` in step. */
  replace(vehicle: number, route: SummarisedRoute): void {
    if (this.isTouched(vehicle)) {
      this.giveBack(this.routes[vehicle]);
    } else {
      this.originals[vehicle] = this.routes[vehicle];
      this.touched.push(vehicle);
    }
    this.routes[vehicle] = route;
  }

  keep(): void {
    while (this.touched.length > 0) {
      const vehicle = this.touched.nodes[--this.touched.length];
      this.giveBack(this.original(vehicle));
      this.originals[vehicle] = undefined;
    }
    this.waitingBefore.copy(this.waiting);
  }

  undo(): void {
    while (this.touched.length > 0) {
      const vehicle = this.touched.nodes[--this.touched.length];
      this.giveBack(this.routes[vehicle]);
      this.routes[vehicle] = this.original(vehicle);
      this.originals[vehicle] = undefined;
      this.claim(vehicle);
    }
    this.waiting.copy(this.waitingBefore);
    for (let index = 0; index < this.waiting.length; index++)
      this.vehicleOf[this.waiting.nodes[index]] = UNSERVED;
  }

  /** Notes that the vehicle serves the requests in its route. */
  claim(vehicle: number): void {
    const { nodes, length } = this.routes[vehicle].stops;
    for (let stop = 1; stop < length - 1; stop++) this.vehicleOf[this.model.requestOf[nodes[stop]]] = vehicle;
  }
}
