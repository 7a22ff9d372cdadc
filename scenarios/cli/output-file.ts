import { accessSync, constants, statSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { destinationOf, type Destination } from '../../platform/files/destination.js';
import { InputError, reasonOf } from '../../platform/support/errors.js';
import { fileProblem } from '../../platform/files/file-facts.js';
import { saveText } from '../../platform/files/save-text.js';
import { printText } from './text.js';

/** Whether writing to `path`, which leads to `to`, would spoil the other file or be undone by saving it. */
function clashes(path: string, to: Destination, other: string): boolean {
  let otherTo: Destination;
  try {
    otherTo = destinationOf(other);
  } catch {
    // Its own flag gets the blame.
    return false;
  }
  if (to.kind !== 'file' && otherTo.kind !== 'file') return false;
  const [first, second] = [path, other].map((each) => statSync(each, { throwIfNoEntry: false }));
  if (first && second) return first.dev === second.dev && first.ino === second.ino;
  return to.kind === 'file' && otherTo.kind === 'file' && to.path === otherTo.path;
}

/** Finds an unwritable path before the work starts. `others` are files that must not be overwritten. */
export function assertWritable(
  flag: string,
  path: string | undefined,
  others: readonly (string | undefined)[] = [],
): void {
  if (path === undefined) return;
  try {
    const to = destinationOf(path);
    if (others.some((other) => other !== undefined && clashes(path, to, other)))
      throw new Error('this command already uses that file');
    if (to.kind === 'descriptor') writeSync(to.descriptor, '');
    else if (to.kind === 'stream' || to.existing) accessSync(to.path, constants.W_OK);
    if (to.kind === 'file') accessSync(dirname(to.path), constants.W_OK);
  } catch (error) {
    throw new InputError(`${flag} ${path}: cannot be written: ${fileProblem(error)}`, { cause: error });
  }
}

/** Takes every step, since one failed output must not cost the others, and then throws what went wrong. */
export function tryEach(...steps: (() => void)[]): void {
  const errors: unknown[] = [];
  for (const step of steps) {
    try {
      step();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 1) throw new AggregateError(errors, errors.map(reasonOf).join('\n'));
  if (errors.length > 0) throw errors[0];
}

export function saveIfAsked(path: string | undefined, textOf: () => string): void {
  if (path !== undefined) saveText(path, textOf());
}

export function saveOrPrint(path: string | undefined, text: string): void {
  if (path === undefined) printText(text);
  else saveText(path, text);
}
