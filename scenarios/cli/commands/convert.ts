import { toJsonText } from '../../files/json-text.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { loadInstance } from '../green-sarp/instance-file.js';
import { assertWritable, saveOrPrint } from '../output-file.js';

export async function run([file]: string[], flags: Flags): Promise<number> {
  const { out } = flags as { out?: string };
  const { instance, inputs } = await loadInstance(file, flags);
  assertWritable('--out', out, inputs);
  saveOrPrint(out, toJsonText(instance));
  return EXIT.done;
}
