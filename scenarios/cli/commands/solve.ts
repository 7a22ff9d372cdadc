import type { Logger } from 'winston';
import { readSolution } from '../../green-sarp/formats/files.js';
import { toJsonText } from '../../files/json-text.js';
import { SocietyError } from '../../../agents/index.js';
import { logEvents, writeTrace } from '../../../platform/index.js';
import type { Instance } from '../../green-sarp/instance.js';
import type { Progress, SolveOptions } from '../../green-sarp/solve/options.js';
import type { SolveResult } from '../../green-sarp/solve/result.js';
import { RunReport } from '../../green-sarp/report/run-report.js';
import { solveFrom } from '../../green-sarp/solve/solve.js';
import { EXIT } from '../exit-codes.js';
import { groupFaultFlags } from '../fault-flags.js';
import { flagSource, type Flags } from '../flags.js';
import { loadInstance } from '../green-sarp/instance-file.js';
import { interruptionSignal } from '../interruption.js';
import { createLogger } from '../logger.js';
import { groupNatsFlags } from '../nats-flags.js';
import { assertWritable, saveIfAsked, tryEach } from '../output-file.js';
import { minimisesDistance, resultLines } from '../green-sarp/print-solution.js';
import { progressBar } from '../progress-bar.js';
import { prepareSolutionFiles, type SolutionPaths } from '../green-sarp/solution-files.js';
import { counted, fixed, print, printText } from '../text.js';

interface CommandFlags extends SolutionPaths {
  json?: boolean;
  trace?: string;
  report?: string;
  log?: string;
  progress?: boolean;
  start?: string;
}

function statusOf(instance: Instance, { profit, missing }: Progress): string {
  const worth = minimisesDistance(instance) ? `distance ${fixed(-profit, 2)}` : fixed(profit, 2);
  return `best ${worth}${missing > 0 ? `, ${missing} unserved` : ''}`;
}

/** Says what the user must know of the run, and returns its exit code. */
function conclude({ run, feasible, unserved }: SolveResult['solution'], logger: Logger): number {
  if (run.failures.length > 0)
    logger.warn(`${counted(run.failures.length, 'agent')} failed; the others went on`);
  for (const warning of run.warnings ?? []) logger.warn(warning);
  if (run.interrupted) logger.warn('interrupted; this is the best so far');
  else if (!run.repeatable)
    logger.warn(
      'this run is not repeatable: a time limit, the free-running clock, a lost container or unseeded code had a say in it',
    );
  if (!feasible) {
    const advice =
      run.algorithm === 'lns-ma'
        ? 'more time or more vehicles may help'
        : 'try --algorithm lns-ma, a stronger search';
    logger.error(
      `no feasible answer: all must be served, and the best partial answer lacks ${counted(unserved.length, 'request')}; ${advice}`,
    );
  }
  if (run.interrupted) return EXIT.interrupted;
  return feasible ? EXIT.done : EXIT.failed;
}

export async function run([file]: string[], flags: Flags): Promise<number> {
  const signal = interruptionSignal();
  const { instance, reading, others } = await loadInstance(file, flags);
  const {
    json,
    out,
    csv,
    geojson,
    trace,
    report,
    log = 'warn',
    progress,
    param,
    start,
    ...settings
  } = groupFaultFlags(others) as Flags & CommandFlags;
  const save = prepareSolutionFiles(instance, { out, csv, geojson }, [file, trace, report], start);
  assertWritable('--trace', trace, [file, start]);
  assertWritable('--report', report, [file, start, trace]);

  const logger = createLogger(log);
  const warmStart = start === undefined ? undefined : await readSolution(start, instance, reading);
  const page = report === undefined ? undefined : new RunReport(instance);
  const bar = progressBar(progress);
  let traced: Promise<unknown> | undefined;
  const hooks: SolveOptions = {
    signal,
    start: warmStart,
    onProgress: bar && ((now) => bar.show(now.fraction, statusOf(instance, now))),
    observe: (events) => {
      logEvents(events, logger);
      page?.observe(events);
      // Its error waits until the solution is safe.
      if (trace !== undefined)
        traced = (async () => writeTrace(events, trace))().catch((error: unknown) => error);
    },
  };
  const options = groupNatsFlags({ ...settings, parameters: param, ...hooks }, (text) => logger.warn(text));
  let result: SolveResult;
  let breakdown: Error | undefined;
  try {
    result = await solveFrom(instance, flagSource(options));
  } catch (error) {
    if (signal.aborted && error === signal.reason) return EXIT.interrupted;
    if (!(error instanceof SocietyError) || error.bestSoFar === undefined) throw error;
    [result, breakdown] = [error.bestSoFar as SolveResult, error];
  } finally {
    bar?.stop();
  }

  const traceError = await traced;
  tryEach(
    () => (json ? printText(toJsonText(result.solution)) : print(resultLines(instance, result))),
    () => save(result.solution),
    () => page && saveIfAsked(report, () => page.toHtml(result)),
    () => {
      if (traceError instanceof Error) throw traceError;
    },
    () => {
      if (breakdown) throw new Error(`${breakdown.message}\nthe result is the best that was reported before`);
    },
  );
  return conclude(result.solution, logger);
}
