import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { findPlugin, isModulePath, usersModuleOf, type FoundPlugin } from '../../../agents/find-plugin.js';
import type { SearchPlugin } from '../../../agents/search/definition.js';
import { unknownName } from '../../../platform/support/nearest-name.js';
import type { Scored } from '../../../protocols/index.js';
import { resolveParameters } from '../../../protocols/parameters.js';
import { errorAt, type Source } from '../../files/source.js';
import { isSameValue, judge } from './judge.js';
import type { ProblemOptions } from './options.js';
import type { Algorithm, NamedInstance, ProblemHandle, WrittenSolution } from './problem-handle.js';

/** Fixed, because a repeatable result must not depend on the machine. */
const REPEATABLE_AGENTS = 4;

/** Against the clock, a second agent on a thread would only halve the first one's time. */
export function usualAgents({ timeLimit, threads, containers = 1 }: ProblemOptions): number {
  return timeLimit === undefined
    ? REPEATABLE_AGENTS
    : Math.max(2, (threads ?? availableParallelism()) * containers);
}

/** The file that a user must open to mend the search, or else its name. */
export function labelOf(search: FoundPlugin<SearchPlugin>): string {
  const module = usersModuleOf(search);
  return `${module ? `${fileURLToPath(module)}: ` : ''}the search ${search.plugin.name}`;
}

function writeUp(
  problem: ProblemHandle,
  search: FoundPlugin<SearchPlugin>,
  subject: NamedInstance,
  { solution, score }: Scored,
): WrittenSolution {
  const { objective, better } = problem.plugin;
  const judgement = judge(
    problem,
    subject.instance,
    solution,
    `the answer of the search ${search.plugin.name}`,
  );
  const due = better === 'more' ? judgement.value : -judgement.value;
  // The score of an answer that breaks a rule may hold a penalty.
  if (judgement.feasible && !isSameValue(score, due)) {
    const rule = better === 'more' ? `the ${objective}` : `minus the ${objective}, since less is better`;
    const advice = isSameValue(score, -due)
      ? `the score must be ${rule}`
      : `the score must be ${rule}, so either the two formulas differ or the search changed a solution that it had scored`;
    throw new Error(
      `${labelOf(search)} scores its answer ${score}, but the judge finds a ${objective} of ${judgement.value}; ${advice}`,
    );
  }
  return problem.write(subject, solution, judgement);
}

/** A search whose setup is the instance, and whose solutions the judge takes as they are. */
export function searchAlgorithm(problem: () => ProblemHandle, search: FoundPlugin<SearchPlugin>): Algorithm {
  const { name, parameters } = search.plugin;
  return {
    name,
    module: usersModuleOf(search),
    parameters,
    prepare(subject, options, source) {
      const { better } = problem().plugin;
      const misplaced = Object.keys(problem().options).find(
        (key) => options[key as keyof ProblemOptions] !== undefined,
      );
      if (misplaced) throw errorAt(source, [misplaced], `belongs to the built-in searches, not to ${name}`);
      const owner = `${source.place(['searchParameters'])}: search ${name}`;
      const searchParameters = resolveParameters(owner, parameters ?? {}, options.searchParameters ?? {});
      const isTimed = options.timeLimit !== undefined;
      return {
        search,
        setup: subject.instance,
        protocol: 'adopt-best',
        agents: options.agents ?? usualAgents(options),
        nonImproving: options.nonImproving ?? null,
        evaluations:
          options.evaluations ?? (isTimed ? undefined : search.plugin.usualEvaluations?.(subject.instance)),
        settings: parameters ? { searchParameters } : {},
        splitScore: (score) => ({ value: better === 'more' ? score : -score, missing: 0 }),
        isFeasible: (solution) =>
          judge(problem(), subject.instance, solution, `a best of the search ${name}`).feasible,
        writeUp: (best) => writeUp(problem(), search, subject, best),
      };
    },
  };
}

/** One of the problem's own, or a user's search for it. */
export async function findAlgorithm(
  problem: ProblemHandle,
  options: ProblemOptions,
  source: Source,
): Promise<Algorithm> {
  const { algorithm = problem.defaultAlgorithm(options) } = options;
  if (typeof algorithm !== 'string' || isModulePath(algorithm))
    return searchAlgorithm(() => problem, await findPlugin<SearchPlugin>('search', algorithm));
  const { algorithms } = problem;
  const found =
    algorithms.find(({ name }) => name === algorithm) ??
    algorithms.find(({ name }) => name === algorithm.trim().toLowerCase());
  if (found) return found;
  const names = algorithms.map(({ name }) => name);
  throw errorAt(source, ['algorithm'], unknownName('algorithm', algorithm, names));
}
