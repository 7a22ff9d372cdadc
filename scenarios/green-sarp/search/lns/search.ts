import type { Random } from '../../../../platform/index.js';
import type { Search } from '../../../../protocols/index.js';
import type { Instance } from '../../instance.js';
import { defineSearch, type Budget } from '../../../../agents/search/definition.js';
import { diverseOrders } from '../../../../agents/search/population.js';
import { modelOf } from '../routing/model.js';
import { solutionDistance, type SearchSolution } from '../routing/search-solution.js';
import { runToEnd } from '../../../../agents/search/slices.js';
import { PacedAnnealing } from '../../../../agents/search/paced-annealing.js';
import { RuinAndRecreate } from './ruin-and-recreate.js';

export interface LnsSetup {
  readonly instance: Instance;
  /** Feasible routes to start from. */
  readonly start?: SearchSolution['routes'];
}

/** In typical legs. A larger instance gets fewer tries for each request, and so has less time to recover from heat. */
function firstTemperature(requests: number): number {
  return Math.min(4, Math.max(0.6, 160 / requests));
}

/** Building the model and the first solution counts as start-up, not against a time limit, for this long. */
const START_UP_MILLISECONDS = 100;

/** A warm start begins cooler, or the heat would undo it. */
const WARM_START = 1 / 3;

function* beginInSlices(
  { instance, start }: LnsSetup,
  order: number[],
  random: Random,
  budget: Budget,
): Generator<void, Search<SearchSolution>, boolean> {
  if ((budget.evaluations ?? budget.seconds) === undefined)
    throw new Error('this search needs evaluations or a time limit');
  const called = performance.now();
  const limit = 1000 * (budget.seconds ?? Infinity);
  // An agent that starts when the time is up gets no allowance, or a long queue of them would overrun it.
  const allowance = Math.min(START_UP_MILLISECONDS, limit);
  const neighbourhood = new RuinAndRecreate(modelOf(instance), random);
  yield* neighbourhood.build({ order, routes: start, deadline: called + allowance + limit });
  const began = Math.min(performance.now(), called + allowance);
  const hottest = neighbourhood.unit * firstTemperature(instance.requests.length) * (start ? WARM_START : 1);
  return new PacedAnnealing(neighbourhood, random, { ...budget, began, hottest });
}

export const lnsSearch = defineSearch<LnsSetup, number[], SearchSolution>({
  name: 'lns',
  populate: ({ instance }, agents, random) => diverseOrders(instance.requests.length, agents, 0.5, random),
  begin: (setup, order, random, budget) => runToEnd(beginInSlices(setup, order, random, budget)),
  beginInSlices,
  distance: solutionDistance,
  instanceIn: ({ instance }) => instance,
});
