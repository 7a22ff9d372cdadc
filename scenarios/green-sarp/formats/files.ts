import { unknownKey } from '../../../platform/support/nearest-name.js';
import { jsonSource } from '../../files/json-source.js';
import { readText, warn, type ReadOptions } from '../../files/read-text.js';
import { partOf, valueSource } from '../../files/source.js';
import type { Instance, Matrix } from '../instance.js';
import type { Solution } from '../solution.js';
import { admit, admitted } from './admission.js';
import { withFleetFrom } from './fleet-changes.js';
import type { InstanceInput } from './instance-json.js';
import { INSTANCE_OPTIONS, type FleetChanges, type ReadInstanceOptions } from './instance-options.js';
import { readInstanceFile } from './read-instance.js';
import { isRouteFile, routesFrom } from './route-file.js';
import { solutionFrom } from './solution-json.js';

/** Reads an instance of any format, and warns of what it assumed and of what is not plausible. */
export async function readInstance(path: string, options: ReadInstanceOptions = {}): Promise<Instance> {
  // One object may serve several functions, so other keys are no error.
  const stranger = unknownKey('option', options, [
    'encoding',
    'onNotice',
    'fleet',
    ...Object.keys(INSTANCE_OPTIONS),
  ]);
  if (stranger) (options.onNotice ?? warn)(`readInstance ignored the ${stranger}`);
  const own = Object.entries(options).filter(([name]) => Object.hasOwn(INSTANCE_OPTIONS, name));
  const source = valueSource(Object.fromEntries(own), 'options');
  return readInstanceFile(path, options, {
    options: source,
    changes: partOf(source, ['fleet'], options.fleet ?? {}),
  });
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

/** Validates an instance that a program built, fills in its defaults, and warns of what is not plausible. */
export function createInstance(
  input:
    | InstanceInput
    | Instance
    | (Omit<InstanceInput, 'matrices'> & { matrices: { distance: Matrix; time?: Matrix } }),
  // As a callback of `map`, it gets an index here.
  options?: Pick<ReadOptions, 'onNotice'> | number | null,
): Instance {
  return admit(valueSource(input, 'instance'), (typeof options === 'object' && options) || {});
}

/** The instance with parts of its fleet, or its speed, replaced. */
export function withFleet(instance: Instance, changes: FleetChanges): Instance {
  return withFleetFrom(admitted(instance), valueSource(changes, 'fleet'));
}
