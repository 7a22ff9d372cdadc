import { InputError } from '../../platform/support/errors.js';

export type Path = readonly PropertyKey[];

/** Data that is not validated yet, and a way to name a place in it. */
export interface Source {
  readonly data: unknown;
  /** Such as `trips.json:12:5: requests[3].load`. */
  place(path: Path): string;
}

export function formatPath(path: Path): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '');
}

/** A value that a program passed in. */
export function valueSource(data: unknown, name: string): Source {
  return { data, place: (path) => (path.length > 0 ? `${name}: ${formatPath(path)}` : name) };
}

export function errorAt(source: Source, path: Path, cause: string): InputError {
  return new InputError(`${source.place(path)}: ${cause}`);
}

/** Data that stands at `path` in another source. */
export function partOf(source: Source, path: Path, data: unknown): Source {
  return { data, place: (rest) => source.place([...path, ...rest]) };
}
