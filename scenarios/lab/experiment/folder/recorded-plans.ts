import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../../platform/support/errors.js';
import type { Design } from '../design.js';
import { SUBJECT_OF_FORMAT_1 } from '../run-format-1.js';
import type { StoredRun } from '../stored-run.js';
import { designFromTables, hasUnindexedTables } from './design-from-tables.js';
import { readIndex } from './run-index.js';

/** The plans that a results folder has on record, the latest first: in its index, or in tables older than the index. */
export async function recordedPlans(
  folder: string,
  loadRuns: () => ReadonlyMap<string, StoredRun>,
  onNotice: (text: string) => void,
): Promise<Design[]> {
  const indexed = readIndex(folder, onNotice);
  const needsTables = indexed
    ? await hasUnindexedTables(folder)
    : existsSync(join(folder, 'runs.csv')) &&
      [...loadRuns().values()].every(({ subject }) => subject.name === SUBJECT_OF_FORMAT_1.name);
  const plans = indexed ?? [];
  if (!needsTables) return plans;
  try {
    return [...plans, await designFromTables(folder, loadRuns(), onNotice)];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onNotice(`${error.message}; so the names and known profits of its plan are not to be had`);
    return plans;
  }
}
