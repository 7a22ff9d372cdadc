import type { Protocol } from '../../protocols/index.js';
import { resolveParameters } from '../../protocols/parameters.js';
import { findPlugin } from '../find-plugin.js';
import { runSociety, type RunOptions } from '../society.js';
import { assertChecks, protocolChecks, type Runner } from './checks.js';

const TOY_SEARCH = new URL('./toy-search.js', import.meta.url);

export type ConformanceOptions = Pick<RunOptions, 'parameters' | 'seed'>;

const runToy: Runner = (options) => runSociety({ ...options, search: TOY_SEARCH, setup: null });

/**
 * Runs a protocol through what every protocol must stand, on a toy search. Resolves with the names of the checks,
 * or rejects with those that failed. Give a module's path, not an object, to have two threads tried too.
 */
export async function assertConformance(
  protocol: string | URL | Protocol,
  options: ConformanceOptions = {},
): Promise<string[]> {
  const { plugin } = await findPlugin<Protocol>('protocol', protocol);
  const owner = `protocol ${plugin.name}`;
  const parameters = resolveParameters(owner, plugin.parameters, options.parameters ?? {});
  return assertChecks(owner, protocolChecks(runToy, { protocol, parameters, seed: options.seed }, plugin));
}
