import { z } from 'zod';
import { isModulePath } from '../../agents/find-plugin.js';
import { instanceFrom } from '../green-sarp/formats/instance-json.js';
import { errorAt, partOf, type Source } from '../files/source.js';
import { closedObject, validate } from '../files/validate.js';
import type { Instance } from '../green-sarp/instance.js';
import { solveOptionsFrom, type SolveOptions } from '../green-sarp/solve/options.js';

export interface Job {
  readonly instance: Instance;
  readonly options: SolveOptions;
}

const jobSchema = closedObject({ instance: z.looseObject({}), options: z.looseObject({}).default({}) });

/** Work that came from another platform. It may say what to solve and how, but name no file and no server. */
export function foreignJobFrom(source: Source): Job {
  const given = validate(jobSchema, source);
  const optionsSource = partOf(source, ['options'], given.options);
  const options = solveOptionsFrom(optionsSource);
  const { protocol = '' } = options;
  if (typeof protocol !== 'string' || isModulePath(protocol))
    throw errorAt(optionsSource, ['protocol'], 'must be the name of a built-in protocol');
  for (const name of ['nats', 'containers'] as const)
    if (options[name] !== undefined)
      throw errorAt(optionsSource, [name], 'cannot be set from another machine');
  return { instance: instanceFrom(partOf(source, ['instance'], given.instance), 'unnamed'), options };
}
