import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isModulePath } from '../../../agents/find-plugin.js';
import { InputError, reasonOf } from '../../../platform/support/errors.js';
import { errorAt, type Path, type Source } from '../../files/source.js';
import { labelOf, type Factors } from './factors.js';
import type { JobOptions } from './stored-run.js';

/** One combination of all that a plan varies, but for the instances and the seeds. */
export interface Rival {
  /** Made of the factors in which the rivals differ. */
  readonly label: string;
  readonly factors: Factors;
  readonly options: JobOptions;
  /** Changes with anything that could change its results, the source of a user's file included. */
  readonly identity: string;
}

export type Values = Record<string, unknown>;

const MOST_RIVALS = 1000;

export function assertFewRivals(count: number, source: Source, path: Path): void {
  if (count > MOST_RIVALS)
    throw errorAt(source, path, `this makes ${count} rivals, and the limit is ${MOST_RIVALS}`);
}

/** Every combination of the values, where a list stands for each of its items. */
export function grid(varied: Values, source: Source, path: Path): Values[] {
  return Object.entries(varied).reduce<Values[]>(
    (rows, [name, values]) => {
      const levels: unknown[] = Array.isArray(values) ? values : [values];
      if (levels.length === 0) throw errorAt(source, [...path, name], 'the list is empty');
      assertFewRivals(rows.length * levels.length, source, [...path, name]);
      return rows.flatMap((row) => levels.map((value) => ({ ...row, [name]: value })));
    },
    [{}],
  );
}

/** A built-in name as it is, and a path from the plan's folder. */
export const referenceFrom = (base: string, given: string): string =>
  isModulePath(given) ? resolve(base, given) : given;

export const codeOf = (module: string | undefined): string | undefined =>
  module && readFileSync(new URL(module), 'utf8');

/** Gives what goes wrong in the step its place in the plan. */
export async function atPlace<Result>(
  source: Source,
  path: Path,
  step: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw new InputError(`${source.place(path)}: ${reasonOf(error)}`, { cause: error });
  }
}

/** `sole` names a rival that has no other and no protocol or algorithm. */
export function labelled(rivals: readonly Omit<Rival, 'label'>[], sole: string, source: Source): Rival[] {
  const allFactors = rivals.map(({ factors }) => factors);
  const all = rivals.map((rival) => ({
    ...rival,
    label: labelOf(rival.factors, allFactors, sole, ['evaluations']),
  }));
  const twin = all.find(
    (rival, index) =>
      all.findIndex((other) => other.label === rival.label || other.identity === rival.identity) < index,
  );
  if (twin)
    throw errorAt(
      source,
      [],
      `two combinations are the same, or share the name ${JSON.stringify(twin.label)}`,
    );
  return all;
}
