// Chooses the routes that a child takes from a donor, after Nagata and Kobayashi's selective route exchange (2010).
import type { Random } from '../../../../platform/index.js';
import type { Model } from '../routing/model.js';
import type { SearchSolution } from '../routing/search-solution.js';
import { requestsOf, vehiclesOf } from './pieces.js';

const MOST_ROUTES = 12;
/** Rounds in which each side answers the other's choice. */
const ROUNDS = 2;

/** A parent, with the requests and the profit of each vehicle. */
export class Parent {
  readonly requests: readonly (readonly number[])[];
  readonly vehicleOf: Int32Array;

  constructor(
    model: Model,
    readonly routes: SearchSolution['routes'],
    readonly profits: readonly number[],
  ) {
    this.requests = routes.map((route) => requestsOf(model, route));
    this.vehicleOf = vehiclesOf(model, routes);
  }

  /** For each of its vehicles, how many requests it shares with the other's. */
  sharedWith(other: Parent, vehicles: Iterable<number>): Map<number, number> {
    const shared = new Map<number, number>();
    for (const vehicle of vehicles) {
      for (const request of other.requests[vehicle]) {
        const own = this.vehicleOf[request];
        if (own >= 0) shared.set(own, (shared.get(own) ?? 0) + 1);
      }
    }
    return shared;
  }

  profitOf(vehicles: readonly number[]): number {
    return vehicles.reduce((sum, vehicle) => sum + this.profits[vehicle], 0);
  }

  servedBy(vehicles: readonly number[]): number {
    return vehicles.reduce((sum, vehicle) => sum + this.requests[vehicle].length, 0);
  }
}

/** The base's vehicles that give up their routes, and the donor's whose routes come in. */
export interface Exchange {
  readonly out: readonly number[];
  readonly in: readonly number[];
}

/** The groups of routes that share no request with any other group. Each can be exchanged with nothing to repair. */
export function independentExchanges(base: Parent, donor: Parent): Exchange[] {
  const seen = new Set<number>();
  const exchanges: Exchange[] = [];
  donor.requests.forEach((requests, first) => {
    if (requests.length === 0 || seen.has(first)) return;
    const [out, taken] = [new Set<number>(), new Set([first])];
    for (const vehicle of taken) {
      seen.add(vehicle);
      for (const own of base.sharedWith(donor, [vehicle]).keys()) {
        if (out.has(own)) continue;
        out.add(own);
        for (const other of donor.sharedWith(base, [own]).keys()) taken.add(other);
      }
    }
    exchanges.push({ out: [...out], in: [...taken] });
  });
  return exchanges;
}

/** The `count` vehicles that have most of their requests among the shared ones. */
function mostAlike(parent: Parent, shared: Map<number, number>, count: number, random: Random): number[] {
  return [...shared]
    .map(([vehicle, inside]) => ({
      vehicle,
      fit: 2 * inside - parent.requests[vehicle].length + random.next(),
    }))
    .sort((a, b) => b.fit - a.fit)
    .slice(0, count)
    .map(({ vehicle }) => vehicle);
}

/** Some routes of a group, so that both sides serve nearly the same requests. */
export function partialExchange(base: Parent, donor: Parent, group: Exchange, random: Random): Exchange {
  const count = 1 + random.below(Math.min(MOST_ROUTES, Math.ceil(group.in.length / 2)));
  let taken = [group.in[random.below(group.in.length)]];
  let out = mostAlike(base, base.sharedWith(donor, taken), 1, random);
  for (let round = 2; round <= count + ROUNDS; round++) {
    const size = Math.min(round, count);
    taken = mostAlike(donor, donor.sharedWith(base, out), size, random);
    out = mostAlike(base, base.sharedWith(donor, taken), size, random);
  }
  return { out, in: taken };
}
