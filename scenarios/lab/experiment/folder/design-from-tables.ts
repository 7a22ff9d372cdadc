// Version 0.1.0 wrote no index. What its runs do not say of their plan is in its tables: the rivals' names and
// factors in runs.csv, the known profits in summary.csv, and the plan's name in the report.
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { readText } from '../../../files/read-text.js';
import { InputError } from '../../../../platform/support/errors.js';
import { titleOf } from '../../report/page.js';
import { fromCsv } from '../../report/table.js';
import type { Design } from '../design.js';
import type { Factors } from '../factors.js';
import { hashOf } from '../hash.js';
import { snakeCase } from '../output/tables.js';
import { SUBJECT_OF_FORMAT_1 } from '../run-format-1.js';
import type { StoredRun } from '../stored-run.js';
import { factorsOf, groupBy } from './inferred-designs.js';

type Row = Record<string, string>;
type Notify = (text: string) => void;

const FACTOR = 'factor_';
const RUN_COLUMNS = [
  'instance',
  'instance_hash',
  'rival',
  'seed',
  'version',
  'reason',
  'cpu_seconds',
  'wall_seconds',
];

/** Whether the folder's tables were written by a version that kept no index. */
export async function hasUnindexedTables(folder: string): Promise<boolean> {
  const path = join(folder, 'runs.csv');
  if (!existsSync(path)) return false;
  const text = await readText(path, { onNotice: () => undefined }).catch(() => '');
  return !/^.*unplanned_failures/.test(text);
}

async function readTable(path: string, columns: readonly string[], onNotice: Notify): Promise<Row[]> {
  const rows = fromCsv(await readText(path, { onNotice }), path);
  const lacking = columns.find((column) => !(column in (rows.at(0) ?? {})));
  if (lacking !== undefined) throw new InputError(`${path}: it has no rows with a column ${lacking}`);
  return rows;
}

/** A spreadsheet may have rounded the cell. */
const isNear = (cell: string, value: number): boolean =>
  cell !== '' && Math.abs(Number(cell) - value) <= 1e-8 * Math.max(1, Math.abs(value));

function isSameCell(cell: string, value: string | number | undefined): boolean {
  try {
    return cell === String(value) || hashOf(JSON.parse(cell)) === hashOf(JSON.parse(String(value)));
  } catch {
    return false;
  }
}

/** A spreadsheet writes TRUE for true. */
const plainBoolean = (cell: string): string => (/^(true|false)$/i.test(cell) ? cell.toLowerCase() : cell);

const factorCells = (row: Row): [string, string][] =>
  Object.entries(row).flatMap(([column, cell]) =>
    column.startsWith(FACTOR) && cell !== '' ? [[column.slice(FACTOR.length), plainBoolean(cell)]] : [],
  );

/** A run's factors by the names of their columns. */
const byColumn = (run: StoredRun | undefined): Map<string, [string, string | number]> =>
  new Map(Object.entries(run ? factorsOf(run) : {}).map((factor) => [snakeCase(factor[0]), factor]));

/** The table has no keys, but a finished run's two times are its own. A failed one holds only its reason and options. */
function isRunOf(row: Row, run: StoredRun): boolean {
  if (run.status === 'done')
    return isNear(row.cpu_seconds, run.cpuSeconds) && isNear(row.wall_seconds, run.wallSeconds);
  const own = byColumn(run);
  // A failed run knows its protocol's file, but not the name that the protocol gives itself.
  const agrees = ([name, cell]: [string, string]): boolean =>
    name === 'protocol' || isSameCell(cell, own.get(name)?.[1]);
  return row.reason === run.reason && factorCells(row).every(agrees);
}

function rivalFactors(row: Row, run: StoredRun | undefined): Factors {
  const own = byColumn(run);
  return Object.fromEntries(
    factorCells(row).map(([column, cell]) => {
      const [name, value] = own.get(column) ?? [column];
      return [name, cell === String(value) ? (value as string | number) : cell];
    }),
  );
}

