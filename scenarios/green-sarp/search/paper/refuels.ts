import { NodeList } from '../routing/node-list.js';
import type { Stations } from '../routing/stations.js';
import type { Stretch } from './stretch.js';

// A refuel's numbers lie side by side, and it goes by the index of the first.
/** The refuel before it on the way. */
const PREVIOUS = 0;
const STOPS_BEFORE = 1;
/** The ends of its chain of stations, which are the same for a single station. */
const FIRST_STATION = 2;
const LAST_STATION = 3;
const FIELDS = 4;

export const NO_REFUEL = -1;

/** Where the arrivals refuelled on their ways. */
export class Refuels {
  private readonly log = new NodeList();
  private readonly chain = new NodeList();

  clear(): void {
    this.log.length = 0;
  }

  add(previous: number, stopsBefore: number, fill: Stretch): number {
    const refuel = this.log.length;
    const log = this.log.reserve((this.log.length += FIELDS));
    log[refuel + PREVIOUS] = previous;
    log[refuel + STOPS_BEFORE] = stopsBefore;
    log[refuel + FIRST_STATION] = fill.first;
    log[refuel + LAST_STATION] = fill.last;
    return refuel;
  }

  /** Puts the stations of a refuel, and of all before it, between the stops. */
  insert(latest: number, stations: Stations, stops: NodeList): void {
    const log = this.log.nodes;
    const chain = this.chain.reserve(stations.count);
    for (let refuel = latest; refuel !== NO_REFUEL; refuel = log[refuel + PREVIOUS]) {
      let count = stations.writeChain(log[refuel + FIRST_STATION], log[refuel + LAST_STATION], chain);
      while (count > 0) stops.insert(log[refuel + STOPS_BEFORE], chain[--count]);
    }
  }
}
