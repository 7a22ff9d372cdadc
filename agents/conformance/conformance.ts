import { InputError } from '../../platform/index.js';
import { loadModule } from '../../platform/modules/load-module.js';
import type { Protocol } from '../../protocols/index.js';
import { resolveParameters } from '../../protocols/parameters.js';
import { findPlugin } from '../find-plugin.js';
import type { Problem } from '../problem.js';
import type { SearchPlugin } from '../search/definition.js';
import { runSociety, type RunOptions } from '../society.js';
import { assertChecks, protocolChecks, type Runner } from './checks.js';

const TOY_SEARCH = new URL('./toy-search.js', import.meta.url);
/** Loaded by its URL when it is asked for, as a built-in problem is, since `sac-ma` exports this same function. */
const PROBLEM_CHECKS = new URL('../../scenarios/lab/solve/conformance.js', import.meta.url);
const NEED_A_PROBLEM = ['instance', 'algorithm', 'searchParameters'] as const;

export interface ConformanceOptions extends Pick<
  RunOptions,
  'parameters' | 'seed' | 'searchParameters' | 'evaluations'
> {
  /** A built-in name, the path or URL of a module, or a problem itself. Without one, the checks run on a toy search. */
  readonly problem?: string | URL | Problem;
  /** An instance, or the path or URL of its file. The default is the generator's. */
  readonly instance?: unknown;
  /** The default is the problem's first search. */
  readonly algorithm?: string | URL | SearchPlugin;
}

const runToy: Runner = (options) => runSociety({ ...options, search: TOY_SEARCH, setup: null });

/**
 * Runs a protocol through what every protocol must stand, and with a problem, its search too. Resolves with the names
 * of the checks, or rejects with those that failed. Give modules' paths, not objects, to have two threads tried too.
 */
export async function assertConformance(
  protocol: string | URL | Protocol,
  { problem, ...options }: ConformanceOptions = {},
): Promise<string[]> {
  if (problem !== undefined) {
    const { assertConformanceOn } = await loadModule(PROBLEM_CHECKS.href);
    return (assertConformanceOn as (...given: unknown[]) => Promise<string[]>)(problem, protocol, options);
  }
  const stray = NEED_A_PROBLEM.find((key) => options[key] !== undefined);
  if (stray) throw new InputError(`options: ${stray}: needs a problem, such as "green-sarp"`);
  const { plugin } = await findPlugin<Protocol>('protocol', protocol);
  const owner = `protocol ${plugin.name}`;
  const parameters = resolveParameters(owner, plugin.parameters, options.parameters ?? {});
  const { seed, evaluations } = options;
  return assertChecks(owner, protocolChecks(runToy, { protocol, parameters, seed, evaluations }, plugin));
}
