import { compare, orderOf, rank, type Block, type Comparison, type Ranking } from './comparisons.js';
import { runCountOf, type Design } from './design.js';
import type { Factors } from './factors.js';
import { unplannedFailures, type UnplannedFailure } from './failures.js';
import { ranks } from '../statistics/rank-tests.js';
import { confidenceMargin, mean } from '../statistics/summary.js';
import type { StoredRun } from './stored-run.js';

/** One run as a row. A figure that it does not have is NaN. */
export interface Observation {
  readonly instance: string;
  readonly instanceHash: string;
  readonly rival: string;
  readonly factors: Factors;
  readonly seed: number;
  readonly version: string;
  /** A run that is not `feasible` ranks below every run that is, whatever its profit. */
  readonly status: 'feasible' | 'infeasible' | 'failed';
  readonly reason?: string;
  readonly profit: number;
  /** The shortfall from the instance's reference profit, in percent of it. */
  readonly gap: number;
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
}

/** One rival on one instance. The means are over its feasible runs. */
export interface Summary {
  readonly instance: string;
  readonly rival: string;
  readonly runs: number;
  readonly feasible: number;
  /** The runs that failed, or in which an agent failed unplanned. */
  readonly withFailures?: number;
  /** Among the rivals on this instance, from 1: by feasible runs, and then by mean profit. */
  readonly rank?: number;
  readonly meanProfit: number;
  /** Half the width of the 95% confidence interval. */
  readonly margin: number;
  readonly bestProfit: number;
  /** The known profit, or else the best of the experiment. */
  readonly reference: number;
  readonly meanGap: number;
  readonly evaluations: number;
  readonly cpuSeconds: number;
  readonly cooperationMessages: number;
}

export interface Analysis {
  readonly name: string;
  readonly rivals: readonly string[];
  readonly observations: readonly Observation[];
  readonly summaries: readonly Summary[];
  readonly comparisons: readonly Comparison[];
  /** Absent if there is one rival, or no block in which all have a value. */
  readonly ranking?: Ranking;
  /** What a reader of the tables must know, such as that runs are missing. */
  readonly notes?: readonly string[];
}

const greatest = (values: readonly number[]): number =>
  values.length > 0 ? values.reduce((a, b) => Math.max(a, b)) : NaN;

function observe(
  run: StoredRun,
  subject: Design['instances'][number],
  rival: Design['rivals'][number],
  seed: number,
  reference: number,
): Observation {
  const done = run.status === 'done' ? run : undefined;
  const solution = done?.solution;
  const gapOf = (profit: number): number =>
    reference === 0 ? NaN : (100 * (reference - profit)) / Math.abs(reference);
  const failure = run.status === 'failed' ? run.reason : undefined;
  return {
    instance: subject.name,
    instanceHash: subject.hash,
    rival: rival.label,
    factors: rival.factors,
    seed,
    version: run.version,
    status: solution?.feasible ? 'feasible' : solution ? 'infeasible' : 'failed',
    reason: failure,
    profit: solution?.profit ?? NaN,
    gap: solution?.feasible ? gapOf(solution.profit) : NaN,
    distance: solution?.distance ?? NaN,
    unserved: solution?.unserved.length ?? NaN,
    refuels: solution?.routes.flatMap(({ nodes }) => nodes).filter((node) => node < 0).length ?? NaN,
    evaluations: solution?.run.evaluations ?? NaN,
    cpuSeconds: done?.cpuSeconds ?? NaN,
    wallSeconds: done?.wallSeconds ?? NaN,
    messages: solution?.run.messages.total ?? NaN,
    cooperationMessages: solution?.run.messages.cooperation ?? NaN,
    failedAgents: solution?.run.failures.length ?? NaN,
    failures: unplannedFailures(run),
    warnings: solution?.run.warnings ?? [],
    curve: done?.curve.map(([evaluations, profit]) => [evaluations, gapOf(profit)] as const) ?? [],
  };
}

