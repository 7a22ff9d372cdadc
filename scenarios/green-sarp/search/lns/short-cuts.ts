// On roads, a way by another place may beat the direct one.
import { SLACK, type Model } from '../routing/model.js';

/** Up to this many places, every leg is tried for a short cut. */
const FEW_PLACES = 128;
const STATIONS_TRIED = 16;

/**
 * The most that going by a third stop saves. Trying every leg would take cubic time, so in a large instance it tries
 * those that a request cannot do without, and one more from each stop. A miss costs quality, never soundness.
 */
export function largestShortCut(model: Model, leg: (from: number, to: number) => number): number {
  const { firstStation: places, requests } = model;
  let largest = 0;
  const tryLeg = (from: number, to: number): void => {
    const direct = leg(from, to);
    for (let via = 0; via < places; via++) {
      const there = leg(from, via);
      if (there < direct) largest = Math.max(largest, direct - there - leg(via, to));
    }
  };
  for (let from = 0; from < places; from++) {
    if (places <= FEW_PLACES) {
      for (let to = 0; to < places; to++) tryLeg(from, to);
    } else {
      if (from <= requests) tryLeg(0, from);
      tryLeg(from, from <= requests ? from + requests : 0);
      tryLeg(from, (from * 7919 + 1) % places);
    }
  }
  return largest > SLACK ? largest : 0;
}

/** The table with each leg between stops cut to its least by one or two stations, or the table itself if none helps. */
export function throughStations({ nodes, firstStation }: Model, table: Float64Array): Float64Array {
  const stations = Array.from({ length: nodes - firstStation }, (_, index) => firstStation + index);
  let least = table;
  for (let from = 0; from < firstStation; from++) {
    const row = from * nodes;
    const near = stations.toSorted((a, b) => table[row + a] - table[row + b]).slice(0, STATIONS_TRIED);
    for (const last of near) {
      let there = table[row + last];
      for (const first of near) there = Math.min(there, table[row + first] + table[first * nodes + last]);
      for (let to = 0; to < firstStation; to++) {
        const way = there + table[last * nodes + to];
        if (way >= least[row + to] - SLACK || to === from) continue;
        if (least === table) least = table.slice();
        least[row + to] = way;
      }
    }
  }
  return least;
}
