import { analyse } from '../../paper/analyse.js';
import { failureLines } from '../../lab/experiment/output/troubles.js';
import { EXIT } from '../exit-codes.js';
import { createLogger } from '../logger.js';
import { analysisLines, reproductionLines } from '../print-experiment.js';
import { print, printable } from '../text.js';

export async function run([folder]: string[]): Promise<number> {
  const logger = createLogger('info');
  const { analysis, reproduction, plans, unreadable } = await analyse(folder, {
    onNotice: (text) => logger.warn(text),
  });
  const folders = reproduction ? [folder] : plans.map((plan) => plan.folder);
  print([
    ...(analysis ? analysisLines(plans[0].analyses) : []),
    ...(reproduction ? reproductionLines(reproduction) : []),
    ...folders.map((each) => printable(`Tests, tables and figures are in ${each}; start with report.html.`)),
  ]);
  const failures = plans.flatMap((plan) =>
    failureLines(plan.analysis.observations).map((line) => `${plan.folder}: ${line}`),
  );
  for (const line of failures) logger.error(line);
  const isWhole =
    unreadable.length === 0 && plans[0].missing === 0 && (analysis ?? reproduction) !== undefined;
  return isWhole && failures.length === 0 ? EXIT.done : EXIT.failed;
}
