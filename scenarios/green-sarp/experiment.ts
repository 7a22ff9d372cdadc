// An experiment or a tuning whose plan names no problem is one of Green-SARP.
import {
  runExperiment,
  type ExperimentOptions,
  type ExperimentResult,
} from '../lab/experiment/experiment.js';
import type {
  CommonSetting,
  ModelPlan,
  PlanBase,
  PlannedProtocol,
  ProblemPlan,
  Varied,
} from '../lab/experiment/plan.js';
import type { TuningPlan } from '../lab/tuning/plan.js';
import type { TuningResult } from '../lab/tuning/result.js';
import { runTuning } from '../lab/tuning/tune.js';
import { DEFAULT_PROBLEM } from './default-problem.js';
import type { InstanceOptions } from './formats/instance-options.js';
import type { GenerateOptions } from './generate.js';
import type { Fleet, Instance } from './instance.js';
import type { Algorithm } from './solve/algorithm-names.js';
import type { OWN_OPTIONS, SolveOptions } from './solve/options.js';

/** One of `file`, `generate` and `instance`. */
export interface PlannedInstance {
  readonly file?: string;
  /** How to read the file. Its paths start where the plan's do. */
  readonly read?: InstanceOptions;
  readonly generate?: GenerateOptions;
  readonly instance?: Instance;
  readonly name?: string;
  readonly fleet?: Partial<Fleet & Pick<Instance, 'speed'>>;
  /** The best known profit, to measure gaps from. Without it, the experiment's own best stands in. */
  readonly known?: number;
}

export interface ExperimentPlan extends PlanBase, Pick<ProblemPlan, 'target' | 'team'> {
  readonly instances: readonly (string | PlannedInstance)[];
  readonly algorithms?: readonly Algorithm[];
  /** The default is each algorithm's own. */
  readonly protocols?: readonly (string | PlannedProtocol)[];
  readonly settings?: Varied<
    Pick<SolveOptions, CommonSetting | Exclude<keyof typeof OWN_OPTIONS, 'start' | 'fewestVehicles'>>
  >;
  /** Holds the rivals to one budget, or to one for each algorithm. */
  readonly evaluations?: number | Partial<Record<Algorithm, number>>;
}

/** Runs a plan, given as an object or as the path of a JSON file, and writes tables, figures and a report. */
export function experiment(
  plan: ExperimentPlan | ProblemPlan | ModelPlan | string,
  options: ExperimentOptions,
): Promise<ExperimentResult> {
  return runExperiment(plan, options, DEFAULT_PROBLEM);
}

/** Races parameter values on training instances, and tests the winner against the defaults on others. */
export function tune(plan: TuningPlan | string, options: ExperimentOptions): Promise<TuningResult> {
  return runTuning(plan, options, DEFAULT_PROBLEM);
}
