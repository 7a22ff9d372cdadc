import type { Model } from '../routing/model.js';

const CLOSEST = 20;
const WIDE = 80;
/** How much a minute of waiting between two stops counts against their closeness, where driving counts 1. */
const WAITING_WEIGHT = 0.2;

// What the sweep reads of each stop: its minutes from two landmarks, its window and its service time.
const ALONG = 0;
const ACROSS = 1;
const OPEN = 2;
const CLOSE = 3;
const SERVICE = 4;
const STRIDE = 5;

function largestAt(values: Float64Array): number {
  return values.reduce((leader, value, index) => (value > values[leader] ? index : leader), 0);
}

/**
 * For each stop, the stops that fit best right before or after it. Two stops are at least as far apart as their minutes
 * from a landmark differ, so a sweep in that order measures few of them. On roads it must measure all.
 */
export class NeighbourLists {
  private readonly wideLists: (Int32Array | undefined)[];
  private readonly closeLists: (Int32Array | undefined)[];
  private readonly gaps = new Float64Array(WIDE);
  // In the order of the sweep.
  private readonly stops: Int32Array;
  private readonly facts: Float64Array;
  private readonly rankOf: Int32Array;

  constructor(
    private readonly model: Model,
    { open, close }: { open: Float64Array; close: Float64Array },
  ) {
    this.wideLists = new Array<undefined>(model.firstStation).fill(undefined);
    this.closeLists = this.wideLists.slice();
    const minutesFrom = (landmark: number): Float64Array =>
      new Float64Array(model.firstStation).map((_, node) => model.leastMinutesBetween(landmark, node));
    const along = minutesFrom(largestAt(minutesFrom(0)));
    const opposite = minutesFrom(largestAt(along));
    const across = minutesFrom(largestAt(along.map((minutes, node) => Math.min(minutes, opposite[node]))));
    this.stops = new Int32Array(2 * model.requests).map((_, index) => index + 1);
    this.stops.sort((a, b) => along[a] - along[b]);
    this.rankOf = new Int32Array(model.firstStation);
    this.facts = new Float64Array(STRIDE * this.stops.length);
    this.stops.forEach((node, rank) => {
      this.rankOf[node] = rank;
      this.facts.set(
        [along[node], across[node], open[node], close[node], model.service[node]],
        STRIDE * rank,
      );
    });
  }

  /** The best few, starting with the stop itself. */
  closest(node: number): Int32Array {
    return (this.closeLists[node] ??= this.find(node, CLOSEST));
  }

  /** A longer list of the same kind. */
  around(node: number): Int32Array {
    return (this.wideLists[node] ??= this.find(node, WIDE));
  }

  private find(node: number, count: number): Int32Array {
    const { gaps, stops, facts, model } = this;
    const nearest = new Int32Array(Math.min(count, stops.length));
    const last = nearest.length - 1;
    const ownRank = this.rankOf[node];
    const own = STRIDE * ownRank;
    gaps.fill(Infinity);
    gaps[0] = -1;
    nearest[0] = node;
    for (let step = 1, isNear = true; isNear; step++) {
      isNear = false;
      for (let rank = ownRank - step; rank <= ownRank + step; rank += 2 * step) {
        if (rank < 0 || rank >= stops.length) continue;
        const other = STRIDE * rank;
        const along = Math.abs(facts[other + ALONG] - facts[own + ALONG]);
        if (along >= gaps[last]) continue;
        isNear = true;
        const across = Math.abs(facts[other + ACROSS] - facts[own + ACROSS]);
        if (across >= gaps[last] || this.gap(own, other, along > across ? along : across) >= gaps[last])
          continue;
        const gap = this.gap(own, other, model.minutesBetween(node, stops[rank]));
        if (gap >= gaps[last]) continue;
        let index = last;
        for (; gaps[index - 1] > gap; index--) {
          gaps[index] = gaps[index - 1];
          nearest[index] = nearest[index - 1];
        }
        gaps[index] = gap;
        nearest[index] = stops[rank];
      }
    }
    return nearest;
  }

  /** It grows with the minutes between the two. */
  private gap(a: number, b: number, minutes: number): number {
    const there = this.misfit(a, b, minutes);
    return there === 0 ? minutes : minutes + Math.min(there, this.misfit(b, a, minutes));
  }

  /** The waiting or lateness of going from one stop straight to another (Vidal et al. 2013). */
  private misfit(from: number, to: number, minutes: number): number {
    const { facts } = this;
    const way = facts[from + SERVICE] + minutes;
    const waiting = facts[to + OPEN] - way - facts[from + CLOSE];
    const lateness = facts[from + OPEN] + way - facts[to + CLOSE];
    return (waiting > 0 ? WAITING_WEIGHT * waiting : 0) + (lateness > 0 ? lateness : 0);
  }
}
