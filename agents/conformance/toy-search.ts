import type { Random } from '../../platform/index.js';
import type { Scored } from '../../protocols/index.js';
import type { AbilityContext, SearchAbilities } from '../search/abilities.js';
import { Annealing } from '../search/annealing.js';
import { defineSearch, type Budget } from '../search/definition.js';
import { neighbourhoodOf } from '../search/neighbourhood-of.js';

const SPINS = 30;
const SCHEDULE = { initialTemperature: 3, finalTemperature: 0.05, cooling: 0.9, iterations: 15 };
const ALL_PLACES = Array.from({ length: SPINS }, (_, place) => place);

/** Each is 1 or -1. */
type Spins = readonly number[];
type Places = readonly number[];

/** A ring of spins with uneven couplings: small, but rugged enough that agents differ, improve and stall. */
function energy(spins: Spins): number {
  return spins.reduce(
    (sum, spin, index) =>
      sum +
      spin *
        (Math.sin(index * index) * spins[(index + 1) % SPINS] +
          Math.cos(3 * index) * spins[(index + 7) % SPINS]),
    0,
  );
}

const scored = (spins: Spins): Scored<Spins> => ({ solution: spins, score: energy(spins) });
const partsOf = (spins: Spins): string[] => spins.map((spin, place) => `${place}:${spin}`);
const mixed = (base: Spins, donor: Spins, places: Places): Spins =>
  base.map((spin, place) => (places.includes(place) ? donor[place] : spin));

class SpinAnnealing extends Annealing<Spins> {
  readonly steering: { free: Places; favoured: ReadonlySet<string> };

  constructor(start: Spins, random: Random, budget: Budget) {
    const steering = { free: ALL_PLACES, favoured: new Set<string>() };
    const neighbourhood = neighbourhoodOf(start, {
      score: energy,
      neighbour(spins) {
        const place = steering.free[random.below(steering.free.length)];
        return spins.with(place, -spins[place]);
      },
      favouredParts: (spins) =>
        steering.favoured.size && partsOf(spins).filter((part) => steering.favoured.has(part)).length,
    });
    super(neighbourhood, SCHEDULE, random, budget);
    this.steering = steering;
  }

  override adopt(spins: Spins): void {
    this.steering.free = ALL_PLACES;
    super.adopt(spins);
  }
}

type Context = AbilityContext<null, Spins, SpinAnnealing>;

const abilities: SearchAbilities<null, Spins> = {
  score: (spins) =>
    spins.length === SPINS && spins.every((spin) => Math.abs(spin) === 1)
      ? scored(spins)
      : { solution: spins, score: -Infinity },
  repair: (draft) => scored(ALL_PLACES.map((place) => (draft[place] === -1 ? -1 : 1))),
  recombine: (base, donor, { random }) =>
    scored(mixed(base, donor, random.shuffled(ALL_PLACES).slice(0, SPINS / 3))),
  parts: partsOf,
  favour(parts, { search }: Context) {
    search.steering.favoured = new Set(parts);
  },
  split(_whole, count, { random }) {
    const places = random.shuffled(ALL_PLACES);
    return ALL_PLACES.slice(0, count).map((piece) => places.filter((_, index) => index % count === piece));
  },
  focus(piece, { search }: Context) {
    search.steering.free = piece as Places;
  },
  merge: (whole, pieces) =>
    scored(
      pieces.reduce((spins, { piece, improved }) => mixed(spins, improved.solution, piece as Places), whole),
    ),
};

export const toySearch = defineSearch<null, number[], Spins>({
  name: 'conformance-toy',
  populate: (_, agents, random) => ({
    starts: Array.from({ length: agents }, () =>
      Array.from({ length: SPINS }, () => (random.chance(0.5) ? 1 : -1)),
    ),
  }),
  distance: (a, b) => a.filter((spin, index) => spin !== b[index]).length / SPINS,
  begin: (_, start, random, budget) => new SpinAnnealing(start, random, budget),
  abilities,
});
