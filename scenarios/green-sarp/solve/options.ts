import { z } from 'zod';
import { isModulePath } from '../../../agents/find-plugin.js';
import type { Cooling, RunOptions } from '../../../agents/index.js';
import { errorAt, type Source } from '../../files/source.js';
import { closedObject } from '../../files/validate.js';
import { optionsFrom } from '../../lab/solve/options.js';
import { rolesFrom, type Team } from '../../lab/solve/team-form.js';
import type { Odds } from '../search/paper/operators.js';
import { STATION_CHOICES, type StationChoice } from '../search/paper/station-choice.js';
import type { Solution } from '../solution.js';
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
  /** Agents with different algorithms or settings, in place of `algorithm` and `agents`. */
  readonly team?: Team<Algorithm>;
  readonly odds?: Partial<Odds>;
  /** The share of positions in which the agents' pickup orders must differ. */
  readonly diversity?: number;
  /** Which station a vehicle takes: the one with the least detour, which is the default, or the nearest. */
  readonly stationChoice?: StationChoice;
  /** A solution to start from, which implies `lns-ma`. It may leave requests unserved, but must break no other rule. */
  readonly start?: Solution;
  /** First the fewest vehicles, then the most profit, as benchmark records count. It implies `lns-ma`, and needs `serveAll`. */
  readonly fewestVehicles?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

const odds = z.number().min(0).max(1e9);

export const OWN_OPTIONS = {
  iterations: z.int().min(1),
  initialTemperature: z.number().positive(),
  finalTemperature: z.number().positive(),
  cooling: z.number().positive().lt(1),
  diversity: z.number().min(0).lt(1),
  odds: closedObject({
    permutation: odds,
    swap: odds,
    reverse: odds,
    insertion: odds,
    crossover: odds,
  }).partial(),
  stationChoice: z.enum(STATION_CHOICES),
  start: z.looseObject({}),
  fewestVehicles: z.boolean(),
};

/** They name no algorithm but the built-in ones. */
export function solveOptionsFrom(source: Source): SolveOptions {
  const options = optionsFrom(source, { ...OWN_OPTIONS, algorithm: z.enum(ALGORITHMS) });
  const roles = options.team === undefined ? [] : rolesFrom(options.team, source);
  if (roles.some(({ algorithm }) => typeof algorithm !== 'string' || isModulePath(algorithm)))
    throw errorAt(
      source,
      ['team'],
      `may name only ${ALGORITHMS.join(', ')} here; loadProblem's solve takes other searches`,
    );
  return options as SolveOptions;
}
