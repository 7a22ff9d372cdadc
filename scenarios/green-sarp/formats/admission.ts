// Every instance is checked for plausibility once, when it first comes in.
import { warn, type ReadOptions } from '../../files/read-text.js';
import { valueSource, type Source } from '../../files/source.js';
import type { Instance } from '../instance.js';
import { warningsAbout } from '../plausibility/plausibility.js';
import { instanceFrom } from './instance-json.js';
import type { Reading } from './instance-options.js';
import { withMendedMatrices } from './own-units.js';

/** Their requests, and with which matrices. A copy with another fleet shares both. */
const checked = new WeakMap<object, unknown>();

function isChecked(data: unknown): boolean {
  const { matrices, requests } = (data ?? {}) as Partial<Instance>;
  return requests !== undefined && checked.has(requests) && checked.get(requests) === matrices;
}

export function markChecked(instance: Instance): Instance {
  checked.set(instance.requests, instance.matrices);
  return instance;
}

/** A validated instance from data that a program or a plan gives. */
export function admit(given: Source, { onNotice = warn }: Pick<ReadOptions, 'onNotice'> = {}): Instance {
  const isNew = !isChecked(given.data);
  const reading: Reading = { onNotice: isNew ? onNotice : () => undefined, placeOf: String };
  const instance = instanceFrom(withMendedMatrices(given, reading), 'unnamed');
  if (isNew) for (const warning of warningsAbout(instance, given, {})) onNotice(warning);
  return markChecked(instance);
}

/** For a function that takes an instance, which a program may have typed out in full and pass again and again. */
export function admitted(given: Instance): Instance {
  const instance = admit(valueSource(given, 'instance'));
  markChecked(given);
  return instance;
}
