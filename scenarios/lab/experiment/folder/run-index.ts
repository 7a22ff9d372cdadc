// The file that says which of a folder's runs belong to which plan.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { valueSource } from '../../../files/source.js';
import { validate } from '../../../files/validate.js';
import { keysOf, type Design } from '../design.js';
import { saveFiles } from '../result-files.js';
import { readStored } from '../store.js';
import { subjectSchema } from '../stored-run.js';

const INDEX_FILE = 'run-index.json';
const INDEX_FORMAT = 'sac-ma-run-index/1';

const designSchema = z
  .object({
    name: z.string(),
    subject: subjectSchema,
    target: z.number().optional(),
    version: z.string(),
    instances: z.array(z.object({ name: z.string(), hash: z.string(), known: z.number().optional() })),
    rivals: z.array(
      z.object({ label: z.string(), factors: z.record(z.string(), z.union([z.string(), z.number()])) }),
    ),
    seeds: z.array(z.int()),
    keys: z.array(z.array(z.array(z.string().nullable()))),
    notes: z.array(z.string()).optional(),
  })
  .refine(
    ({ instances, rivals, seeds, keys }) =>
      keys.length === instances.length &&
      keys.every((row) => row.length === rivals.length && row.every((cell) => cell.length === seeds.length)),
    'it must have a key for each instance, rival and seed',
  );

const indexSchema = z.object({ format: z.literal(INDEX_FORMAT), plans: z.array(designSchema) });

/** The plans that were run into the folder, the latest first. Undefined if it has no index that can be read. */
export function readIndex(folder: string, onNotice: (text: string) => void): Design[] | undefined {
  const path = join(folder, INDEX_FILE);
  if (!existsSync(path)) return undefined;
  const data = readStored(path);
  if (data !== undefined) return validate(indexSchema, valueSource(data, path)).plans;
  onNotice(`${path}: it is cut short or damaged, so the plans are taken from runs.csv and the runs`);
  return undefined;
}

export function saveIndex(folder: string, plans: readonly Design[]): void {
  saveFiles(folder, new Map([[INDEX_FILE, JSON.stringify({ format: INDEX_FORMAT, plans })]]));
}

/** Those of the plans that have a stored run which no plan before them has. */
export function withOwnRuns(plans: readonly Design[], stored: Iterable<string>): Design[] {
  const unclaimed = new Set(stored);
  return plans.filter((plan) => keysOf(plan).filter((key) => unclaimed.delete(key)).length > 0);
}
