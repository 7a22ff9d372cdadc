import { SLACK, type Model } from '../routing/model.js';
import { Stations } from '../routing/stations.js';

const MOST_CACHED = 100_000;

/** A way from one stop to the next by one station, or by several in a row. */
export interface RefuelWay {
  readonly stations: Int32Array;
  readonly firstLeg: number;
  readonly lastLeg: number;
  readonly distance: number;
  /** From leaving the first stop to reaching the second, without waiting. */
  readonly minutes: number;
  /** The latest leaving and the earliest reaching that the stations' windows allow. */
  readonly latestStart: number;
  readonly earliestEnd: number;
}

function beats(a: RefuelWay, b: RefuelWay): boolean {
  return (
    a.firstLeg <= b.firstLeg &&
    a.lastLeg <= b.lastLeg &&
    a.distance <= b.distance + SLACK &&
    a.minutes <= b.minutes + SLACK &&
    a.latestStart >= b.latestStart &&
    a.earliestEnd <= b.earliestEnd
  );
}

/** The ways to refuel between two stops that no other way beats in every respect, shortest first. */
export class RefuelWays {
  readonly stations: Stations;
  private readonly cache = new Map<number, readonly RefuelWay[]>();
  private readonly chain: Int32Array;

  constructor(private readonly model: Model) {
    this.stations = new Stations(model);
    this.chain = new Int32Array(this.stations.count);
  }

  between(from: number, to: number): readonly RefuelWay[] {
    const key = from * this.model.firstStation + to;
    let ways = this.cache.get(key);
    if (!ways) {
      if (this.cache.size >= MOST_CACHED) this.cache.clear();
      this.cache.set(key, (ways = this.find(from, to)));
    }
    return ways;
  }

  private find(from: number, to: number): RefuelWay[] {
    const { stations, chain } = this;
    const { distances, range } = this.model;
    const firsts = stations
      .nearby(from)
      .filter((station) => distances.between(from, station) <= range + SLACK);
    const lasts = stations.nearby(to).filter((station) => distances.between(station, to) <= range + SLACK);
    const ways: RefuelWay[] = [];
    const consider = (length: number): void => {
      const way = this.describe(from, to, length);
      if (way && !ways.some((other) => beats(other, way)))
        ways.push({ ...way, stations: chain.slice(0, length) });
    };
    for (const station of new Set([...firsts, ...lasts])) {
      chain[0] = station;
      consider(1);
    }
    for (const first of firsts) {
      for (const last of lasts) {
        // A chain pays only if it starts nearer and ends nearer than either of its ends would alone.
        // With times of their own, a longer way may be quicker.
        const isNoNearer =
          distances.between(from, last) <= distances.between(from, first) ||
          distances.between(first, to) <= distances.between(last, to);
        if (first === last || (isNoNearer && !this.model.times)) continue;
        if (stations.chainDistance(first, last) < Infinity) consider(stations.writeChain(first, last, chain));
      }
    }
    return ways
      .filter((way) => !ways.some((other) => other !== way && beats(other, way)))
      .sort((a, b) => a.distance - b.distance);
  }

  /** The way through the first `length` stations of the chain, unless a leg or a window rules it out. */
  private describe(from: number, to: number, length: number): RefuelWay | undefined {
    const { distances, service, open, close, range } = this.model;
    const { chain } = this;
    let [distance, minutes, latestStart, earliestEnd] = [0, 0, Infinity, -Infinity];
    for (let index = 0, previous = from; index <= length; previous = chain[index++]) {
      const node = index < length ? chain[index] : to;
      const leg = distances.between(previous, node);
      const step = (index > 0 ? service[previous] : 0) + this.model.minutesOf(previous, node, leg);
      distance += leg;
      minutes += step;
      earliestEnd += step;
      if (leg > range + SLACK) return undefined;
      if (index === length) break;
      // A station that opens with the depot constrains nothing, and must not make ways incomparable.
      if (open[node] > open[0]) earliestEnd = Math.max(earliestEnd, open[node]);
      if (earliestEnd > close[node]) return undefined;
      latestStart = Math.min(latestStart, close[node] - minutes);
    }
    const [firstLeg, lastLeg] = [distances.between(from, chain[0]), distances.between(chain[length - 1], to)];
    return { stations: chain, firstLeg, lastLeg, distance, minutes, latestStart, earliestEnd };
  }
}
