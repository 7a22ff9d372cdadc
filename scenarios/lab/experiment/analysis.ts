import { ranks, zoomOf } from '../statistics/rank-tests.js';
import { confidenceMargin, largestOf, mean, quantile } from '../statistics/summary.js';
import { compare, orderOf, rank, type Block, type Comparison, type Ranking } from './comparisons.js';
import { runCountOf, type Design } from './design.js';
import { gapOf, observe, signOf, type Measure, type Observation } from './observation.js';
import type { StoredRun, Subject } from './stored-run.js';

export type { Observation };

/** One rival on one instance. The means are over its feasible runs. */
export interface Summary {
  readonly instance: string;
  readonly rival: string;
  readonly runs: number;
  readonly feasible: number;
  /** The runs that failed, or in which an agent failed unplanned. */
  readonly withFailures?: number;
  /** Among the rivals on this instance, from 1: by feasible runs, and then by the mean. */
  readonly rank?: number;
  /** Of the measure that is analysed. */
  readonly mean?: number;
  readonly best?: number;
  /** The same, if that measure is the profit. */
  readonly meanProfit: number;
  readonly bestProfit: number;
  /** Half the width of the 95% confidence interval. */
  readonly margin: number;
  /** The known value, or else the best of the experiment. */
  readonly reference: number;
  readonly meanGap: number;
  readonly evaluations: number;
  readonly cpuSeconds: number;
  readonly cooperationMessages: number;
}

export interface Analysis {
  readonly name: string;
  readonly subject?: Subject;
  /** The objective, or one of a model's measures. */
  readonly measure?: Measure;
  /** The gap, in percent, that counts as reaching the target. */
  readonly target?: number;
  readonly rivals: readonly string[];
  readonly observations: readonly Observation[];
  readonly summaries: readonly Summary[];
  readonly comparisons: readonly Comparison[];
  /** Absent if there is one rival, or no block in which all have a value. */
  readonly ranking?: Ranking;
  /** What a reader of the tables must know, such as that runs are missing. */
  readonly notes?: readonly string[];
}

export const isOfModel = ({ subject }: Analysis): boolean => subject?.kind === 'model';
export const measureOf = ({ measure }: Analysis): Measure => measure ?? { name: 'value', better: 'more' };

const bestOf = (values: readonly number[], measure: Measure): number =>
  values.length > 0 ? values.reduce((a, b) => (signOf(measure) * (b - a) > 0 ? b : a)) : NaN;

const feasibleValues = (runs: readonly Observation[]): number[] =>
  runs.filter(({ status }) => status === 'feasible').map(({ value = NaN }) => value);

