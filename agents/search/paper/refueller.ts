import { SLACK, type Model } from '../routing/model.js';
import { Stations } from '../routing/stations.js';
import { FITS, type Trip } from '../routing/trip.js';
import type { StationChoice } from './station-choice.js';

/** How often one activation may try an earlier refuel. It bounds the work on a hopeless route. */
const MOST_RETRIES = 8;

/**
 * Activates a trip: adds the nearest station wherever fuel would run short (section 2.2.1). It looks one
 * stretch ahead, a stretch being a parcel's stop or a whole ride, and keeps enough to reach a station after it.
 * Only if refuelling that late breaks a rule does it refuel earlier, where the vehicle would be waiting.
 */
export class Refueller {
  private readonly stations: Stations;
  private readonly chain: Int32Array;
  private retries = 0;

  constructor(
    private readonly model: Model,
    private readonly plain: Trip,
    private readonly activated: Trip,
    private readonly choice: StationChoice,
  ) {
    this.stations = new Stations(model);
    this.chain = new Int32Array(this.stations.count);
  }

  /** Builds the activated trip from the plain one, whose home is marked. Returns FITS, or a request to blame. */
  activate(): number {
    const { model, plain } = this;
    if (this.stations.count === 0) return model.requestOf[plain.node[plain.last]];
    this.activated.last = 0;
    this.retries = MOST_RETRIES;
    return this.driveOn(1, model.range + SLACK, 0);
  }

  /** Drives from stop `start`, with a tank that is empty at distance `dryAt`. It was filled before stop `filledAt`. */
  private driveOn(start: number, dryAt: number, filledAt: number): number {
    const { plain, activated } = this;
    const shift = activated.last - start;
    let short = start;
    while (short <= plain.last + 1 && this.safeAt(short) <= dryAt) {
      do {
        const culprit = short <= plain.last ? activated.append(plain.node[short]) : FITS;
        if (culprit !== FITS) return culprit;
      } while (plain.riders[short++] > 0);
    }
    if (short > plain.last + 1) return FITS;

    const culprit = this.refuelBefore(short, dryAt);
    let waits = false;
    for (let stop = short - 1; culprit !== FITS && stop > filledAt && this.retries > 0; stop--) {
      waits ||= plain.waitsAt(stop);
      if (!waits || plain.riders[stop - 1] > 0) continue;
      waits = false;
      this.retries--;
      activated.last = stop + shift;
      if (this.refuelBefore(stop, dryAt) === FITS) return FITS;
    }
    return culprit;
  }

  /** Refuels on the way to a stop, and drives the rest of the trip. */
  private refuelBefore(stop: number, dryAt: number): number {
    const { model, chain } = this;
    const { node, distance, last } = this.plain;
    const blamed = model.requestOf[node[Math.min(stop, last)]];
    const fills = this.chooseStations(
      node[stop - 1],
      node[stop],
      dryAt - distance[stop - 1],
      this.safeAt(stop) - distance[stop],
    );
    if (fills === 0) return blamed;
    for (let fill = 0; fill < fills; fill++) if (this.activated.append(chain[fill]) !== FITS) return blamed;
    const lastLeg = model.distances.between(chain[fills - 1], node[stop]);
    // Twice the slack, so that rounding cannot ask for a second refuel here.
    return this.driveOn(stop, distance[stop] - lastLeg + model.range + 2 * SLACK, stop);
  }

  /** How far along the trip the fuel must last to drive the stretch from `first` and reach a station or the depot. */
  private safeAt(first: number): number {
    const { node, distance, riders, last } = this.plain;
    let end = first;
    while (riders[end] > 0) end++;
    return Math.min(distance[last + 1], distance[end] + this.stations.distanceToNearest(node[end]));
  }

  /** Puts into `chain` the chosen station among those that leave `onward` in the tank at `to`. */
  private chooseStations(from: number, to: number, fuel: number, onward: number): number {
    const { distances, range } = this.model;
    const nearby = this.stations.nearby(from);
    const longestLastLeg = range + SLACK - onward;
    let least = Infinity;
    for (let index = 0; index < nearby.length; index++) {
      const there = distances.between(from, nearby[index]);
      if (there > fuel) break;
      const on = distances.between(nearby[index], to);
      if (on <= longestLastLeg && there + on < least) {
        least = there + on;
        this.chain[0] = nearby[index];
        if (this.choice === 'nearest') break;
      }
    }
    return least < Infinity ? 1 : this.chooseChain(from, to, fuel, longestLastLeg);
  }

  /** The shortest way through several stations, for when no nearby one will do. */
  private chooseChain(from: number, to: number, fuel: number, longestLastLeg: number): number {
    const { stations } = this;
    const { distances } = this.model;
    const firsts = stations.nearby(from);
    const lasts = stations.nearby(to);
    let least = Infinity;
    let bestFirst = 0;
    let bestLast = 0;
    for (let i = 0; i < firsts.length && distances.between(from, firsts[i]) <= fuel; i++) {
      for (let j = 0; j < lasts.length; j++) {
        const on = distances.between(lasts[j], to);
        if (on > longestLastLeg) continue;
        const length = distances.between(from, firsts[i]) + stations.chainDistance(firsts[i], lasts[j]) + on;
        if (length < least - SLACK) {
          least = length;
          bestFirst = firsts[i];
          bestLast = lasts[j];
        }
      }
      if (this.choice === 'nearest' && least < Infinity) break;
    }
    return least < Infinity ? stations.writeChain(bestFirst, bestLast, this.chain) : 0;
  }
}
