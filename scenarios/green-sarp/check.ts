import { judge, type Verdict } from './checker/checker.js';
import { admitted } from './formats/admission.js';
import { solutionFrom } from './formats/solution-json.js';
import { valueSource } from '../files/source.js';
import type { Instance } from './instance.js';
import type { Solution } from './solution.js';

/** Every rule that the solution breaks, and what it earns. A malformed argument throws an InputError. */
export function check(instance: Instance, solution: Solution): Verdict {
  const validated = admitted(instance);
  return judge(validated, solutionFrom(valueSource(solution, 'solution'), validated));
}
