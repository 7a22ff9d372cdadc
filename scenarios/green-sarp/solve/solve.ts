import { SocietyError } from '../../../agents/index.js';
import { valueSource } from '../../files/source.js';
import { handleOf } from '../../lab/solve/find-problem.js';
import type { ProblemProgress } from '../../lab/solve/progress.js';
import { solveProblem, type ProblemResult } from '../../lab/solve/solve.js';
import { admitted } from '../formats/admission.js';
import type { Instance } from '../instance.js';
import { greenSarp, type RoutingJudgement } from '../problem.js';
import { solveOptionsFrom, type SolveOptions } from './options.js';
import type { SolveResult } from './result.js';

export function asSolveResult({ solution, judgement, agents, threads, seconds }: ProblemResult): SolveResult {
  const { verdict } = judgement as unknown as RoutingJudgement;
  return { solution: solution as unknown as SolveResult['solution'], verdict, agents, threads, seconds };
}

/** Runs a MasterAgent and its SimAAgents on an instance. A bad argument rejects with an InputError. */
export async function solve(given: Instance, options: SolveOptions = {}): Promise<SolveResult> {
  const instance = admitted(given);
  const { onProgress, ...others } = solveOptionsFrom(valueSource(options, 'options'));
  const follow = ({ value: profit, ...progress }: ProblemProgress): void =>
    onProgress?.({ ...progress, profit });
  const problem = handleOf({ plugin: greenSarp, local: false });
  const source = valueSource({ ...others, onProgress: onProgress && follow }, 'options');
  return solveProblem(problem, { name: instance.name, instance }, source).then(
    asSolveResult,
    (error: unknown) => {
      if (!(error instanceof SocietyError) || error.bestSoFar === undefined) throw error;
      throw new SocietyError(error.message, asSolveResult(error.bestSoFar as ProblemResult), {
        cause: error.cause,
      });
    },
  );
}
