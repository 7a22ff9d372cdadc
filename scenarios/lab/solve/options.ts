import { z } from 'zod';
import type { RunOptions, SearchPlugin } from '../../../agents/index.js';
import { CLOCKS } from '../../../platform/options.js';
import { MOST_PATIENCE } from '../../../platform/transports/nats/options.js';
import type { Source } from '../../files/source.js';
import { closedObject, validate } from '../../files/validate.js';
import type { ProblemProgress } from './progress.js';
import { MOST_AGENTS, type Team } from './team-form.js';

/** The options of a run of any problem. */
export interface ProblemOptions extends RunOptions {
  /** One of the problem's searches by name, the path or URL of a module, or a search itself, which keeps the run on one thread. */
  readonly algorithm?: string | URL | SearchPlugin;
  /** Agents with different searches or settings, in place of `algorithm` and `agents`. */
  readonly team?: Team;
  readonly onProgress?: (progress: ProblemProgress) => void;
}

const count = z.int().min(1);
const round = z.int().min(0);
const probability = z.number().min(0).max(1);
// A message of its own, since the usual one quotes what it found.
const secret = z.string('must be text');
const callback = z.custom((value) => typeof value === 'function', 'must be a function');
const plugin = (kind: string): z.ZodType =>
  z.custom(
    (value) => typeof value === 'string' || (typeof value === 'object' && value !== null),
    `must be a name, a path or a ${kind}`,
  );

const natsSchema = closedObject({
  ...Object.fromEntries(
    ['user', 'password', 'token', 'credsFile', 'nkeyFile', 'caFile', 'certFile', 'keyFile'].map((name) => [
      name,
      secret.optional(),
    ]),
  ),
  url: secret,
  patience: z.number().min(1).max(MOST_PATIENCE).optional(),
  onNotice: callback.optional(),
});

export const faultsSchema = closedObject({
  loss: probability,
  duplication: probability,
  delay: round,
  partitions: z.array(
    closedObject({ agents: z.array(z.string()), from: round.optional(), until: round.optional() }),
  ),
  crashes: z.array(closedObject({ agent: z.string(), round })),
}).partial();

export const COMMON_OPTIONS = {
  algorithm: plugin('search'),
  // `rolesFrom` checks it.
  team: z.unknown(),
  searchParameters: z.record(z.string(), z.unknown()),
  protocol: plugin('protocol'),
  parameters: z.record(z.string(), z.unknown()),
  agents: count.max(MOST_AGENTS),
  seed: z.int(),
  threads: count.max(256),
  nats: z.custom((value) => typeof value === 'object', 'must be an object with a url').pipe(natsSchema),
  containers: count.max(10_000),
  nonImproving: count.nullable(),
  evaluations: count,
  timeLimit: z.number().positive().max(1e9),
  clock: z.enum(CLOCKS),
  roundMilliseconds: z.number().positive(),
  maxRounds: count,
  faults: faultsSchema,
  signal: z.instanceof(AbortSignal),
  observe: callback,
  onProgress: callback,
};

/** `further` are the problem's own. */
export function optionsFrom(source: Source, further: z.ZodRawShape): ProblemOptions {
  return validate(closedObject({ ...COMMON_OPTIONS, ...further }).partial(), source) as ProblemOptions;
}
