import { counted } from '../../files/wording.js';
import { toJsonText } from '../../files/json-text.js';
import { exact } from '../../green-sarp/solve/exact.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { unservedAdvice } from '../green-sarp/advice.js';
import { loadInstance } from '../green-sarp/instance-file.js';
import { tryEach } from '../output-file.js';
import { solutionLines } from '../green-sarp/print-solution.js';
import { prepareSolutionFiles } from '../green-sarp/solution-files.js';
import { print, printable, printText } from '../text.js';

export async function run([file]: string[], flags: Flags): Promise<number> {
  const { instance, inputs } = await loadInstance(file, flags);
  const save = await prepareSolutionFiles(instance, flags, inputs);
  const result = exact(instance);
  const { feasible, unserved } = result.solution;

  const show = (): void => {
    if (flags.json) printText(toJsonText(result.solution));
    else
      print([
        printable(`${instance.name}: the proven ${feasible ? 'optimum' : 'best partial answer'}`),
        '',
        ...solutionLines(instance, result),
      ]);
  };
  tryEach(show, () => save(result.solution));
  if (feasible) return EXIT.done;
  process.stderr.write(
    `error: no feasible answer exists: all must be served, and at best ${counted(unserved.length, 'request')} cannot be${unservedAdvice(instance, result.solution)}\n`,
  );
  return EXIT.failed;
}
