import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { assertWritable, saveOrPrint } from '../output-file.js';
import { frontFor } from '../problem-front.js';

export async function run(_: string[], given: Flags): Promise<number> {
  const { out, ...others } = given as Flags & { out?: string };
  assertWritable('--out', out);
  const { front, flags } = await frontFor(others);
  saveOrPrint(out, front.generate(flags));
  return EXIT.done;
}
