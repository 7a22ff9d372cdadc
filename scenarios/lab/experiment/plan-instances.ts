import { resolve } from 'node:path';
import { inspect } from 'node:util';
import { InputError } from '../../../platform/support/errors.js';
import type { ReadOptions } from '../../files/read-text.js';
import { errorAt, partOf, type Source } from '../../files/source.js';
import type { NamedInstance, ProblemHandle } from '../solve/problem-handle.js';
import { hashOf } from './hash.js';
import type { CheckedProblemPlan } from './plan.js';

/** An instance of an experiment. */
export interface PlanInstance extends NamedInstance {
  /** SHA-256 of all that it holds but its name. */
  readonly hash: string;
  readonly known: number | undefined;
}

function contentHash(instance: unknown): string {
  const hasName = typeof (instance as { name?: unknown } | null)?.name === 'string';
  return hashOf(hasName ? { ...(instance as object), name: undefined } : instance);
}

function knownOf({ plugin, label }: ProblemHandle, instance: unknown, name: string): number | undefined {
  const known = plugin.known?.(instance) ?? undefined;
  if (known === undefined || Number.isFinite(known)) return known;
  throw new InputError(
    `${label}: known must give a finite number or undefined, and gave ${inspect(known)} for ${name}`,
  );
}

/** `source` is that of the list, and `base` the folder from which its paths start. */
export async function loadInstances(
  problem: ProblemHandle,
  entries: CheckedProblemPlan['instances'],
  source: Source,
  base: string,
  reading: ReadOptions,
): Promise<PlanInstance[]> {
  const instances: PlanInstance[] = [];
  for (const [index, { file, generate, fleet = {}, read, ...entry }] of entries.entries()) {
    const part = (key: string, data: unknown): Source => partOf(source, [index, key], data);
    const [path, changes] = [file === undefined ? undefined : resolve(base, file), part('fleet', fleet)];
    let given: NamedInstance;
    if (read && path === undefined) throw errorAt(part('read', read), [], 'needs a file');
    if (path !== undefined)
      given = await problem.read(path, reading, { options: part('read', read ?? {}), changes, folder: base });
    else if (generate) given = problem.generate(part('generate', generate));
    else given = problem.instanceFrom(part('instance', entry.instance), reading);
    const instance = problem.change(given.instance, changes);

    const [name, hash] = [entry.name ?? given.name, contentHash(instance)];
    const twin = instances.find((other) => other.name === name || other.hash === hash);
    if (twin?.hash === hash)
      throw errorAt(source, [index], `this is the same instance as ${JSON.stringify(twin.name)}`);
    if (twin)
      throw errorAt(source, [index], `two instances are named ${JSON.stringify(name)}; give one a "name"`);
    instances.push({ name, instance, hash, known: entry.known ?? knownOf(problem, instance, name) });
  }
  return instances;
}
