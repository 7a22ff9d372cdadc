import type { ProblemResult } from '../lab/solve/solve.js';
import { counted, fixed, printable } from './text.js';

/** The lines that show a solution, between one on how it was found and one on what that took. */
export function runLines(
  { solution, agents, threads, seconds }: ProblemResult,
  solutionLines: readonly string[],
): string[] {
  const { run } = solution;
  const society = `${run.algorithm}, protocol ${run.protocol}, ${counted(agents.length, 'agent')} on ${counted(threads, 'thread')}`;
  return [
    printable(`${solution.instance}: ${society}, seed ${run.seed}`),
    '',
    ...solutionLines,
    `${counted(run.evaluations, 'evaluation')} and ${counted(run.messages.total, 'message')} in ${fixed(seconds, 1)} s`,
  ];
}
