import type { AbilityContext, SearchAbilities } from '../../../../agents/search/abilities.js';
import type { Random } from '../../../../platform/index.js';
import type { Scored } from '../../../../protocols/index.js';
import type { Instance } from '../../instance.js';
import { modelOf } from '../routing/model.js';
import type { SearchSolution } from '../routing/search-solution.js';
import { BrokenRule, routesOf, validatorOf } from '../routing/solution-validator.js';
import { partsOf } from './favoured-arcs.js';
import { SolutionBuilder } from './solution-builder.js';
import { scoredSolution } from './solution-writer.js';

interface Setup {
  readonly instance: Instance;
  readonly fewestVehicles?: boolean | undefined;
}

type Context = AbilityContext<Setup, SearchSolution>;

/** One for each agent, whose generator stands for it. */
const builders = new WeakMap<Random, SolutionBuilder>();

export function scoreRoutes(
  { instance, fewestVehicles = false }: Setup,
  routes: unknown,
): Scored<SearchSolution> {
  const model = modelOf(instance);
  return scoredSolution(model, validatorOf(model).validate({ routes }), fewestVehicles);
}

/** What any routing search can do for a protocol. `insertionCost` is in that search's evaluations. */
export function routingAbilities(insertionCost: number): SearchAbilities<Setup, SearchSolution> {
  const build = (
    { setup, random, charge }: Context,
    work: (builder: SolutionBuilder) => Scored<SearchSolution>,
  ): Scored<SearchSolution> => {
    const builder =
      builders.get(random) ??
      new SolutionBuilder(modelOf(setup.instance), random, setup.fewestVehicles ?? false);
    builders.set(random, builder);
    const built = work(builder);
    charge(insertionCost * builder.insertions);
    return built;
  };
  return {
    score(solution, { setup }) {
      try {
        return scoreRoutes(setup, routesOf(solution));
      } catch (error) {
        if (error instanceof BrokenRule) return { solution, score: -Infinity };
        throw error;
      }
    },
    repair: (draft, context) => build(context, (builder) => builder.repair(routesOf(draft))),
    recombine: (base, donor, context) => build(context, (builder) => builder.recombine(base, donor)),
    parts: (solution) => partsOf({ routes: routesOf(solution) }),
  };
}
