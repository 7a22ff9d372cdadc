import { inspect } from 'node:util';
import { TAKEN_NAMES, type Judgement } from '../../../agents/problem.js';
import { reasonOf } from '../../../platform/support/errors.js';
import { unknownKey } from '../../../platform/support/nearest-name.js';
import type { Source } from '../../files/source.js';
import type { ProblemHandle } from './problem-handle.js';

export type FullJudgement = Required<Judgement> & { readonly feasible: boolean };

/** Sums in another order differ by far less. */
export function isSameValue(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(a), Math.abs(b));
}

/** What the problem's judge says, checked. `what` names the solution in an error. */
export function judge(
  { plugin, label }: ProblemHandle,
  instance: unknown,
  solution: unknown,
  what: string,
): FullJudgement {
  let given: unknown;
  try {
    given = plugin.judge(instance, solution);
  } catch (error) {
    throw new Error(`${label}: its judge threw on ${what}: ${reasonOf(error)}`, { cause: error });
  }
  const judgement = (typeof given === 'object' && given !== null ? given : { value: given }) as Judgement;
  const { value, violations = [], measures = {} } = judgement;
  // A misspelt `violations` would pass every answer. A problem with operations of its own may tell them more.
  const stranger =
    'operations' in plugin ? undefined : unknownKey('key', judgement, ['value', 'violations', 'measures']);
  if (stranger) throw new Error(`${label}: its judge gave an ${stranger}`);
  const demand = (holds: boolean, need: string, found: unknown): void => {
    if (!holds)
      throw new Error(
        `${label}: its judge must give ${need}, and gave ${inspect(found, { depth: 1 })} for ${what}`,
      );
  };
  demand(
    Array.isArray(violations) && violations.every((each) => typeof each === 'string'),
    'its violations as a list of texts',
    violations,
  );
  // A solution that breaks a rule may have no value.
  demand(Number.isFinite(value) || violations.length > 0, 'a finite number, or a { value } with one', value);
  demand(Object(measures) === measures, 'its measures as an object of numbers', measures);
  for (const [name, figure] of Object.entries(measures)) {
    demand(Number.isFinite(figure), `a finite number as its measure ${name}`, figure);
    demand(!TAKEN_NAMES.test(name) && name !== plugin.objective, 'each measure a name of its own', name);
  }
  return {
    ...judgement,
    value: Number.isFinite(value) ? value : NaN,
    violations,
    measures,
    feasible: violations.length === 0,
  };
}

/** Judges the content of a solution file, and the value that it states. */
export function judgeFile(problem: ProblemHandle, instance: unknown, source: Source): FullJudgement {
  const { solution, stated } = problem.solutionFrom(source, instance);
  const judgement = judge(problem, instance, solution, source.place([]));
  if (stated === undefined || !judgement.feasible || isSameValue(stated, judgement.value)) return judgement;
  const violation = `the solution states a ${problem.plugin.objective} of ${stated}, but has ${judgement.value}`;
  return { ...judgement, violations: [violation], feasible: false };
}
