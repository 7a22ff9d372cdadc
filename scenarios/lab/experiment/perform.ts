// One run of an experiment, in the process that does it.
import { reasonOf, StallError } from '../../../platform/support/errors.js';
import { placeOf } from '../../../platform/support/thrown.js';
import type { AgentFailure } from '../../../platform/index.js';
import { valueSource } from '../../files/source.js';
import { runModel } from '../model/run-model.js';
import { findProblem } from '../solve/find-problem.js';
import type { ProblemProgress } from '../solve/progress.js';
import { solveProblem } from '../solve/solve.js';
import type { FinishedRun, Job, RunOutcome } from './stored-run.js';

const WARM_UP_MILLISECONDS = 300;
const warm = new Set<string>();

/** One line, and the place apart from it, so that a table can gather the runs with one cause. */
export function failed(error: unknown): RunOutcome {
  if (error instanceof StallError && error.waiters.length > 0) {
    const [{ agent, waitsFor, nearMisses = [] }] = error.waiters;
    const unread = nearMisses.length > 0 ? `; unread: ${nearMisses[0]}` : '';
    return { status: 'failed', reason: `it stalled: ${agent} waits for ${waitsFor}${unread}` };
  }
  const place = placeOf(error);
  return { status: 'failed', reason: reasonOf(error).replace(` (at ${String(place)})`, ''), place };
}

/** A failure's place is not enumerable, and so would not leave this process. */
const withPlaces = (failures: readonly AgentFailure[]): FinishedRun['failures'] =>
  failures.map(({ agent, reason, place }) => ({ agent, reason, place }));

/** The function that it returns gives the time since. */
function stopwatch(): () => Pick<FinishedRun, 'cpuSeconds' | 'wallSeconds'> {
  const [cpu, began] = [process.cpuUsage(), performance.now()];
  return () => {
    const { user, system } = process.cpuUsage(cpu);
    return { cpuSeconds: (user + system) / 1e6, wallSeconds: (performance.now() - began) / 1000 };
  };
}

async function solveJob(job: Extract<Job, { problem: string }>): Promise<FinishedRun> {
  const problem = await findProblem(job.problem);
  const subject = {
    name: job.name,
    instance: problem.instanceFrom(valueSource(job.instance, 'the instance')).instance,
  };
  const solve = (options: object): ReturnType<typeof solveProblem> =>
    solveProblem(problem, subject, valueSource({ ...job.options, ...options }, 'options'));

  // Otherwise the first rival would be charged for compiling the search.
  const { team } = job.options;
  const search = [job.problem, ...(team ?? [job.options]).map(({ algorithm }) => algorithm)].join(' ');
  if (!warm.has(search)) {
    warm.add(search);
    const alone = {
      protocol: 'independent',
      parameters: undefined,
      faults: undefined,
      agents: team ? undefined : 2,
    };
    // The run itself will say what is wrong.
    await solve({ ...alone, signal: AbortSignal.timeout(WARM_UP_MILLISECONDS) }).catch(() => undefined);
  }

  const curve: [number, number, number][] = [];
  const began = performance.now();
  // The best so far never worsens, so another value is a better one.
  const onProgress = ({ evaluations, value, missing }: ProblemProgress): void => {
    if (missing === 0 && value !== curve.at(-1)?.[1])
      curve.push([evaluations, value, (performance.now() - began) / 1000]);
  };
  const elapsed = stopwatch();
  const { solution, judgement } = await solve({ onProgress });
  const { protocol, evaluations, messages, failures, warnings = [] } = solution.run;
  const { feasible, value, measures } = judgement;
  return {
    status: 'done',
    feasible,
    measures: { [problem.plugin.objective]: Number.isNaN(value) ? undefined : value, ...measures },
    protocol,
    evaluations,
    messages,
    failures: withPlaces(failures),
    warnings,
    ...elapsed(),
    curve,
    solution,
  };
}

async function modelJob({
  model,
  options: { parameters, faults, seed },
}: Extract<Job, { model: string }>): Promise<FinishedRun> {
  const elapsed = stopwatch();
  const { measures, series, messages, failures, warnings } = await runModel(model, {
    parameters,
    faults,
    seed,
  });
  return {
    status: 'done',
    feasible: true,
    measures,
    messages: { total: messages },
    failures: withPlaces(failures),
    warnings,
    ...elapsed(),
    curve: [],
    series,
  };
}

export function perform(job: Job): Promise<RunOutcome> {
  return ('model' in job ? modelJob(job) : solveJob(job)).catch(failed);
}