function summarise(runs: readonly Observation[], reference: number, place: number): Summary {
  const feasible = runs.filter(({ status }) => status === 'feasible');
  const profits = feasible.map(({ profit }) => profit);
  const meanOf = (figure: 'gap' | 'evaluations' | 'cpuSeconds' | 'cooperationMessages'): number =>
    mean(feasible.map((each) => each[figure]));
  return {
    instance: runs[0].instance,
    rival: runs[0].rival,
    runs: runs.length,
    feasible: feasible.length,
    withFailures: runs.filter(({ failures = [] }) => failures.length > 0).length,
    rank: place,
    meanProfit: mean(profits),
    margin: confidenceMargin(profits),
    bestProfit: greatest(profits),
    reference,
    meanGap: meanOf('gap'),
    evaluations: meanOf('evaluations'),
    cpuSeconds: meanOf('cpuSeconds'),
    cooperationMessages: meanOf('cooperationMessages'),
  };
}

/** A rival's runs on one instance, by seed. A run that is not stored is undefined. */
type Cell = readonly (Observation | undefined)[];

const present = <Value>(values: readonly (Value | undefined)[]): Value[] =>
  values.filter((value) => value !== undefined);

function blockOf(cells: readonly Cell[], unit: number): Block {
  const standings = cells.map(present).map((runs) => {
    const profits = runs.filter(({ status }) => status === 'feasible').map(({ profit }) => profit);
    return runs.length === 0 ? undefined : { misses: runs.length - profits.length, value: mean(profits) };
  });
  return { standings, unit };
}

/** One instance as one block, in points of gap. Only seeds that every rival on it has count, so that none gains by a lost run. */
function instanceBlock(cells: readonly Cell[], reference: number): Block {
  const entered = cells.filter((cell) => cell.some(Boolean));
  const shared = cells.map((cell) => cell.filter((_, seed) => entered.every((other) => other[seed])));
  return blockOf(shared, Math.abs(reference) / 100);
}

/** A block for each instance of a complete analysis, with the rivals in their order. */
export function instanceBlocks({ rivals, observations, summaries }: Analysis): Block[] {
  const references = new Map(summaries.map(({ instance, reference }) => [instance, reference]));
  return [...references].map(([instance, reference]) => {
    const own = observations.filter((run) => run.instance === instance);
    return instanceBlock(
      rivals.map((rival) => own.filter((run) => run.rival === rival)),
      reference,
    );
  });
}

/** The analysis of those of a design's runs that are given. */
export function analysisOf(design: Design, stored: ReadonlyMap<string, StoredRun>): Analysis {
  const { name, instances, rivals, seeds, notes = [] } = design;
  const labels = rivals.map(({ label }) => label);
  const parts = instances.map((instance, index) => {
    const runs = design.keys[index].map((keys) => keys.map((key) => stored.get(key ?? '')));
    const profits = present(runs.flat()).flatMap((run) =>
      run.status === 'done' && run.solution.feasible ? run.solution.profit : [],
    );
    const reference = instance.known ?? greatest(profits);
    const cells = runs.map((own, rival) =>
      own.map((run, seed) => run && observe(run, instance, rivals[rival], seeds[seed], reference)),
    );
    const block = instanceBlock(cells, reference);
    const places = ranks(orderOf(block) ?? []);
    return {
      block,
      bySeed: seeds.map((_, seed) =>
        blockOf(
          cells.map((cell) => [cell[seed]]),
          1,
        ),
      ),
      observations: present(cells.flat()),
      summaries: cells
        .map(present)
        .flatMap((own, rival) => (own.length > 0 ? summarise(own, reference, places.at(rival) ?? NaN) : [])),
    };
  });

  const observations = parts.flatMap((part) => part.observations);
  const missing = runCountOf(design) - observations.length;
  const gaps = `${missing} of ${runCountOf(design)} runs are not stored. Tests and ranks use only the seeds that the rivals share.`;
  const byInstance = parts.map(({ block }) => block);
  const isOne = instances.length === 1;
  return {
    name,
    rivals: labels,
    observations,
    summaries: parts.flatMap((part) => part.summaries),
    comparisons: [
      ...(isOne ? [] : compare(null, labels, byInstance)),
      ...parts.flatMap(({ bySeed }, index) => compare(instances[index].name, labels, bySeed)),
    ],
    ranking: isOne ? rank('seeds', parts[0].bySeed) : rank('instances', byInstance),
    notes: missing > 0 ? [...notes, gaps] : notes,
  };
}
