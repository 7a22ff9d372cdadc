import type { Instance } from '../../instance.js';
import { Annealing } from '../../../../agents/search/annealing.js';
import type { Cooling } from '../../../../agents/search/cooling.js';
import { defineSearch, type Budget, type SearchPlugin } from '../../../../agents/search/definition.js';
import { diverseOrders } from '../../../../agents/search/population.js';
import { runToEnd } from '../../../../agents/search/slices.js';
import type { Random } from '../../../../platform/index.js';
import type { Search } from '../../../../protocols/index.js';
import { routingAbilities } from '../lns/abilities.js';
import { modelOf } from '../routing/model.js';
import { solutionDistance, type SearchSolution } from '../routing/search-solution.js';
import { CrossingNeighbourhood } from './crossing-neighbourhood.js';
import { INTERRUPTED } from './fleet-state.js';
import { JoinedNeighbourhood } from './joined-neighbourhood.js';
import type { Odds } from './operators.js';
import type { StationChoice } from './station-choice.js';

export interface PaperSetup extends Cooling {
  readonly instance: Instance;
  readonly odds: Odds;
  /** The share of positions in which the agents' pickup orders must differ. */
  readonly diversity: number;
  readonly stationChoice?: StationChoice;
}

export type PaperSearch = SearchPlugin<PaperSetup, number[], SearchSolution>;

/** Finding a request's cheapest place takes about as long as this many of the paper's candidates. */
const INSERTION_COST = 2;
/** What is left to an agent whose start has used up the time limit. */
const LEAST_SECONDS = 0.001;

function paperSearch(
  name: string,
  Neighbours: typeof CrossingNeighbourhood | typeof JoinedNeighbourhood,
): PaperSearch {
  function* beginInSlices(
    setup: PaperSetup,
    order: number[],
    random: Random,
    budget: Budget,
  ): Generator<void, Search<SearchSolution>, boolean> {
    const { instance, odds, stationChoice } = setup;
    const deadline = performance.now() + 1000 * (budget.seconds ?? Infinity);
    const isInterrupted = yield;
    const until = isInterrupted ? INTERRUPTED : deadline;
    const neighbours = new Neighbours(modelOf(instance), order, random, odds, stationChoice, until);
    const seconds = Math.max(LEAST_SECONDS, (deadline - performance.now()) / 1000);
    // `solve` has fitted Iter to the budget already, unless the user set it.
    return new Annealing(neighbours, setup, random, { ...budget, seconds }, false);
  }
  return defineSearch<PaperSetup, number[], SearchSolution>({
    name,
    populate: ({ instance, diversity }, agents, random) =>
      diverseOrders(instance.requests.length, agents, diversity, random),
    begin: (setup, order, random, budget) => runToEnd(beginInSlices(setup, order, random, budget)),
    beginInSlices,
    distance: solutionDistance,
    abilities: routingAbilities(INSERTION_COST),
    adviceOnAbilities: 'That holds for sac-ma, sac and sa-cm alike; lns-ma has every ability',
    instanceIn: ({ instance }) => instance,
  });
}

/** Annealing with the four moves and crossover. */
export const sacSearch = paperSearch('sac', CrossingNeighbourhood);
/** The baseline: the four moves on the joined lists. */
export const saCmSearch = paperSearch('sa-cm', JoinedNeighbourhood);
