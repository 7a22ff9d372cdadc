import { Annealing } from '../search/annealing.js';
import { defineSearch } from '../search/definition.js';
import { neighbourhoodOf } from '../search/neighbourhood-of.js';

const SPINS = 30;
const SCHEDULE = { initialTemperature: 3, finalTemperature: 0.05, cooling: 0.9, iterations: 15 };

/** A ring of spins with uneven couplings: small, but rugged enough that agents differ, improve and stall. */
function energy(spins: readonly number[]): number {
  return spins.reduce(
    (sum, spin, index) =>
      sum +
      spin *
        (Math.sin(index * index) * spins[(index + 1) % SPINS] +
          Math.cos(3 * index) * spins[(index + 7) % SPINS]),
    0,
  );
}

export const toySearch = defineSearch<null, number[], readonly number[]>({
  name: 'conformance-toy',
  populate: (_, agents, random) => ({
    starts: Array.from({ length: agents }, () =>
      Array.from({ length: SPINS }, () => (random.chance(0.5) ? 1 : -1)),
    ),
  }),
  distance: (a, b) => a.filter((spin, index) => spin !== b[index]).length / SPINS,
  begin(_, start, random, budget) {
    const neighbour = (spins: readonly number[]): number[] => {
      const index = random.below(SPINS);
      return spins.with(index, -spins[index]);
    };
    const neighbourhood = neighbourhoodOf<readonly number[]>(start, { score: energy, neighbour });
    return new Annealing(neighbourhood, SCHEDULE, random, budget);
  },
});
