import { createInstance } from '../formats/files.js';
import { errorAt, valueSource, type Source } from '../../files/source.js';
import type { Instance } from '../instance.js';
import { runSociety, SocietyError, type SocietyResult } from '../../../agents/index.js';
import { modelOf } from '../search/routing/model.js';
import type { SearchSolution } from '../search/routing/search-solution.js';
import { VERSION } from '../../../platform/support/version.js';
import { finish } from './finish.js';
import { lnsRecipe } from './lns-setup.js';
import { solveOptionsFrom, type SolveOptions } from './options.js';
import { paperRecipe } from './paper-setup.js';
import { followProgress } from '../../lab/solve/progress.js';
import type { Recipe } from './recipe.js';
import type { RunRecord, SolveResult } from './result.js';

/** Each agent holds whole solutions. */
const MOST_AGENTS_TIMES_REQUESTS = 1_000_000;

export function recipeFor(instance: Instance, options: SolveOptions, source: Source): Recipe {
  const recipe = (options.algorithm === 'lns-ma' ? lnsRecipe : paperRecipe)(instance, options, source);
  const mostAgents = Math.floor(MOST_AGENTS_TIMES_REQUESTS / instance.requests.length);
  if (recipe.agents > mostAgents)
    throw errorAt(
      source,
      ['agents'],
      `must be at most ${mostAgents} for ${instance.requests.length} requests, found ${recipe.agents}`,
    );
  return recipe;
}

/** `solve`, with options whose errors name their own source, such as a flag. */
export async function solveFrom(given: Instance, source: Source): Promise<SolveResult> {
  const started = performance.now();
  const instance = createInstance(given);
  const options = solveOptionsFrom(source);
  const { algorithm = 'sac-ma', seed = 1, timeLimit, clock, faults, onProgress } = options;
  const recipe = recipeFor(instance, options, source);
  const { search, protocol, agents, nonImproving, evaluations, start, settings } = recipe;
  const model = modelOf(instance);

  const writeUp = (society: SocietyResult<SearchSolution>): SolveResult => {
    const { solution, verdict } = finish(instance, society.best.solution, 'the search found no room for it');
    const run: RunRecord = {
      version: VERSION,
      algorithm,
      protocol: society.protocol,
      parameters: society.parameters,
      seed,
      settings: { agents, nonImproving, evaluations, timeLimit, clock, faults, start, ...settings },
      fleet: instance.fleet,
      speed: instance.speed,
      repeatable: society.repeatable,
      interrupted: society.interrupted,
      evaluations: society.evaluations,
      rounds: society.rounds,
      messages: society.messages,
      failures: society.failures,
      lost: society.lost,
      ...(society.warnings && { warnings: society.warnings }),
    };
    const seconds = (performance.now() - started) / 1000;
    return {
      solution: { ...solution, run },
      verdict,
      agents: society.agents,
      threads: society.threads,
      seconds,
    };
  };

  return runSociety<object, SearchSolution>({
    ...options,
    search,
    setup: { instance, start, ...settings },
    evaluations,
    protocol: options.protocol ?? protocol,
    agents,
    seed,
    nonImproving,
    observe: (events) => {
      if (onProgress) followProgress(events, agents, model.unservedPenalty, onProgress);
      options.observe?.(events);
    },
  }).then(writeUp, (error: unknown) => {
    if (!(error instanceof SocietyError) || error.bestSoFar === undefined) throw error;
    throw new SocietyError(error.message, writeUp(error.bestSoFar as SocietyResult<SearchSolution>), {
      cause: error.cause,
    });
  });
}

/** Runs a MasterAgent and its SimAAgents on an instance. A bad argument rejects with an InputError. */
export function solve(instance: Instance, options: SolveOptions = {}): Promise<SolveResult> {
  return solveFrom(instance, valueSource(options, 'options'));
}
