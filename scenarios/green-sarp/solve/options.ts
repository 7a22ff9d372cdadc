import { isModulePath } from '../../../agents/find-plugin.js';
import type { Cooling, RunOptions } from '../../../agents/index.js';
import { errorAt, type Source } from '../../files/source.js';
import { allOptional, anyObject, boolean, number, object, oneOf, whole } from '../../files/shapes.js';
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

const odds = number({ least: 0, most: 1e9 });

export const OWN_OPTIONS = {
  iterations: whole({ least: 1 }),
  initialTemperature: number({ above: 0 }),
  finalTemperature: number({ above: 0 }),
  cooling: number({ above: 0, below: 1 }),
  diversity: number({ least: 0, below: 1 }),
  odds: object(
    allOptional({ permutation: odds, swap: odds, reverse: odds, insertion: odds, crossover: odds }),
  ),
  stationChoice: oneOf(STATION_CHOICES),
  start: anyObject,
  fewestVehicles: boolean,
};

/** They name no algorithm but the built-in ones. */
export function solveOptionsFrom(source: Source): SolveOptions {
  const options = optionsFrom(source, { ...OWN_OPTIONS, algorithm: oneOf(ALGORITHMS) });
  const roles = options.team === undefined ? [] : rolesFrom(options.team, source);
  if (roles.some(({ algorithm }) => typeof algorithm !== 'string' || isModulePath(algorithm)))
    throw errorAt(
      source,
      ['team'],
      `may name only ${ALGORITHMS.join(', ')} here; loadProblem's solve takes other searches`,
    );
  return options as SolveOptions;
}
