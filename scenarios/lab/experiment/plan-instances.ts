import { resolve } from 'node:path';
import { readInstance, withFleetFrom } from '../../green-sarp/formats/files.js';
import { instanceFrom } from '../../green-sarp/formats/instance-json.js';
import type { ReadOptions } from '../../files/read-text.js';
import { givenFleet } from '../../green-sarp/formats/request-table/request-table.js';
import { errorAt, partOf, type Source } from '../../files/source.js';
import { generateFrom } from '../../green-sarp/generate.js';
import type { Instance } from '../../green-sarp/instance.js';
import { hashOf } from './hash.js';
import type { CheckedPlan } from './plan.js';

/** An instance of an experiment. */
export interface Subject {
  readonly name: string;
  readonly instance: Instance;
  /** SHA-256 of all that it holds but its name. */
  readonly hash: string;
  readonly known: number | undefined;
}

export async function loadSubjects(
  plan: CheckedPlan,
  source: Source,
  base: string,
  reading: ReadOptions,
): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const [
    index,
    { file, generate, instance: given, fleet = {}, known, ...entry },
  ] of plan.instances.entries()) {
    const part = (key: string, data: unknown): Source => partOf(source, ['instances', index, key], data);
    let instance: Instance;
    if (file !== undefined)
      instance = await readInstance(resolve(base, file), givenFleet(reading, fleet.vehicles));
    else
      instance = generate
        ? generateFrom(part('generate', generate))
        : instanceFrom(part('instance', given), 'unnamed');
    instance = withFleetFrom(instance, part('fleet', fleet));

    const [name, hash] = [entry.name ?? instance.name, hashOf({ ...instance, name: undefined })];
    const twin = subjects.find((other) => other.name === name || other.hash === hash);
    if (twin?.hash === hash)
      throw errorAt(
        source,
        ['instances', index],
        `this is the same instance as ${JSON.stringify(twin.name)}`,
      );
    if (twin)
      throw errorAt(
        source,
        ['instances', index],
        `two instances are named ${JSON.stringify(name)}; give one a "name"`,
      );
    subjects.push({ name, instance, hash, known });
  }
  return subjects;
}
