import type { Better } from '../../../agents/problem.js';
import type { Design } from './design.js';
import type { Factors } from './factors.js';
import { unplannedFailures, type UnplannedFailure } from './failures.js';
import type { FinishedRun, StoredRun } from './stored-run.js';

export interface Measure {
  readonly name: string;
  readonly better: Better;
}

/** One run as a row. A figure that it does not have is NaN. */
export interface Observation {
  readonly instance: string;
  readonly instanceHash: string;
  readonly rival: string;
  readonly factors: Factors;
  readonly seed: number;
  readonly version: string;
  /** A run that is not `feasible` ranks below every run that is, whatever its value. */
  readonly status: 'feasible' | 'infeasible' | 'failed';
  readonly reason?: string;
  /** Of the measure that is analysed. */
  readonly value?: number;
  /** All of them, by name. */
  readonly measures?: FinishedRun['measures'];
  /** By how much the value is worse than the instance's reference, in percent of that. */
  readonly gap: number;
  /** The measures of these names, as Green-SARP has them. */
  readonly profit: number;
  readonly distance: number;
  readonly unserved: number;
  readonly refuels: number;
  readonly evaluations: number;
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly messages: number;
  readonly cooperationMessages: number;
  /** Planned crashes included. */
  readonly failedAgents: number;
  /** Those that the plan's `faults.crashes` did not cause. */
  readonly failures?: readonly UnplannedFailure[];
  readonly warnings?: readonly string[];
  /** The gap of each new best, with the evaluations spent by then. */
  readonly curve: readonly (readonly [evaluations: number, gap: number])[];
  /** What it had spent when it first reached the analysis's target. Absent if it never did. */
  readonly toTarget?: { readonly evaluations: number; readonly seconds: number };
  readonly series?: FinishedRun['series'];
}

/** Where a run stands in its experiment, and what it is measured against. */
export interface Setting {
  readonly instance: Design['instances'][number];
  readonly rival: Design['rivals'][number];
  readonly measure: Measure;
  readonly reference: number;
  readonly target: number;
}

/** 1 if more is better, and -1 if less is. */
export const signOf = ({ better }: Measure): number => (better === 'more' ? 1 : -1);

export function gapOf(value: number, reference: number, measure: Measure): number {
  // Adding 0 turns -0 into 0.
  return reference === 0 ? NaN : (100 * signOf(measure) * (reference - value)) / Math.abs(reference) + 0;
}

/** Far above rounding, and far below any gap that matters. */
const GAP_SLACK = 1e-7;

export function observe(
  run: StoredRun,
  { instance, rival, measure, reference, target }: Setting,
): Observation {
  const done = run.status === 'done' ? run : undefined;
  const { measures = {}, curve = [], feasible } = done ?? {};
  const {
    [measure.name]: value = NaN,
    profit = NaN,
    distance = NaN,
    unserved = NaN,
    refuels = NaN,
  } = measures;
  const gapAt = (reached: number): number => gapOf(reached, reference, measure);
  const isOnTarget = (reached: number): boolean =>
    reference === 0 ? signOf(measure) * reached >= 0 : gapAt(reached) <= target + GAP_SLACK;
  const arrival = feasible ? curve.find(([, reached]) => isOnTarget(reached)) : undefined;
  return {
    instance: instance.name,
    instanceHash: instance.hash,
    rival: rival.label,
    factors: rival.factors,
    seed: run.options.seed,
    version: run.version,
    status: feasible ? 'feasible' : done ? 'infeasible' : 'failed',
    reason: run.status === 'failed' ? run.reason : undefined,
    value,
    measures,
    gap: feasible ? gapAt(value) : NaN,
    profit,
    distance,
    unserved,
    refuels,
    evaluations: done?.evaluations ?? NaN,
    cpuSeconds: done?.cpuSeconds ?? NaN,
    wallSeconds: done?.wallSeconds ?? NaN,
    messages: done?.messages.total ?? NaN,
    cooperationMessages: done?.messages.cooperation ?? NaN,
    failedAgents: done?.failures.length ?? NaN,
    failures: unplannedFailures(run),
    warnings: done?.warnings ?? [],
    curve: curve.map(([evaluations, reached]) => [evaluations, gapAt(reached)] as const),
    toTarget: arrival && { evaluations: arrival[0], seconds: arrival[2] ?? NaN },
    series: done?.series,
  };
}
