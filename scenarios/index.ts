export { check } from '../agents/green-sarp/check.js';
export type { CheckedRoute, Stop, Verdict } from '../agents/green-sarp/checker/checker.js';
export type { ProfitParts } from '../agents/green-sarp/checker/profit.js';
export type { Violation, ViolationKind } from '../agents/green-sarp/checker/violation.js';
export { createInstance, readInstance, readSolution, withFleet } from '../agents/green-sarp/formats/files.js';
export type { InstanceInput } from '../agents/green-sarp/formats/instance-json.js';
export type { ReadOptions } from '../agents/green-sarp/formats/read-text.js';
export { generate, type GenerateOptions } from '../agents/green-sarp/generate.js';
export type {
  Fares,
  Fleet,
  Instance,
  Matrices,
  Metric,
  Place,
  Request,
  Rules,
  TimeWindow,
} from '../agents/green-sarp/instance.js';
export type { Route, Solution } from '../agents/green-sarp/solution.js';
export { SocietyError } from '../agents/index.js';
export type { Odds } from '../agents/search/paper/operators.js';
export { InputError, NetworkError, type NatsOptions } from '../platform/index.js';
export { analyse, type AnalyseOptions, type AnalyseResult } from './analyse.js';
export type { Analysis, Observation, Summary } from './experiment/analysis.js';
export type { Comparison, Ranking } from './experiment/comparisons.js';
export type { ExperimentProgress } from './experiment/dealer.js';
export { experiment, type ExperimentOptions, type ExperimentResult } from './experiment/experiment.js';
export type { UnplannedFailure } from './experiment/failures.js';
export type { AnalysedPlan } from './experiment/folder/rebuild.js';
export type { ExperimentPlan, PlannedInstance, PlannedProtocol } from './experiment/plan.js';
export { toGeoJson } from './export/geojson.js';
export { toStopTable } from './export/stop-table.js';
export { container } from './network/container.js';
export { serve, type ServeOptions } from './network/serve.js';
export { reproduce } from './paper/reproduce.js';
export type { StudyName } from './paper/study-names.js';
export type { ReproduceOptions } from './paper/study.js';
export type { Reproduction } from './paper/write-up.js';
export { RunReport } from './report/run-report.js';
export type { Algorithm } from './solve/algorithm-names.js';
export type { Progress, SolveOptions } from './solve/options.js';
export { exact } from './solve/exact.js';
export type { CheckedSolution, RunRecord, SolutionFile, SolveResult, Unserved } from './solve/result.js';
export { solve } from './solve/solve.js';
export { assertConformance, type ConformanceOptions } from '../agents/index.js';
