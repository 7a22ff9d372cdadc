import type { Random } from '../../../../platform/index.js';
import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { UNSERVED, type Draft } from './draft.js';
import { GroupStart } from './group-start.js';
import { Inserter } from './inserter.js';
import { terrainOf, type Terrain } from './terrain.js';

/** Of the requests that were waiting before the ruin, at most this many get a new try. */
const MOST_RETRIED = 10;
/** How often requests may go in at a loss. Two far requests can pay together where neither does alone. */
const GAMBLE = 0.2;

/** Greedy insertion of the waiting requests, in an order drawn anew each time. */
export class Recreate {
  private readonly terrain: Terrain;
  private readonly inserter: Inserter;
  private readonly groupStart: GroupStart;
  private readonly queue = new NodeList();
  private readonly key: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly draft: Draft,
    private readonly random: Random,
    /** By request: what leaving it unserved costs beyond its fare. */
    private readonly priority: Float64Array,
  ) {
    this.terrain = terrainOf(model);
    this.inserter = new Inserter(model, draft, random);
    this.groupStart = new GroupStart(model, draft, random);
    this.key = new Float64Array(model.requests + 1);
  }

  /** Builds a first solution, until the deadline or an interruption at most. */
  *insertAll(order: readonly number[], deadline: number): Generator<void, void, boolean> {
    const { model, draft } = this;
    for (const request of order) {
      if (model.isImpossible[request] === 1 || draft.vehicleOf[request] !== UNSERVED) continue;
      if (performance.now() > deadline) break;
      this.inserter.insert(request, model.serveAll ? Infinity : model.fare[request]);
      if (yield) break;
    }
    this.dropServedFromWaiting();
  }

  /** Gives up once more than `mostFailures` requests have found no place. */
  repair(mostFailures: number): boolean {
    const { model, random, queue } = this;
    this.groupStart.sometimesStart();
    this.fillQueue();
    this.sortQueue();
    const stake = !model.serveAll && random.next() < GAMBLE ? 1 + 3 * random.next() : 1;
    for (let index = 0, failures = 0; index < queue.length; index++) {
      const request = queue.nodes[index];
      if (this.draft.vehicleOf[request] !== UNSERVED) continue;
      const placed = this.inserter.insert(request, model.serveAll ? Infinity : stake * model.fare[request]);
      if (!placed && ++failures > mostFailures) return false;
    }
    this.dropServedFromWaiting();
    return true;
  }

  private fillQueue(): void {
    const { waiting, waitingBefore } = this.draft;
    this.queue.assign(waiting.nodes, waitingBefore.length, waiting.length);
    for (let index = 0; index < Math.min(waitingBefore.length, MOST_RETRIED); index++) {
      const drawn = index + this.random.below(waitingBefore.length - index);
      const request = waiting.nodes[drawn];
      waiting.nodes[drawn] = waiting.nodes[index];
      waiting.nodes[index] = request;
      this.queue.push(request);
    }
  }

  private sortQueue(): void {
    const { key } = this;
    const { nodes, length } = this.queue;
    const order = this.random.below(16);
    for (let index = 0; index < length; index++) {
      const request = nodes[index];
      // The noise breaks ties, of which equal loads and windows make many.
      key[request] = this.keyOf(request, order) + 1e-6 * this.random.next();
      let place = index;
      for (; place > 0 && key[nodes[place - 1]] > key[request]; place--) nodes[place] = nodes[place - 1];
      nodes[place] = request;
    }
  }

  /** Lowest first. Of 16 draws, five leave the order random. */
  private keyOf(request: number, order: number): number {
    const { model } = this;
    const { open, close } = this.terrain;
    if (order < 5) return 0;
    if (order < 7) return -(this.priority[request] + model.fare[request]);
    if (order < 8) return -model.loadChange[request];
    const remoteness =
      model.homeward[request] + model.directTime[request] + model.homeward[request + model.requests];
    if (order < 10) return -remoteness;
    if (order < 11) return remoteness;
    if (order < 13) return Math.min(close[request] - open[request], 1e9);
    return order < 15 ? open[request] : -Math.min(close[request + model.requests], 1e9);
  }

  private dropServedFromWaiting(): void {
    const { waiting, vehicleOf } = this.draft;
    let kept = 0;
    for (let index = 0; index < waiting.length; index++) {
      if (vehicleOf[waiting.nodes[index]] === UNSERVED) waiting.nodes[kept++] = waiting.nodes[index];
    }
    waiting.length = kept;
  }
}
