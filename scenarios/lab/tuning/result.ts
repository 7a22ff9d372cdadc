import type { Analysis, Observation } from '../experiment/analysis.js';
import type { Comparison } from '../experiment/comparisons.js';
import type { Point } from './space.js';

/** How a candidate fared in one stage of the race. */
export interface RaceEntry {
  /** From 1. */
  readonly stage: number;
  readonly candidate: string;
  readonly values: Point;
  /** How many it ran. */
  readonly blocks: number;
  /** When it was last ranked, among `among` candidates. */
  readonly meanRank: number;
  readonly among: number;
  readonly survived: boolean;
}

export interface TuningOutcome {
  readonly name: string;
  /** The values of the space, by group and name. A default that depends on the instance is undefined. */
  readonly winner: Point;
  readonly defaults: Point;
  /** The keys of an experiment's plan that run the winner. Paths are as in the tuning plan. */
  readonly planEntry: Readonly<Record<string, unknown>>;
  /** Of the winner against the defaults. `too-small` means that no result could have been significant. */
  readonly verdict: 'defaults' | 'better' | 'worse' | 'not-shown' | 'too-small';
  /** The verdict in words. */
  readonly conclusion: string;
  /** Above 0 favours the winner. Absent if that is the defaults. */
  readonly comparison?: Comparison;
  /** Of the test's runs, whose rivals are `winner` and `defaults`. */
  readonly test: Analysis;
  /** Stage by stage, the best first. */
  readonly race: readonly RaceEntry[];
  readonly raceRuns: readonly Observation[];
  /** How the race went, in words. */
  readonly method: string;
  /** What a reader must know, such as which instances were held out. */
  readonly notes: readonly string[];
}

export interface TuningResult {
  /** Absent if it was interrupted. */
  readonly outcome?: TuningOutcome;
  readonly files: readonly string[];
  readonly budget: number;
  /** How many runs of the race and the test were there already, and how many are there now. */
  readonly reused: number;
  readonly done: number;
  /** The failed runs, and those in which an agent failed without the plan asking for it. */
  readonly withFailures: number;
}
