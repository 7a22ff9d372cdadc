import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { appraiserOf } from './appraiser.js';
import { terrainOf } from './terrain.js';
import { Tour } from './tour.js';

export const UNSERVED = -1;

/** A solution that can be changed and then kept or undone, at a cost that depends on the change alone. */
export class Draft {
  readonly tours: Tour[];
  /** By request. */
  readonly vehicleOf: Int32Array;
  /** The requests that are not served but might be. */
  readonly waiting = new NodeList();
  /** The vehicles whose tours have changed since the last `keep` or `undo`. */
  readonly touched = new NodeList();
  readonly waitingBefore = new NodeList();
  private readonly originals: (Tour | undefined)[];
  private readonly spares: Tour[] = [];

  constructor(private readonly model: Model) {
    this.tours = Array.from({ length: model.vehicles }, () => {
      const tour = this.borrow();
      appraiserOf(model).appraise(tour, -Infinity, false);
      return tour;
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
      gain += this.tours[vehicle].profit - this.original(vehicle).profit;
    }
    return gain;
  }

  isTouched(vehicle: number): boolean {
    return this.originals[vehicle] !== undefined;
  }

  original(vehicle: number): Tour {
    return this.originals[vehicle] ?? this.tours[vehicle];
  }

  /** A tour to fill, for `replace` or `giveBack`. */
  borrow(): Tour {
    return this.spares.pop() ?? new Tour(this.model, terrainOf(this.model));
  }

  giveBack(tour: Tour): void {
    this.spares.push(tour);
  }

  /** The caller keeps `vehicleOf` and `waiting` in step. */
  replace(vehicle: number, tour: Tour): void {
    if (this.isTouched(vehicle)) {
      this.giveBack(this.tours[vehicle]);
    } else {
      this.originals[vehicle] = this.tours[vehicle];
      this.touched.push(vehicle);
    }
    this.tours[vehicle] = tour;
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
      this.giveBack(this.tours[vehicle]);
      this.tours[vehicle] = this.original(vehicle);
      this.originals[vehicle] = undefined;
      this.claim(vehicle);
    }
    this.waiting.copy(this.waitingBefore);
    for (let index = 0; index < this.waiting.length; index++)
      this.vehicleOf[this.waiting.nodes[index]] = UNSERVED;
  }

  /** Notes that the vehicle serves the requests in its tour. */
  claim(vehicle: number): void {
    const { nodes, length } = this.tours[vehicle].stops;
    for (let stop = 1; stop < length - 1; stop++) this.vehicleOf[this.model.requestOf[nodes[stop]]] = vehicle;
  }
}
