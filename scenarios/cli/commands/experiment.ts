import { join, parse } from 'node:path';
import { counted } from '../../files/wording.js';
import { experiment } from '../../green-sarp/experiment.js';
import { failureLines } from '../../lab/experiment/output/troubles.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { interruptionSignal } from '../interruption.js';
import { createLogger } from '../logger.js';
import { groupNatsFlags } from '../nats-flags.js';
import { analysisLines, withRunsBar, type StudyFlags } from '../print-experiment.js';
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
  const result = await withRunsBar(progress, (onProgress) =>
    experiment(plan, { ...options, out, signal, onProgress, onNotice: (text) => logger.warn(text) }),
  );
  const { analyses, total, reused, done, foreign } = result;

  if (reused > 0) logger.info(`${reused} of ${counted(total, 'run')} were in ${out} already`);
  if (foreign > 0)
    logger.warn(
      `left out: ${counted(foreign, 'run')} in ${out} of another plan, instance, source file or version; "sac-ma analyse" gives them tables of their own`,
    );
  if (!analyses) {
    logger.warn(`interrupted with ${done} of ${counted(total, 'run')} stored; the same command resumes`);
    return EXIT.interrupted;
  }
  print([
    ...analysisLines(analyses),
    printable(`Tests, tables and figures are in ${out}; start with report.html.`),
  ]);
  const failures = failureLines(analyses[0].observations);
  for (const line of failures) logger.error(line);
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}
