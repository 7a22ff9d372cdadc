import { InputError } from '../../../platform/support/errors.js';
import { readInstance, withFleetFrom } from '../../green-sarp/formats/files.js';
import { givenFleet } from '../../green-sarp/formats/request-table/request-table.js';
import type { ReadOptions } from '../../files/read-text.js';
import type { Instance } from '../../green-sarp/instance.js';
import { flagSource, readingOf, type Flags } from '../flags.js';

/** What a file of another problem runs into. */
const MAY_BE_FOREIGN = /: format: |^[^\n]*:[1-4]: expected \d+ values|not a known format/;

/** Reads an instance as the flags change it, and returns the flags that are left. */
export async function loadInstance(
  file: string,
  flags: Flags,
): Promise<{ instance: Instance; reading: ReadOptions; others: Flags }> {
  const { vehicles, capacity, tank, consumption, maxDuration, speed, encoding, ...others } = flags;
  const reading = givenFleet(readingOf(encoding), vehicles);
  const changes = flagSource({ vehicles, capacity, tank, consumption, maxDuration, speed });
  const instance = await readInstance(file, reading).catch((error: unknown) => {
    if (error instanceof InputError && MAY_BE_FOREIGN.test(error.message))
      error.message += ' (read as green-sarp; for another problem, give --problem)';
    throw error;
  });
  const isChanged = Object.keys(changes.data as object).length > 0;
  return { instance: isChanged ? withFleetFrom(instance, changes) : instance, reading, others };
}
