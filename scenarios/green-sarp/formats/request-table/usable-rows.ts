// A log has bad rows, and nobody will mend them. They are left out, and counted by cause.
import { InputError } from '../../../../platform/support/errors.js';
import { LARGEST } from '../../../files/limits.js';
import { counted, withCommas } from '../../../files/wording.js';
import { lowerMedian } from '../../plausibility/median.js';
import type { Stray, StrayFinder } from '../../plausibility/strays.js';
import type { Entry } from './entries.js';
import { CellError, nameOf, type Sheet, type SheetRow } from './sheet.js';

/** A meter whose clock is wrong is years off. */
const DAYS_APART = { least: 60, timesTheUsual: 10 };

const STRAYS: Record<Stray['cause'], string> = {
  'no fix': 'with a coordinate of 0 for no GPS fix',
  swapped: 'with swapped coordinates',
  'wrong sign': 'with a wrong sign in a coordinate',
  far: 'far from the other places, which --radius would allow',
};

/** A row with its entry, or with why it has none. The cause reads as in "5 with a bad time". */
export type Attempt =
  | { readonly row: SheetRow; readonly entry: Entry; readonly cause?: undefined }
  | {
      readonly row: SheetRow;
      readonly entry?: undefined;
      readonly cause: string;
      readonly error?: InputError;
    };

function faultIn({ ends, load, fare, service, maxRide }: Entry, isGeographic: boolean): string | undefined {
  const [east, north] = isGeographic ? [180, 90] : [LARGEST, LARGEST];
  if (ends.some(({ x, y }) => Math.abs(x) > east || Math.abs(y) > north))
    return 'with a coordinate out of range';
  if (ends.some(({ hours: { open = 0, close = Infinity } }) => close < open || Math.abs(open) > LARGEST))
    return 'with an impossible window';
  const amounts = Object.entries({ load, fare, 'service time': service, 'ride limit': maxRide });
  const [wrong] = amounts.find(([, amount = 0]) => amount < 0 || amount > LARGEST) ?? [];
  return wrong && `with an impossible ${wrong}`;
}

export function attempt(
  row: SheetRow,
  sheet: Sheet,
  read: (row: SheetRow) => Entry,
  isGeographic: boolean,
): Attempt {
  try {
    const entry = read(row);
    const cause = faultIn(entry, isGeographic);
    return cause === undefined ? { row, entry } : { row, cause };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof CellError)) return { row, error, cause: 'with a cell too many or too few' };
    const column = nameOf(sheet, error.column);
    return {
      row,
      error,
      cause: row.cells.has(error.column) ? `with an unreadable ${column}` : `with no ${column}`,
    };
  }
}

/** Rejects the entries that can be read, but do not fit among the others. */
export function withoutOddOnes(
  attempts: readonly Attempt[],
  strayAt: StrayFinder,
  byDateToo: boolean,
): Attempt[] {
  const days = attempts.flatMap(({ entry }) => entry?.day ?? []);
  const usualDay = lowerMedian(days);
  const mostApart = Math.max(
    DAYS_APART.least,
    DAYS_APART.timesTheUsual * lowerMedian(days.map((day) => Math.abs(day - usualDay))),
  );
  const oddityOf = ({ ends, day }: Entry): string | undefined => {
    const stray = ends.map(strayAt).find(Boolean);
    if (stray) return STRAYS[stray.cause];
    if (ends.length === 2 && ends[0].x === ends[1].x && ends[0].y === ends[1].y)
      return 'ending at the place of the pickup';
    return byDateToo && day !== undefined && Math.abs(day - usualDay) > mostApart
      ? 'dated far from the others'
      : undefined;
  };
  return attempts.map((each) => {
    const cause = each.entry && oddityOf(each.entry);
    return cause === undefined ? each : { row: each.row, cause };
  });
}

/** The entries up to the `most`-th. A notice counts the rows that were left out on the way. */
export function usableEntries(
  { file }: Sheet,
  attempts: readonly Attempt[],
  onNotice: (text: string) => void,
  most = Infinity,
): Entry[] {
  const entries: Entry[] = [];
  const causes = new Map<string, { count: number; line: number }>();
  let seen = 0;
  for (; seen < attempts.length && entries.length < most; seen++) {
    const { row, entry, cause } = attempts[seen];
    if (entry) entries.push(entry);
    else
      causes.set(cause, { line: row.line, ...causes.get(cause), count: (causes.get(cause)?.count ?? 0) + 1 });
  }
  const tally = [...causes]
    .sort(([, a], [, b]) => b.count - a.count)
    .map(
      ([cause, { count, line }]) =>
        `${withCommas(count)} ${cause} (${count > 1 ? 'first on ' : ''}line ${line})`,
    )
    .join('; ');
  if (entries.length === 0 && seen > 0) {
    const [first] = attempts;
    throw ('error' in first && first.error) || new InputError(`${file}: no row can be used: ${tally}`);
  }
  if (causes.size > 0)
    onNotice(
      `${file}: left out ${withCommas(seen - entries.length)} of ${seen < attempts.length ? 'the first ' : ''}${counted(seen, 'row')}: ${tally}`,
    );
  return entries;
}
