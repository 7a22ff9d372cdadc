import { judge } from '../../green-sarp/checker/checker.js';
import { describeViolation } from '../../green-sarp/checker/violation.js';
import { readSolution } from '../../green-sarp/formats/files.js';
import { toJsonText } from '../../files/json-text.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { fleetAdvice } from '../green-sarp/fleet-advice.js';
import { loadInstance } from '../green-sarp/instance-file.js';
import { tryEach } from '../output-file.js';
import { profitLines, routesLines } from '../green-sarp/print-solution.js';
import { prepareSolutionFiles } from '../green-sarp/solution-files.js';
import { counted, print, printable, printText } from '../text.js';

export async function run([instanceFile, solutionFile]: string[], flags: Flags): Promise<number> {
  const { instance, reading } = await loadInstance(instanceFile, flags);
  const save = prepareSolutionFiles(instance, flags, [instanceFile, solutionFile]);
  const solution = await readSolution(solutionFile, instance, reading);
  const verdict = judge(instance, solution);
  const { valid, violations } = verdict;
  const show = (): void => {
    if (flags.json) printText(toJsonText(verdict));
    else
      print([
        ...(flags.routes ? routesLines(instance, verdict) : []),
        valid ? 'Valid: every rule holds.' : `Invalid: ${counted(violations.length, 'violation')}.`,
        ...(valid
          ? profitLines(instance, verdict)
          : violations.map((each) => `  ${printable(describeViolation(each))}`)),
      ]);
  };
  if (valid) tryEach(show, () => save(solution));
  else {
    show();
    process.stderr.write(await fleetAdvice(instance, solutionFile));
  }
  return valid ? EXIT.done : EXIT.failed;
}
