import { join, parse } from 'node:path';
import { counted } from '../../files/wording.js';
import { tune } from '../../green-sarp/experiment.js';
import { failureLines } from '../../lab/experiment/output/troubles.js';
import { allRuns, stagesTable, testTables, winnerTable } from '../../lab/tuning/report.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { interruptionSignal } from '../interruption.js';
import { createLogger } from '../logger.js';
import { groupNatsFlags } from '../nats-flags.js';
import { tableLines, withRunsBar, type StudyFlags } from '../print-experiment.js';
import { print, printable } from '../text.js';

export async function run([plan]: string[], flags: Flags): Promise<number> {
  const { dir, name } = parse(plan);
  const logger = createLogger('info');
  const {
    out = join(dir, `${name}-results`),
    progress,
    ...options
  } = groupNatsFlags(flags, (text) => logger.info(text)) as StudyFlags;
  const signal = interruptionSignal();
  const { outcome, reused, done } = await withRunsBar(progress, (onProgress) =>
    tune(plan, { ...options, out, signal, onProgress, onNotice: (text) => logger.warn(text) }),
  );

  if (reused > 0) logger.info(`${reused} of ${counted(done, 'run')} were in ${out} already`);
  if (!outcome) {
    logger.warn(`interrupted with ${counted(done, 'run')} stored; the same command resumes`);
    return EXIT.interrupted;
  }
  print([
    ...[outcome.method, ...outcome.notes, ''].map(printable),
    ...[stagesTable(outcome), ...testTables(outcome), winnerTable(outcome)].flatMap(tableLines),
    "These keys run it in an experiment's plan:",
    ...[
      `  ${JSON.stringify(outcome.planEntry)}`,
      '',
      outcome.conclusion,
      `The race and the test are in ${out}; start with report.html.`,
    ].map(printable),
  ]);
  const failures = failureLines(allRuns(outcome));
  for (const line of failures) logger.error(line);
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}
