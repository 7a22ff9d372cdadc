import { readInstance, withFleetFrom } from '../../green-sarp/formats/files.js';
import { givenFleet } from '../../green-sarp/formats/request-table/request-table.js';
import type { ReadOptions } from '../../files/read-text.js';
import type { Instance } from '../../green-sarp/instance.js';
import { flagSource, readingOf, type Flags } from '../flags.js';

/** Reads an instance as the flags change it, and returns the flags that are left. */
export async function loadInstance(
  file: string,
  flags: Flags,
): Promise<{ instance: Instance; reading: ReadOptions; others: Flags }> {
  const { vehicles, capacity, tank, consumption, maxDuration, speed, encoding, ...others } = flags;
  const reading = givenFleet(readingOf(encoding), vehicles);
  const changes = flagSource({ vehicles, capacity, tank, consumption, maxDuration, speed });
  return { instance: withFleetFrom(await readInstance(file, reading), changes), reading, others };
}
