import { errorAt, type Source } from '../../files/source.js';
import type { Instance } from '../instance.js';
import { levelCount } from '../../../agents/search/cooling.js';
import { saCmSearch, sacSearch } from '../search/index.js';
import type { SolveOptions } from './options.js';
import type { RoutingSetup } from './routing-setup.js';

/** The options that only the paper's searches take. */
export const PAPER_OPTIONS = [
  'iterations',
  'initialTemperature',
  'finalTemperature',
  'cooling',
  'diversity',
  'odds',
  'stationChoice',
] as const;

export const PAPER_TEMPERATURES = { initialTemperature: 12, finalTemperature: 0.001, cooling: 0.9 };

/** Section 3.2. The paper leaves the bounds of its size classes open. */
export function sizeClassOf(requests: number): { agents: number; nonImproving: number } {
  if (requests <= 12) return { agents: 10, nonImproving: 100 };
  return requests < 40 ? { agents: 50, nonImproving: 70 } : { agents: 100, nonImproving: 50 };
}

export function paperSetup(instance: Instance, options: SolveOptions, source: Source): RoutingSetup {
  const {
    algorithm = 'sac-ma',
    initialTemperature = PAPER_TEMPERATURES.initialTemperature,
    finalTemperature = PAPER_TEMPERATURES.finalTemperature,
    cooling = PAPER_TEMPERATURES.cooling,
    diversity = 0.5,
    stationChoice = 'least-detour',
  } = options;
  if (finalTemperature >= initialTemperature) {
    const blamed = options.finalTemperature === undefined ? 'initialTemperature' : 'finalTemperature';
    throw errorAt(
      source,
      [blamed],
      `the temperature must fall, but goes from ${initialTemperature} to ${finalTemperature}`,
    );
  }
  if (options.start)
    throw errorAt(
      source,
      ['start'],
      "only lns-ma starts from a solution; the paper's agents start at random",
    );
  if (options.fewestVehicles) throw errorAt(source, ['fewestVehicles'], 'only lns-ma counts vehicles');
  const isBaseline = algorithm === 'sa-cm';
  const { permutation = 1, swap = 1, reverse = 1, insertion = 1 } = options.odds ?? {};
  const crossover = isBaseline ? 0 : (options.odds?.crossover ?? 1);
  if (permutation + swap + reverse + insertion + crossover === 0)
    throw errorAt(source, ['odds'], 'no operator is left');

  const sizeClass = sizeClassOf(instance.requests.length);
  const agents = options.agents ?? (isBaseline ? 1 : sizeClass.agents);
  const temperatures = { initialTemperature, finalTemperature, cooling };
  // A budget is there to be spent, so that rivals can be compared at equal evaluations.
  const { evaluations, nonImproving = evaluations === undefined ? sizeClass.nonImproving : null } = options;
  const iterations =
    options.iterations ??
    (evaluations === undefined ? 1000 : Math.ceil(evaluations / agents / levelCount(temperatures)));
  return {
    search: isBaseline ? saCmSearch : sacSearch,
    protocol: algorithm === 'sac-ma' ? 'paper' : 'independent',
    agents,
    nonImproving,
    evaluations,
    mostEvaluations: agents * iterations * levelCount(temperatures),
    settings: {
      ...temperatures,
      iterations,
      diversity,
      stationChoice,
      odds: { permutation, swap, reverse, insertion, crossover },
    },
  };
}
