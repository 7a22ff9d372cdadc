import { InputError } from '../../platform/index.js';
import type { Protocol } from '../../protocols/index.js';
import { resolveParameters } from '../../protocols/parameters.js';
import { findPlugin } from '../find-plugin.js';
import type { Problem } from '../problem.js';
import type { SearchPlugin } from '../search/definition.js';
import { runSociety, type RunOptions } from '../society.js';
import { assertChecks, protocolChecks, type Runner } from './checks.js';

const TOY_SEARCH = new URL('./toy-search.js', import.meta.url);

export interface ConformanceOptions extends Pick<RunOptions, 'parameters' | 'seed'> {
  /** A built-in name, the path or URL of a module, or a problem itself. The default is the one that the protocol names. */
  readonly problem?: string | URL | Problem;
  /** Of that problem. The default is its generator's. */
  readonly instance?: unknown;
  /** A search for that problem. The default is one that has what the protocol requires. */
  readonly algorithm?: string | URL | SearchPlugin;
}

type ProtocolReference = string | URL | Protocol;
type ProblemTrials = (protocol: ProtocolReference, options: ConformanceOptions) => Promise<string[]>;

const runToy: Runner = (options) => runSociety({ ...options, search: TOY_SEARCH, setup: null });

let tryOnProblem: ProblemTrials = () => {
  throw new InputError('to try a protocol on a problem, import assertConformance from sac-ma');
};

/** Only the laboratory can run a problem, and it lies above this folder. */
export function provideProblemTrials(trials: ProblemTrials): void {
  tryOnProblem = trials;
}

/**
 * Runs a protocol through what every protocol must stand: on a problem if one is given or the protocol names one, and
 * else on a toy search. Resolves with the names of the checks, or rejects with those that failed. Give a module's path,
 * not an object, to have two threads tried too.
 */
export async function assertConformance(
  protocol: ProtocolReference,
  options: ConformanceOptions = {},
): Promise<string[]> {
  const { plugin } = await findPlugin<Protocol>('protocol', protocol);
  const { problem = plugin.problem, instance, algorithm } = options;
  if (problem !== undefined) return tryOnProblem(protocol, { ...options, problem });
  if ((instance ?? algorithm) !== undefined)
    throw new InputError(`options: an ${instance === undefined ? 'algorithm' : 'instance'} needs a problem`);
  const owner = `protocol ${plugin.name}`;
  const parameters = resolveParameters(owner, plugin.parameters, options.parameters ?? {});
  return assertChecks(owner, protocolChecks(runToy, { protocol, parameters, seed: options.seed }, plugin));
}
