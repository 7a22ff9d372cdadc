import { InputError } from '../../platform/support/errors.js';
import { linesOf } from '../files/lines.js';
import { MOST_JOBS, MOST_MACHINES, MOST_WORK, type FlowShop } from './instance.js';

interface Row {
  readonly line: number;
  readonly text: string;
}

/** What may follow the jobs and machines in a header, and the words by which the line above names it. */
const EXTRAS = [
  { key: 'seed', title: 'initial seed', word: /seed/i },
  { key: 'upperBound', title: 'upper bound', word: /upper|\bub\b/i },
  { key: 'lowerBound', title: 'lower bound', word: /lower|\blb\b/i },
] as const;

/** A spreadsheet may add decimals or an exponent. Three decimals alone could be a thousand. */
const NUMBER = /^\+?\d+([.,](?!\d{3}$)\d*)?(e[+-]?\d+)?$/i;

/** As opposed to a title, which may begin with a number or a date. */
const isNumbers = ({ text }: Row): boolean =>
  /^[\s;,]*[+-]?\d+(\.\d*)?(e[+-]?\d+)?([\s;,]|$)/i.test(text) && !/\p{L}{2}/u.test(text);
const isHeaderTitle = ({ text }: Row): boolean => /jobs.*machines/i.test(text);
const isTimesTitle = ({ text }: Row): boolean => /^[\s#]*processing[\s;,_]*times?\W*$/i.test(text);

/** The rows of a file, and errors that name their place. */
class Rows {
  readonly header: Row;
  /** The line of words above the header, if there is one. */
  readonly title: string;
  readonly body: readonly Row[];
  private readonly gap: RegExp;

  constructor(
    text: string,
    private readonly file: string,
  ) {
    const rows = linesOf(text, file)
      .map((line, index) => ({ line: index + 1, text: line.normalize('NFKC').replaceAll('"', ' ').trim() }))
      .filter((row) => /[^\s;,]/.test(row.text));
    // Between the two titles stands the header, however it is mistyped.
    const start = rows.findIndex(
      (row, index) =>
        isNumbers(row) ||
        (index > 0 && isHeaderTitle(rows[index - 1]) && rows.slice(index + 1, index + 2).some(isTimesTitle)),
    );
    if (start < 0)
      throw new InputError(
        `${file}:1: expected Taillard's format, but no line gives the numbers of jobs and machines`,
      );
    this.header = rows[start];
    this.title = rows.slice(0, start).findLast(isHeaderTitle)?.text ?? '';
    this.body = rows.slice(start + 1).filter((row) => !isTimesTitle(row) && !/^#(\s|$)/.test(row.text));
    // A comma sets cells apart only where nothing else does.
    this.gap = /[\s;]/.test(this.header.text.replace(/\s*,\s*/g, ',')) ? /[\s;]+/ : /[\s,]+/;
  }

  error({ line }: Row, cause: string): InputError {
    return new InputError(`${this.file}:${line}: ${cause}`);
  }

  cells({ text }: Row): string[] {
    return text.split(this.gap).filter((cell) => cell !== '');
  }

  whole(row: Row, cell: string, what: string, least: number, most: number): number {
    const value = NUMBER.test(cell) ? Number(cell.replace(',', '.')) : NaN;
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const found = JSON.stringify(cell.length > 20 ? `${cell.slice(0, 20)}…` : cell);
    throw this.error(row, `${what} must be a whole number from ${least} to ${most}, found ${found}`);
  }
}

function readExtras(rows: Rows, cells: readonly string[]): Omit<FlowShop, 'times'> {
  const named = EXTRAS.filter(({ word }) => word.test(rows.title)).sort(
    (a, b) => rows.title.search(a.word) - rows.title.search(b.word),
  );
  const columns = named.length === cells.length ? named : EXTRAS;
  if (cells.length === 2 && columns === EXTRAS)
    throw rows.error(
      rows.header,
      'a header of 4 numbers may lack the seed or a bound; give all 5, or name the 4 in the line above',
    );
  const entries = cells.map((cell, index): [string, number] => {
    const { key, title } = columns[index];
    return [key, rows.whole(rows.header, cell, `the ${title}`, 0, Number.MAX_SAFE_INTEGER)];
  });
  // A 0 stands for a value that is not known.
  return Object.fromEntries(entries.filter(([, value]) => value > 0));
}

function readTimes(rows: Rows, jobs: number, machines: number): number[][] {
  const { header, body } = rows;
  let work = 0;
  const times = body.slice(0, machines).map((row, machine) => {
    if (isHeaderTitle(row)) throw rows.error(row, `expected ${machines} rows of times, found ${machine}`);
    const cells = rows.cells(row);
    const values = cells.map((cell, job) =>
      rows.whole(row, cell, `the time of job ${job + 1} on machine ${machine + 1}`, 0, MOST_WORK),
    );
    if (cells.length !== jobs) {
      const hint = body.length === jobs && jobs !== machines ? '; each row must be a machine, not a job' : '';
      throw rows.error(
        row,
        `expected ${jobs} times for machine ${machine + 1}, found ${cells.length}${hint}`,
      );
    }
    work += values.reduce((sum, time) => sum + time, 0);
    if (work > MOST_WORK) throw rows.error(row, `the times may add up to at most ${MOST_WORK}`);
    return values;
  });
  if (times.length < machines)
    throw rows.error(
      body.at(-1) ?? header,
      `the file ends after ${times.length} of ${machines} rows of times`,
    );
  return times;
}

/** Words may follow the times, but no numbers, which would be lost. */
function assertEnd(rows: Rows, machines: number): void {
  const rest = rows.body.slice(machines);
  const more = rest.filter(isNumbers);
  if (more.length === 0) return;
  const [first] = more;
  const [jobs = NaN, next = NaN, ...others] = rows.cells(first).map(Number);
  const isHeader =
    others.length <= EXTRAS.length && more.length > Math.max(1, next) && rows.cells(more[1]).length === jobs;
  if (isHeader || isHeaderTitle(rest[0]))
    throw rows.error(rest[0], 'a second instance begins here; save each instance in a file of its own');
  throw rows.error(first, `expected ${machines} rows of times, one for each machine, found more`);
}

export function readTaillard(text: string, file: string): FlowShop {
  const rows = new Rows(text, file);
  const { header } = rows;
  const cells = rows.cells(header);
  if (cells.length < 2 || cells.length > 2 + EXTRAS.length)
    throw rows.error(
      header,
      `expected a header of 2 to 5 numbers (jobs, machines, seed, upper bound, lower bound), found ${cells.length}`,
    );
  const jobs = rows.whole(header, cells[0], 'the number of jobs', 1, MOST_JOBS);
  const machines = rows.whole(header, cells[1], 'the number of machines', 1, MOST_MACHINES);
  const extras = readExtras(rows, cells.slice(2));
  const times = readTimes(rows, jobs, machines);
  assertEnd(rows, machines);
  return { times, ...extras };
}

export function writeTaillard(shop: FlowShop): string {
  const { times } = shop;
  const header = [times[0].length, times.length, ...EXTRAS.map(({ key }) => shop[key] ?? 0)];
  const row = (values: readonly number[], width: number): string =>
    values.map((value) => ` ${String(value).padStart(width)}`).join('');
  return [
    'number of jobs, number of machines, initial seed, upper bound and lower bound :',
    row(header, 11),
    'processing times :',
    ...times.map((machine) => row(machine, 2)),
    '',
  ].join('\n');
}
