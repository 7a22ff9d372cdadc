// A search for another problem: 2-opt annealing for the travelling salesman.
import { Annealing, defineSearch, diverseOrders, neighbourhoodOf, type Neighbourhood } from 'sac-ma/agents';
import type { Random } from 'sac-ma/platform';

export type City = readonly [x: number, y: number];
/** The cities' numbers, counted from 1. */
type Tour = readonly number[];

const edgesOf = (tour: Tour): number[] =>
  tour.map((city, index) => {
    const next = tour[(index + 1) % tour.length];
    return Math.min(city, next) * (tour.length + 1) + Math.max(city, next);
  });

function twoOpt(cities: readonly City[], start: Tour, random: Random): Neighbourhood<Tour> {
  const leg = (a: number, b: number): number =>
    Math.hypot(cities[a - 1][0] - cities[b - 1][0], cities[a - 1][1] - cities[b - 1][1]);
  return neighbourhoodOf(start, {
    score: (tour) => -tour.reduce((sum, city, index) => sum + leg(city, tour[(index + 1) % tour.length]), 0),
    neighbour(tour) {
      const [from, to] = [random.below(tour.length), random.below(tour.length)].sort((a, b) => a - b);
      return [...tour.slice(0, from), ...tour.slice(from, to + 1).reverse(), ...tour.slice(to + 1)];
    },
    // A tour is the same from any city and in either direction.
    identity: (tour) => edgesOf(tour).sort((a, b) => a - b),
  });
}

export const tspSearch = defineSearch<readonly City[], Tour, Tour>({
  name: 'tsp',
  populate: (cities, agents, random) => diverseOrders(cities.length, agents, 0.5, random),
  begin: (cities, start, random, budget) =>
    new Annealing(
      twoOpt(cities, start, random),
      { initialTemperature: 1, finalTemperature: 0.02, cooling: 0.9, iterations: 150 },
      random,
      budget,
    ),
  distance(a, b) {
    const shared = new Set(edgesOf(a));
    return edgesOf(b).filter((edge) => !shared.has(edge)).length / b.length;
  },
});
