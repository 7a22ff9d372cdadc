import { fileURLToPath } from 'node:url';
import { reasonOf } from './errors.js';

export const OWN_FILES = new URL('../../', import.meta.url).href;
export const OWN_FOLDER = fileURLToPath(OWN_FILES);
const STACK_FRAME = /^\s+at (?:async )?(?:.*? \()?((?:file:|\/|[A-Za-z]:\\).*):(\d+):\d+\)?$/gm;
const MOST_CAUSES = 10;

/** What was thrown, as plain data that can leave its thread. */
export interface Thrown {
  readonly name: string;
  readonly message: string;
  readonly stack: string;
  /** The file and line in the user's own code. */
  readonly place?: string | undefined;
  /** The thing itself. It is not enumerable, so it stays on its thread. */
  readonly original?: unknown;
}

/** Adds properties that JSON, structured clones and deep comparisons pass over. */
export function withHidden<Target extends object, Hidden extends object>(
  target: Target,
  hidden: Hidden,
): Target & Hidden {
  for (const [key, value] of Object.entries(hidden) as [string, unknown][])
    if (value !== undefined) Object.defineProperty(target, key, { value, configurable: true });
  return target as Target & Hidden;
}

/** The stack less the message, which may quote another one. */
function framesOf(error: Error): string {
  const [stack, message] = [reasonOf(error.stack), reasonOf(error)];
  const start = stack.indexOf(message);
  return start < 0 ? stack : stack.slice(start + message.length);
}

function pathOf(file: string): string {
  try {
    return file.startsWith('file:') ? fileURLToPath(file) : file;
  } catch {
    return file;
  }
}

/** The innermost `file:line` of an error, or of its cause, that is neither in this package nor in a dependency. */
export function placeOf(error: unknown): string | undefined {
  for (
    let each = error, depth = 0;
    each instanceof Error && depth < MOST_CAUSES;
    each = each.cause, depth++
  ) {
    // An error from another machine knows its own, since the package lies elsewhere there.
    if (Object.hasOwn(each, 'isCopy')) return (each as { place?: string }).place;
    for (const [, file, line] of framesOf(each).matchAll(STACK_FRAME)) {
      const path = pathOf(file);
      if (!path.startsWith(OWN_FOLDER) && !/[/\\]node_modules[/\\]/.test(path)) return `${path}:${line}`;
    }
  }
  return undefined;
}

export function withPlace(text: string, place: string | undefined): string {
  return place === undefined || text.includes(place) ? text : `${text} (at ${place})`;
}

export function describeThrown(error: unknown): Thrown {
  const { name = 'Error', stack = '' }: { name?: unknown; stack?: unknown } =
    error instanceof Error ? error : {};
  const thrown = {
    name: reasonOf(name),
    message: reasonOf(error),
    stack: reasonOf(stack),
    place: placeOf(error),
  };
  return withHidden(thrown, { original: error });
}

/** What was thrown, or a copy if that was on another thread. */
export function causeOf({ name, message, stack, place, original }: Thrown): unknown {
  if (original !== undefined) return original;
  return withHidden(new Error(message), { name, stack: stack || `${name}: ${message}`, place, isCopy: true });
}
