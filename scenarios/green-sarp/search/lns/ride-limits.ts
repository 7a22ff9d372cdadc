import { SLACK } from '../routing/model.js';
import * as fact from './route-facts.js';

const { DRIVING, EARLIEST, LATEST, STRIDE } = fact;
/** Far below the rules' tolerance, and above rounding. */
const NOTICEABLE = SLACK / 100;

/** The rides of one route that have a limit, by where the facts of their two ends begin. */
export class RideLimits {
  count = 0;
  private readonly pickups: Int32Array;
  private readonly dropoffs: Int32Array;
  private readonly longest: Float64Array;

  constructor(requests: number) {
    this.pickups = new Int32Array(requests);
    this.dropoffs = new Int32Array(requests);
    this.longest = new Float64Array(requests);
  }

  /** In the order of the drop-offs. `longest` runs from start to start of service, and the drive alone must keep it. */
  add(pickup: number, dropoff: number, longest: number): void {
    this.pickups[this.count] = pickup;
    this.dropoffs[this.count] = dropoff;
    this.longest[this.count++] = longest;
  }

  /** Narrows each stop's earliest and latest start to what all limits together allow. False if nothing is left. */
  narrow(facts: Float64Array, stops: number): boolean {
    return this.delayPickups(facts, stops * STRIDE) && this.hastenDropoffs(facts);
  }

  private delayPickups(facts: Float64Array, end: number): boolean {
    // Each pass settles a ride for good, so only rounding could ask for more passes than there are rides.
    for (let pass = 0; pass <= this.count; pass++) {
      let isSettled = true;
      for (let ride = this.count - 1; ride >= 0; ride--) {
        const pickup = this.pickups[ride];
        const earliest = facts[this.dropoffs[ride] + EARLIEST] - this.longest[ride];
        if (earliest <= facts[pickup + EARLIEST] + NOTICEABLE) continue;
        if (earliest > facts[pickup + LATEST] + SLACK / 2) return false;
        isSettled = false;
        const departure = earliest - facts[pickup + DRIVING];
        for (
          let at = pickup;
          at < end && facts[at + EARLIEST] < departure + facts[at + DRIVING];
          at += STRIDE
        )
          facts[at + EARLIEST] = departure + facts[at + DRIVING];
      }
      if (isSettled) return true;
    }
    return false;
  }

  private hastenDropoffs(facts: Float64Array): boolean {
    for (let pass = 0; pass <= this.count; pass++) {
      let isSettled = true;
      for (let ride = 0; ride < this.count; ride++) {
        const dropoff = this.dropoffs[ride];
        const latest = facts[this.pickups[ride] + LATEST] + this.longest[ride];
        if (latest >= facts[dropoff + LATEST] - NOTICEABLE) continue;
        isSettled = false;
        const departure = latest - facts[dropoff + DRIVING];
        for (let at = dropoff; at >= 0 && facts[at + LATEST] > departure + facts[at + DRIVING]; at -= STRIDE)
          facts[at + LATEST] = departure + facts[at + DRIVING];
      }
      if (isSettled) return true;
    }
    return false;
  }
}
