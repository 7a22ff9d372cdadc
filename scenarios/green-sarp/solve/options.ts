import { z } from 'zod';
import type { Source } from '../../files/source.js';
import { closedObject, validate } from '../../files/validate.js';
import type { Solution } from '../solution.js';
import type { Cooling, RunOptions } from '../../../agents/index.js';
import type { Odds } from '../search/paper/operators.js';
import { STATION_CHOICES, type StationChoice } from '../search/paper/station-choice.js';
import { MOST_PATIENCE } from '../../../platform/transports/nats/options.js';
import { CLOCKS } from '../../../platform/options.js';
import { ALGORITHMS, type Algorithm } from './algorithm-names.js';

export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly evaluations: number;
  /** Of the best solution so far. */
  readonly profit: number;
  /** How many requests that solution still lacks under `serveAll`; otherwise 0. */
  readonly missing: number;
}

/** What is left out takes the paper's value. */
export interface SolveOptions extends RunOptions, Partial<Cooling> {
  readonly algorithm?: Algorithm;
  readonly odds?: Partial<Odds>;
  /** The share of positions in which the agents' pickup orders must differ. */
  readonly diversity?: number;
  /** Which station a vehicle takes: the one with the least detour, which is the default, or the nearest. */
  readonly stationChoice?: StationChoice;
  /** A solution to start from, which implies `lns-ma`. It may leave requests unserved, but must break no other rule. */
  readonly start?: Solution;
  readonly onProgress?: (progress: Progress) => void;
}

const count = z.int().min(1);
const round = z.int().min(0);
const probability = z.number().min(0).max(1);
const odds = z.number().min(0).max(1e9);
// A message of its own, since the usual one quotes what it found.
const secret = z.string('must be text');
const callback = z.custom((value) => typeof value === 'function', 'must be a function');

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

const optionsSchema = closedObject({
  algorithm: z.enum(ALGORITHMS),
  protocol: z.custom(
    (value) => typeof value === 'string' || (typeof value === 'object' && value !== null),
    'must be a name, a path or a protocol',
  ),
  parameters: z.record(z.string(), z.unknown()),
  // Under the paper's protocol a round can hold a message for each pair of agents.
  agents: count.max(2000),
  seed: z.int(),
  threads: count.max(256),
  nats: z.custom((value) => typeof value === 'object', 'must be an object with a url').pipe(natsSchema),
  containers: count.max(10_000),
  nonImproving: count.nullable(),
  evaluations: count,
  timeLimit: z.number().positive().max(1e9),
  iterations: count,
  initialTemperature: z.number().positive(),
  finalTemperature: z.number().positive(),
  cooling: z.number().positive().lt(1),
  diversity: z.number().min(0).lt(1),
  stationChoice: z.enum(STATION_CHOICES),
  odds: closedObject({
    permutation: odds,
    swap: odds,
    reverse: odds,
    insertion: odds,
    crossover: odds,
  }).partial(),
  clock: z.enum(CLOCKS),
  roundMilliseconds: z.number().positive(),
  maxRounds: count,
  faults: closedObject({
    loss: probability,
    duplication: probability,
    delay: round,
    partitions: z.array(
      closedObject({ agents: z.array(z.string()), from: round.optional(), until: round.optional() }),
    ),
    crashes: z.array(closedObject({ agent: z.string(), round })),
  }).partial(),
  start: z.looseObject({}),
  signal: z.instanceof(AbortSignal),
  observe: callback,
  onProgress: callback,
}).partial();

export function solveOptionsFrom(source: Source): SolveOptions {
  const options = validate(optionsSchema, source) as SolveOptions;
  return options.start && !options.algorithm ? { ...options, algorithm: 'lns-ma' } : options;
}