function summarise(
  runs: readonly Observation[],
  measure: Measure,
  reference: number,
  place: number,
): Summary {
  const feasible = runs.filter(({ status }) => status === 'feasible');
  const values = feasibleValues(runs);
  const meanOf = (figure: 'gap' | 'profit' | 'evaluations' | 'cpuSeconds' | 'cooperationMessages'): number =>
    mean(feasible.map((each) => each[figure]));
  return {
    instance: runs[0].instance,
    rival: runs[0].rival,
    runs: runs.length,
    feasible: feasible.length,
    withFailures: runs.filter(({ failures = [] }) => failures.length > 0).length,
    rank: place,
    mean: mean(values),
    best: bestOf(values, measure),
    meanProfit: meanOf('profit'),
    bestProfit: bestOf(
      feasible.map(({ profit }) => profit),
      { name: 'profit', better: 'more' },
    ),
    margin: confidenceMargin(values),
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

/** Values are multiplied by `zoom`, and so is the unit. */
function blockOf(cells: readonly Cell[], measure: Measure, unit: number, zoom: number): Block {
  const standings = cells.map(present).map((runs) => {
    const values = feasibleValues(runs);
    return runs.length === 0
      ? undefined
      : { misses: runs.length - values.length, value: zoom * signOf(measure) * mean(values) };
  });
  return { standings, unit: zoom * unit };
}

const zoomOfCells = (cells: readonly Cell[]): number => zoomOf(feasibleValues(present(cells.flat())));

/** One instance as one block, in points of gap. Only seeds that every rival on it has count, so that none gains by a lost run. */
function instanceBlock(cells: readonly Cell[], measure: Measure, reference: number): Block {
  const entered = cells.filter((cell) => cell.some(Boolean));
  const shared = cells.map((cell) => cell.filter((_, seed) => entered.every((other) => other[seed])));
  // There is no gap from 0, but the instance must still count.
  const size = Math.abs(reference) || largestOf(shared.map((cell) => mean(feasibleValues(present(cell)))));
  return blockOf(shared, measure, size / 100, zoomOfCells(cells));
}

/** A block for each instance of a complete analysis, with the rivals in their order. */
export function instanceBlocks(analysis: Analysis): Block[] {
  const { rivals, observations, summaries } = analysis;
  const references = new Map(summaries.map(({ instance, reference }) => [instance, reference]));
  return [...references].map(([instance, reference]) => {
    const own = observations.filter((run) => run.instance === instance);
    return instanceBlock(
      rivals.map((rival) => own.filter((run) => run.rival === rival)),
      measureOf(analysis),
      reference,
    );
  });
}

function analysisOf(design: Design, stored: ReadonlyMap<string, StoredRun>, measure: Measure): Analysis {
  const { name, subject, instances, rivals, seeds, notes = [] } = design;
  const labels = rivals.map(({ label }) => label);
  const results = instances.map(({ known }, index) => {
    const runs = design.keys[index].map((keys) => keys.map((key) => stored.get(key ?? '')));
    const values = present(runs.flat()).flatMap((run) =>
      run.status === 'done' && run.feasible ? (run.measures[measure.name] ?? []) : [],
    );
    const reference = known ?? bestOf(values, measure);
    return { runs, reference, gaps: values.map((value) => gapOf(value, reference, measure)) };
  });
  const allGaps = results.flatMap(({ gaps }) => gaps).filter((gap) => !Number.isNaN(gap));
  const target = design.target ?? (allGaps.length > 0 ? quantile(allGaps, 0.5) : 0);
  const parts = results.map(({ runs, reference }, index) => {
    const cells = runs.map((own, rival) =>
      own.map(
        (run) =>
          run &&
          observe(run, { instance: instances[index], rival: rivals[rival], measure, reference, target }),
      ),
    );
    const block = instanceBlock(cells, measure, reference);
    const zoom = zoomOfCells(cells);
    const places = ranks(orderOf(block) ?? []);
    return {
      block,
      bySeed: seeds.map((_, seed) =>
        blockOf(
          cells.map((cell) => [cell[seed]]),
          measure,
          1,
          zoom,
        ),
      ),
      observations: present(cells.flat()),
      summaries: cells
        .map(present)
        .flatMap((own, rival) =>
          own.length > 0 ? summarise(own, measure, reference, places.at(rival) ?? NaN) : [],
        ),
    };
  });

  const observations = parts.flatMap((part) => part.observations);
  const missing = runCountOf(design) - observations.length;
  const gaps = `${missing} of ${runCountOf(design)} runs are not stored. Tests and ranks use only the seeds that the rivals share.`;
  const zeros = results.filter(({ reference }) => reference === 0).length;
  const noGap = `The best value is 0 on ${zeros} of ${instances.length} instances, which so have no gap. They count in the tests and ranks, but not in the figures of gaps.`;
  const byInstance = parts.map(({ block }) => block);
  const isOne = instances.length === 1;
  return {
    name,
    subject,
    measure,
    target,
    rivals: labels,
    observations,
    summaries: parts.flatMap((part) => part.summaries),
    comparisons: [
      ...(isOne ? [] : compare(null, labels, byInstance)),
      ...parts.flatMap(({ bySeed }, index) => compare(instances[index].name, labels, bySeed)),
    ],
    ranking: isOne ? rank('seeds', parts[0].bySeed) : rank('instances', byInstance),
    notes: [
      ...notes,
      ...(missing > 0 ? [gaps] : []),
      ...(zeros > 0 && subject.kind === 'problem' ? [noGap] : []),
    ],
  };
}

/** For each of the subject's measures, the analysis of those of a design's runs that are given. */
export function analysesOf(design: Design, stored: ReadonlyMap<string, StoredRun>): Analysis[] {
  return Object.entries(design.subject.measures).map(([name, better]) =>
    analysisOf(design, stored, { name, better }),
  );
}
