import type { Model } from '../routing/model.js';
import { Arrivals, DEPARTURE, STRIDE } from './arrivals.js';
import type { StationChoice } from './station-choice.js';

/** How many stops are remembered. More would be met again too seldom, and crowd the processor's cache. */
const REMEMBERED = 4096;
const HASH_BITS = 12;

// For each branch:
const PARENT = 0;
const NODE = 1;
const FIRST_ARRIVAL = 2;
const END_OF_ARRIVALS = 3;
const FIELDS = 4;

/** The branch of the route with no stops. */
export const ROOT = 0;
export const UNKNOWN = -1;

/**
 * The routes that were refuelled lately, as a tree. A branch stands for a route's stops up to some stop, and holds the
 * arrivals there, which depend on nothing else. So routes that begin alike share that work.
 */
export class RouteTree {
  readonly arrivals: Arrivals;
  /** How often it was cleared, which ends all branches but the root. */
  clearings = 0;
  private size = 1;
  private readonly capacity: number;
  private readonly branches: Int32Array;
  /** Most branches lie right behind their parent. The others are here by a hash, or are just grown again. */
  private readonly forks = new Int32Array(1 << HASH_BITS);

  constructor(model: Model, choice: StationChoice) {
    this.capacity = REMEMBERED + 2 * model.firstStation;
    this.arrivals = new Arrivals(model, this.capacity, choice === 'least-detour');
    this.branches = new Int32Array(this.capacity * FIELDS);
    this.branches.set([UNKNOWN, 0, DEPARTURE, DEPARTURE + STRIDE]);
  }

  /** Forgets everything if it lacks the room for so many branches. */
  makeRoom(branches: number): void {
    if (this.size + branches <= this.capacity) return;
    this.size = 1;
    this.arrivals.clear();
    this.clearings++;
  }

  /** The branch that goes on from another to a node, or UNKNOWN. */
  find(parent: number, node: number): number {
    if (this.leads(parent + 1, parent, node)) return parent + 1;
    if (parent + 1 === this.size) return UNKNOWN;
    const fork = this.forks[this.hash(parent, node)];
    return this.leads(fork, parent, node) ? fork : UNKNOWN;
  }

  /** Adds that branch, with the newest arrivals. */
  grow(parent: number, node: number): number {
    const { branches, arrivals } = this;
    const branch = this.size++;
    const at = branch * FIELDS;
    branches[at + PARENT] = parent;
    branches[at + NODE] = node;
    branches[at + FIRST_ARRIVAL] = arrivals.first;
    branches[at + END_OF_ARRIVALS] = arrivals.end;
    if (branch !== parent + 1) this.forks[this.hash(parent, node)] = branch;
    return branch;
  }

  node(branch: number): number {
    return this.branches[branch * FIELDS + NODE];
  }

  firstArrival(branch: number): number {
    return this.branches[branch * FIELDS + FIRST_ARRIVAL];
  }

  endOfArrivals(branch: number): number {
    return this.branches[branch * FIELDS + END_OF_ARRIVALS];
  }

  private leads(branch: number, parent: number, node: number): boolean {
    const { branches } = this;
    const at = branch * FIELDS;
    return branch < this.size && branches[at + PARENT] === parent && branches[at + NODE] === node;
  }

  private hash(parent: number, node: number): number {
    return (Math.imul(parent, 0x9e3779b1) + Math.imul(node, 0x85ebca6b)) >>> (32 - HASH_BITS);
  }
}
