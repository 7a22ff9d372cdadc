import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { frontFor } from '../problem-front.js';

export async function run([instanceFile, solutionFile]: string[], given: Flags): Promise<number> {
  const { front, flags } = await frontFor(given);
  return (await front.check(instanceFile, solutionFile, flags)) ? EXIT.done : EXIT.failed;
}
