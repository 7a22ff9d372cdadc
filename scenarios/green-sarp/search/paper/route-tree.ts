import type { Model } from '../routing/model.js';
import { Arrivals, DEPARTURE, STRIDE } from './arrivals.js';

/** How many stops are remembered. More would be met again too seldom, and crowd the processor's cache. */
const REMEMBERED = 8192;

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
  /** By a hash of parent and node: the newest such branch. An older one is just grown again. */
  private readonly newest: Int32Array;
  private readonly shift: number;

  constructor(model: Model) {
    this.capacity = REMEMBERED + 2 * model.firstStation;
    this.arrivals = new Arrivals(model, this.capacity);
    this.branches = new Int32Array(this.capacity * FIELDS);
    this.branches.set([UNKNOWN, 0, DEPARTURE, DEPARTURE + STRIDE]);
    this.shift = Math.clz32(this.capacity) - 1;
    this.newest = new Int32Array(1 << (32 - this.shift));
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
    const { branches } = this;
    const branch = this.newest[this.hash(parent, node)];
    const at = branch * FIELDS;
    return branch < this.size && branches[at + PARENT] === parent && branches[at + NODE] === node
      ? branch
      : UNKNOWN;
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
    return (this.newest[this.hash(parent, node)] = branch);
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

  private hash(parent: number, node: number): number {
    return (Math.imul(parent, 0x9e3779b1) + Math.imul(node, 0x85ebca6b)) >>> this.shift;
  }
}