/** Gives each row its stored run, if it still has one. */
function matchRuns(rows: readonly Row[], stored: Iterable<StoredRun>): Map<Row, StoredRun | undefined> {
  const free = groupBy(stored, ({ instance, options, version }) =>
    [instance.hash, options.seed, version].join(),
  );
  const matched = new Map<Row, StoredRun | undefined>();
  // Rows with more factors choose first, since their failed runs also agree with the rows that have fewer.
  for (const row of rows.toSorted((a, b) => factorCells(b).length - factorCells(a).length)) {
    const candidates = free.get([row.instance_hash, row.seed, row.version].join()) ?? [];
    const fitting = candidates.filter((run) => isRunOf(row, run));
    const distance = (run: StoredRun): number =>
      Object.keys(factorsOf(run)).length + (factorsOf(run).protocol === row.factor_protocol ? 0 : 1000);
    const run = fitting.sort((a, b) => distance(a) - distance(b)).at(0);
    if (run) candidates.splice(candidates.indexOf(run), 1);
    matched.set(row, run);
  }
  return matched;
}

async function referencesIn(folder: string, onNotice: Notify): Promise<Map<string, string> | undefined> {
  try {
    const rows = await readTable(join(folder, 'summary.csv'), ['instance', 'reference'], onNotice);
    return new Map(rows.map(({ instance, reference }) => [instance, reference]));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onNotice(`${error.message}; the known profits are taken from the gaps in runs.csv`);
    return undefined;
  }
}

/** The profit from which the rows' gaps were measured. */
function referenceOf(rows: readonly Partial<Row>[]): string {
  const row = rows.find(({ gap, profit }) => gap && Number(profit) !== 0);
  if (!row) return '';
  const [profit, share] = [Number(row.profit), Number(row.gap) / 100];
  return String(profit / (1 - share) > 0 ? profit / (1 - share) : profit / (1 + share));
}

async function nameIn(folder: string): Promise<string> {
  const html = await readText(join(folder, 'report.html'), { onNotice: () => undefined }).catch(() => '');
  return titleOf(html) ?? basename(resolve(folder));
}

/** The plan whose tables are in the folder. Throws an InputError if runs.csv cannot be read. */
export async function designFromTables(
  folder: string,
  stored: ReadonlyMap<string, StoredRun>,
  onNotice: Notify,
): Promise<Design> {
  const path = join(folder, 'runs.csv');
  const rows = await readTable(path, RUN_COLUMNS, onNotice);
  const odd = rows.find(({ seed, version }) => !/^-?\d+$/.test(seed) || version !== rows[0].version);
  if (odd) throw new InputError(`${path}: row ${rows.indexOf(odd) + 2} has no seed, or another version`);
  const runs = matchRuns(rows, stored.values());
  const references = await referencesIn(folder, onNotice);
  const byInstance = [...groupBy(rows, (row) => row.instance_hash).values()];
  const byRival = [...groupBy(rows, (row) => row.rival)];
  const seeds = [...new Set(rows.map(({ seed }) => Number(seed)))];

  const instances = byInstance.map((own) => {
    const [{ instance: name, instance_hash: hash }] = own;
    const reference = references?.get(name) ?? referenceOf(own);
    const best = own
      .map((row) => runs.get(row))
      .map((run) => (run?.status === 'done' && run.feasible ? (run.measures.profit ?? -Infinity) : -Infinity))
      .reduce((a, b) => Math.max(a, b));
    const isKnown = Number.isFinite(parseFloat(reference)) && !(best > -Infinity && isNear(reference, best));
    return { name, hash, known: isKnown ? Number(reference) : undefined };
  });
  return {
    name: await nameIn(folder),
    subject: SUBJECT_OF_FORMAT_1,
    version: rows[0].version,
    instances,
    rivals: byRival.map(([label, own]) => {
      const row = own.find((each) => runs.get(each)) ?? own[0];
      return { label, factors: rivalFactors(row, runs.get(row)) };
    }),
    seeds,
    keys: byInstance.map((own) => {
      const keys = new Map(own.map((row) => [`${row.seed} ${row.rival}`, runs.get(row)?.key]));
      return byRival.map(([label]) => seeds.map((seed) => keys.get(`${seed} ${label}`) ?? null));
    }),
  };
}
