import type { AbilityContext } from '../../../../agents/search/abilities.js';
import { defineSearch, type Budget } from '../../../../agents/search/definition.js';
import { PacedAnnealing, type Pace } from '../../../../agents/search/paced-annealing.js';
import { diverseOrders } from '../../../../agents/search/population.js';
import { runToEnd } from '../../../../agents/search/slices.js';
import type { Random } from '../../../../platform/index.js';
import type { Search } from '../../../../protocols/index.js';
import type { Instance } from '../../instance.js';
import { modelOf } from '../routing/model.js';
import { solutionDistance, type SearchSolution } from '../routing/search-solution.js';
import { validatorOf } from '../routing/solution-validator.js';
import { routingAbilities, scoreRoutes } from './abilities.js';
import { checkedPiece, mergeRoutes, splitSolution } from './pieces.js';
import { RuinAndRecreate } from './ruin-and-recreate.js';

export interface LnsSetup {
  readonly instance: Instance;
  /** Feasible routes to start from. */
  readonly start?: SearchSolution['routes'];
  readonly fewestVehicles?: boolean;
}

const HEAT = 0.6;
/** In typical legs. A larger instance gets fewer tries for each request, and so has less time to recover from heat. */
function firstTemperature(requests: number): number {
  return HEAT * Math.min(4, Math.max(0.6, 160 / requests));
}

/** Building the model and the first solution counts as start-up, not against a time limit, for this long. */
const START_UP_MILLISECONDS = 100;
/** A warm start begins cooler, or the heat would undo it. */
const WARM_START = 1 / 3;
/** For this share of the budget, a search for the fewest vehicles tries to do with one less. */
const SHRINKING = 0.65;
/** A candidate puts about six requests back. */
const INSERTION_COST = 1 / 6;

class LnsAnnealing extends PacedAnnealing<SearchSolution> {
  constructor(
    readonly moves: RuinAndRecreate,
    random: Random,
    pace: Pace,
  ) {
    super(moves, random, pace);
  }

  protected override runStep(): Generator<void, boolean> {
    this.moves.fleet.isShrinking = this.progress < SHRINKING;
    return super.runStep();
  }
}

type Context = AbilityContext<LnsSetup, SearchSolution, LnsAnnealing>;

function* beginInSlices(
  { instance, start, fewestVehicles }: LnsSetup,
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
  const moves = new RuinAndRecreate(modelOf(instance), random, fewestVehicles);
  yield* moves.build({ order, routes: start, deadline: called + allowance + limit });
  const began = Math.min(performance.now(), called + allowance);
  const hottest = moves.unit * firstTemperature(instance.requests.length) * (start ? WARM_START : 1);
  return new LnsAnnealing(moves, random, { ...budget, began, hottest });
}

export const lnsSearch = defineSearch<LnsSetup, number[], SearchSolution>({
  name: 'lns',
  populate: ({ instance }, agents, random) => diverseOrders(instance.requests.length, agents, 0.5, random),
  begin: (setup, order, random, budget) => runToEnd(beginInSlices(setup, order, random, budget)),
  beginInSlices,
  distance: solutionDistance,
  instanceIn: ({ instance }) => instance,
  abilities: {
    ...routingAbilities(INSERTION_COST),
    favour: (parts, { search }: Context) => search.moves.favour(parts),
    split(whole, count, { setup, search, random }: Context) {
      const model = modelOf(setup.instance);
      const { routes } = validatorOf(model).validate(whole);
      return splitSolution(model, routes, { count, mostUsed: search.moves.fleet.mostUsed }, random);
    },
    focus: (piece, { setup, search }: Context) =>
      search.moves.focus(checkedPiece(modelOf(setup.instance), piece)),
    merge(whole, pieces, { setup }) {
      const model = modelOf(setup.instance);
      const routesIn = (solution: unknown): SearchSolution['routes'] =>
        validatorOf(model).validate(solution).routes;
      const results = pieces.map(({ piece, improved }) => ({
        piece: checkedPiece(model, piece),
        routes: routesIn(improved.solution),
      }));
      return scoreRoutes(setup, mergeRoutes(model, routesIn(whole), results));
    },
  },
});
