import { reproduce } from '../../paper/reproduce.js';
import type { StudyName } from '../../paper/study-names.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { interruptionSignal } from '../interruption.js';
import { createLogger } from '../logger.js';
import { groupNatsFlags } from '../nats-flags.js';
import { reproductionLines, withRunsBar, type StudyFlags } from '../print-experiment.js';
import { print, printable } from '../text.js';

export async function run(studies: string[], flags: Flags): Promise<number> {
  const logger = createLogger('info');
  const {
    quick,
    out = quick ? 'reproduction-quick' : 'reproduction',
    progress,
    ...options
  } = groupNatsFlags(flags, (text) => logger.info(text)) as StudyFlags & { quick?: boolean };
  const signal = interruptionSignal();
  const chosen = studies.length > 0 ? (studies as StudyName[]) : undefined;
  const reproduction = await withRunsBar(progress, (onProgress) =>
    reproduce({ ...options, quick, out, signal, onProgress, onNotice: (text) => logger.warn(text) }, chosen),
  );
  if (!reproduction) {
    logger.warn('interrupted; the finished runs are stored, and the same command resumes');
    return EXIT.interrupted;
  }
  print([
    ...reproductionLines(reproduction),
    printable(`Tables and figures are in ${out}; start with report.html.`),
  ]);
  const { failures = [] } = reproduction;
  for (const line of failures) logger.error(line);
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}
