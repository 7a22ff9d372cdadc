import type { NodeList } from '../routing/node-list.js';

// In typical legs: the least charge, and how the charges of all that are out grow together with each candidate.
// Fast growth finds room for a hard request, but shakes a tight fleet into poor routes. So it starts slowly.
const LEAST = 7;
const GROWTH = 0.0005;
const FASTEST = 0.1;
/** The growth rises by its first value for each so many candidates a request, until all are served again. */
const PATIENCE = 20;
/** While all are served, this share of the excess is forgotten after each interval. */
const FADING = 0.02;
const FADING_INTERVAL = 100;

/**
 * Under serveAll, what the search charges itself for each unserved request. The charge grows while a request
 * stays out, so a hard one displaces easier ones, and the search is driven back to serving all.
 */
export class Priorities {
  readonly of: Float64Array;
  private unit = 0;
  private sinceFading = 0;
  private sinceAllServed = 0;

  constructor(requests: number) {
    this.of = new Float64Array(requests + 1);
  }

  /** `unit` is the cost of a typical leg. */
  start(unit: number): void {
    this.unit = unit;
    this.of.fill(LEAST * unit);
  }

  total({ nodes, length }: NodeList): number {
    let total = 0;
    for (let index = 0; index < length; index++) total += this.of[nodes[index]];
    return total;
  }

  /** Called once an iteration, with the requests that are out. Others may wait in pieces that are out of focus. */
  age({ nodes, length }: NodeList, othersWait: boolean): void {
    const { of, unit } = this;
    const allServed = length === 0 && !othersWait;
    this.sinceAllServed = allServed ? 0 : this.sinceAllServed + 1;
    const urgency = 1 + this.sinceAllServed / (PATIENCE * of.length);
    const growth = (unit * Math.min(FASTEST, GROWTH * urgency)) / length;
    for (let index = 0; index < length; index++) of[nodes[index]] += growth;
    if (!allServed || ++this.sinceFading < FADING_INTERVAL) return;
    this.sinceFading = 0;
    for (let request = 1; request < of.length; request++)
      of[request] -= FADING * (of[request] - LEAST * unit);
  }
}
