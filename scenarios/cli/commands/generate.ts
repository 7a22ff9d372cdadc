import { toJsonText } from '../../files/json-text.js';
import { generateFrom } from '../../green-sarp/generate.js';
import { EXIT } from '../exit-codes.js';
import { flagSource, type Flags } from '../flags.js';
import { assertWritable, saveOrPrint } from '../output-file.js';

export function run(_: string[], flags: Flags): number {
  const { out, ...options } = flags as Flags & { out?: string };
  assertWritable('--out', out);
  saveOrPrint(out, toJsonText(generateFrom(flagSource(options))));
  return EXIT.done;
}
