import { SLACK } from '../routing/model.js';
import type { Stretch } from './stretch.js';

/** How many ways of getting to a stop are kept. It bounds the work for each stop. */
const MOST_ARRIVALS = 4;

/** One way of getting to a place. Its times are those of a RouteBuilder. */
export class Arrival {
  /** What its refuels count against it, as a distance. */
  cost = 0;
  /** How far it can still drive. */
  fuel = 0;
  earliest = 0;
  driving = 0;
  latestDeparture = 0;
  /** The arrival that it goes on from. */
  before: Arrival | undefined = undefined;
  /** The ends of the chain of stations since then: the same for a single station, and 0 for none. */
  firstStation = 0;
  lastStation = 0;

  /** Takes the times of `source` after an approach of some minutes and a stretch. False if that is too late. */
  drive(source: Arrival, approach: number, stretch: Stretch): boolean {
    const start = source.earliest + approach;
    if (start > stretch.latestStart + SLACK) return false;
    const lastChance = stretch.latestStart - source.driving - approach;
    const end = start + stretch.minutes;
    this.earliest = end > stretch.earliestEnd ? end : stretch.earliestEnd;
    this.latestDeparture = lastChance < source.latestDeparture ? lastChance : source.latestDeparture;
    this.driving = source.driving + approach + stretch.minutes;
    return (
      this.earliest <= stretch.latestEnd &&
      this.driving <= stretch.longestShift &&
      this.earliest - this.latestDeparture <= stretch.longestShift
    );
  }

  /** Whether it can keep every window and shift that the other can. */
  isAsEarlyAs(other: Arrival): boolean {
    return (
      this.earliest <= other.earliest &&
      this.latestDeparture >= other.latestDeparture &&
      (this.driving <= other.driving || other.latestDeparture + this.driving <= other.earliest)
    );
  }
}

/** The ways of getting to one stop that no other beats in cost, fuel and time, the cheapest first. */
export class Arrivals {
  readonly list = Array.from({ length: MOST_ARRIVALS + 1 }, () => new Arrival());
  count = 0;
  /** The stop's node, and the stop at which the stretch before it ended. */
  node = 0;
  previous = 0;

  /** The one to fill before calling `offerDraft`. */
  get edited(): Arrival {
    return this.list[this.count];
  }

  offerDraft(): void {
    const { list, count, edited } = this;
    let place = 0;
    for (; place < count && list[place].cost <= edited.cost; place++) {
      if (list[place].fuel >= edited.fuel && list[place].isAsEarlyAs(edited)) return;
    }
    for (let index = count; index > place; index--) list[index] = list[index - 1];
    list[place] = edited;
    let kept = place + 1;
    for (let index = kept; index <= count; index++) {
      const other = list[index];
      if (edited.fuel >= other.fuel && edited.isAsEarlyAs(other)) continue;
      list[index] = list[kept];
      list[kept++] = other;
    }
    this.count = kept;
    if (kept > MOST_ARRIVALS) this.dropOne();
  }

  /** Drops the dearest, or the one before it if the dearest has the most fuel. */
  private dropOne(): void {
    const { list } = this;
    const last = --this.count;
    const dearest = list[last];
    for (let index = 0; index < last; index++) if (list[index].fuel >= dearest.fuel) return;
    list[last] = list[last - 1];
    list[last - 1] = dearest;
  }
}
