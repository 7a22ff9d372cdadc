import type { Problem } from '../../../agents/problem.js';
import type { ParameterValue } from '../../../protocols/index.js';
import type { ReadOptions } from '../../files/read-text.js';
import { valueSource } from '../../files/source.js';
import { assertProblemConformance } from './conformance.js';
import { findProblem } from './find-problem.js';
import { judgeFile, type FullJudgement } from './judge.js';
import type { ProblemOptions } from './options.js';
import { solveProblem, type ProblemResult } from './solve.js';

/** What the commands do with `--problem`, for a program. */
export interface LoadedProblem<Instance = unknown> {
  readonly definition: Problem<Instance>;
  read(path: string, options?: ReadOptions): Promise<Instance>;
  /** Takes `seed` and the generator's parameters. */
  generate(options?: Readonly<Record<string, ParameterValue>>): Instance;
  solve(instance: Instance, options?: ProblemOptions): Promise<ProblemResult>;
  /** Takes the content of a solution file, or the solution alone. */
  check(instance: Instance, solution: unknown): FullJudgement;
  /** Resolves with the names of the checks of the search and the protocol, or rejects with those that failed. */
  assertConformance(instance: Instance, options?: ProblemOptions): Promise<string[]>;
}

/** From a built-in name, the path or URL of a module, or a problem itself, which keeps its runs on one thread. */
export async function loadProblem<Instance = unknown>(
  reference: string | URL | Problem<Instance>,
): Promise<LoadedProblem<Instance>> {
  const problem = await findProblem(reference);
  const subjectOf = (instance: Instance): ReturnType<typeof problem.instanceFrom> =>
    problem.instanceFrom(valueSource(instance, 'instance'), {});
  return {
    definition: problem.plugin as Problem<Instance>,
    read: async (path, options = {}) => (await problem.read(path, options)).instance as Instance,
    generate: (options = {}) => problem.generate(valueSource(options, 'options')).instance as Instance,
    solve: async (instance, options = {}) =>
      solveProblem(problem, subjectOf(instance), valueSource(options, 'options')),
    check: (instance, solution) =>
      judgeFile(problem, subjectOf(instance).instance, valueSource(solution, 'solution')),
    assertConformance: async (instance, options = {}) =>
      assertProblemConformance(problem, subjectOf(instance), valueSource(options, 'options')),
  };
}
