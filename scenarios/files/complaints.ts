// The words in which wrong data is refused, whether a shape or a schema found it.
import { InputError } from '../../platform/support/errors.js';
import { errorAt, type Path, type Source } from './source.js';

const FAULTS_SHOWN = 10;

export interface Fault {
  readonly path: Path;
  readonly cause: string;
  readonly isUnknownKey: boolean;
}

export function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) return 'an object';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

/** `demand` is such as "must be a number". */
export function unmet(demand: string, found: unknown): string {
  return found === undefined ? 'is missing' : `${demand}, found ${show(found)}`;
}

/** It has a line for each fault. */
export function errorOf(faults: readonly Fault[], source: Source): InputError {
  // A misspelt key explains the missing one, so it comes first.
  const lines = faults
    .toSorted((a, b) => Number(b.isUnknownKey) - Number(a.isUnknownKey))
    .slice(0, FAULTS_SHOWN)
    .map(({ path, cause }) => `${source.place(path)}: ${cause}`);
  if (faults.length > FAULTS_SHOWN) lines.push(`and ${faults.length - FAULTS_SHOWN} more problems`);
  return new InputError(lines.join('\n'));
}

export function tooManyFaults(source: Source): InputError {
  return errorAt(source, [], 'too many of its values are wrong to list them');
}
