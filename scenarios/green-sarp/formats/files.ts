import { parse } from 'node:path';
import type { Fleet, Instance } from '../instance.js';
import type { Solution } from '../solution.js';
import { FLEET_SHAPES, instanceFrom, speedShape, type InstanceInput } from './instance-json.js';
import { jsonSource } from '../../files/json-source.js';
import { readText, type ReadOptions } from '../../files/read-text.js';
import { instanceSource } from './recognise.js';
import { isRouteFile, routesFrom } from './route-file.js';
import { solutionFrom } from './solution-json.js';
import { errorAt, valueSource, type Source } from '../../files/source.js';
import { allOptional, object, readAs } from '../../files/shapes.js';

const changesShape = object(allOptional({ ...FLEET_SHAPES, speed: speedShape }));

export async function readInstance(path: string, options: ReadOptions = {}): Promise<Instance> {
  return instanceFrom(instanceSource(await readText(path, options), path, options), parse(path).name);
}

/** Reads a solution file in JSON, or a route file. */
export async function readSolution(
  path: string,
  instance: Instance,
  options: ReadOptions = {},
): Promise<Solution> {
  return solutionFromText(await readText(path, options), path, instance, options);
}

export function solutionFromText(
  text: string,
  path: string,
  instance: Instance,
  options: ReadOptions,
): Solution {
  const source = isRouteFile(text)
    ? valueSource(routesFrom(text, path, instance, options), path)
    : jsonSource(text, path);
  return solutionFrom(source, instance);
}

/** Validates an instance that a program built, and fills in its defaults. */
export function createInstance(input: InstanceInput | Instance): Instance {
  return instanceFrom(valueSource(input, 'instance'), 'unnamed');
}

/** The instance with parts of its fleet, or its speed, replaced. */
export function withFleet(instance: Instance, changes: Partial<Fleet & Pick<Instance, 'speed'>>): Instance {
  return withFleetFrom(instance, valueSource(changes, 'fleet'));
}

export function withFleetFrom(instance: Instance, source: Source): Instance {
  const { speed, ...changes } = readAs(changesShape, source);
  if (speed !== undefined && instance.matrices?.time)
    throw errorAt(source, ['speed'], 'has no effect, since the instance has a time matrix');
  const given = Object.entries<unknown>(changes).filter(([, value]) => value !== undefined);
  const fleet: Fleet = { ...instance.fleet, ...Object.fromEntries(given) };
  if (typeof changes.tank === 'number' && fleet.consumption === null) {
    throw errorAt(source, ['tank'], 'a tank needs a consumption, and the instance has none');
  }
  if (typeof changes.consumption === 'number' && fleet.tank === null) {
    throw errorAt(source, ['consumption'], 'a consumption needs a tank, and the instance has none');
  }
  return createInstance({ ...instance, fleet, speed: speed ?? instance.speed });
}
