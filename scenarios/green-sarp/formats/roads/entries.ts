// Matrices as other programs write them: in their own units, with their own marks for no road, and not quite exact.
import { InputError } from '../../../../platform/support/errors.js';
import { LARGEST } from '../../../files/limits.js';
import { KILOMETRES_A_MILE } from '../../instance.js';
import type { MatrixFactors } from '../../plausibility/stand-ins.js';
import type { MatrixUnit, Reading } from '../instance-options.js';

/** A negative entry within this share of the largest is a router's rounding, where two places lie on one street. */
const SMALL = 0.05;

const KILOMETRES = { m: 0.001, km: 1, mi: KILOMETRES_A_MILE };
const MINUTES = { s: 1 / 60, min: 1, h: 60 };

export interface Units {
  readonly distance?: keyof typeof KILOMETRES | undefined;
  readonly time?: keyof typeof MINUTES | undefined;
}

export const isDistanceUnit = (unit: unknown): unit is keyof typeof KILOMETRES =>
  Object.hasOwn(KILOMETRES, String(unit));

/** A matrix that is not validated yet. */
export interface GivenMatrix {
  readonly rows: unknown;
  /** Of the whole, a row or an entry. */
  place(cell: readonly PropertyKey[]): string;
  /** A router marks a missing road with null, so its -1 is only a number. */
  readonly isRouters?: boolean;
}

export function statedUnits(reading: Reading): Units {
  const given: readonly MatrixUnit[] = reading.matrixUnits ?? [];
  const distance = given.find(isDistanceUnit);
  const time = given.find((unit): unit is keyof typeof MINUTES => !isDistanceUnit(unit));
  if (given.length === 2 && !(distance && time))
    throw new InputError(
      `${reading.placeOf('matrixUnits')}: must be one unit of distance and one of time, as in m,s`,
    );
  return { distance, time };
}

/** What turns an entry into minutes, or into units of distance that each have so many kilometres. */
export function factorsOf({ distance, time = 'min' }: Units, kilometresInUnit: number): MatrixFactors {
  return { distance: distance ? KILOMETRES[distance] / kilometresInUnit : 1, time: MINUTES[time] };
}

const isRows = (rows: unknown): rows is unknown[][] => Array.isArray(rows) && rows.every(Array.isArray);

/** The rows in the instance's units, with null for no road. What is beyond mending stays, for validation to refuse. */
export function mendedRows(matrix: GivenMatrix, factor: number, { noRoad = [], onNotice }: Reading): unknown {
  const { rows } = matrix;
  if (!isRows(rows)) return rows;
  const isReal = (entry: unknown): entry is number =>
    Number.isFinite(entry) && !noRoad.includes(entry as number);
  const isSound = (row: unknown[], from: number): boolean =>
    row[from] === 0 &&
    row.every((entry) => entry === null || entry === Infinity || (isReal(entry) && entry >= 0));
  if (factor === 1 && rows.every(isSound)) return rows;

  const largest = rows.reduce(
    (most, row) =>
      row.reduce<number>((inRow, entry) => (isReal(entry) && entry > inRow ? entry : inRow), most),
    0,
  );
  const negatives: { count: number; first?: [number, number] } = { count: 0 };
  // Dividing by 1000 gives 2.1 for 2100, where multiplying would add a rounding error.
  const scaled = (entry: number): number => (factor < 1 ? entry / (1 / factor) : entry * factor);
  const mended = rows.map((row, from) =>
    row.map((entry, to) => {
      if (entry === null || noRoad.includes(entry as number)) return from === to ? 0 : null;
      if (!isReal(entry)) return entry;
      // A refusal must quote the entry as it was given.
      if (Math.min(entry, scaled(entry)) > LARGEST) return entry;
      if (entry >= 0) return matrix.isRouters && from === to ? 0 : scaled(entry);
      if (entry < -SMALL * largest || (entry === -1 && !matrix.isRouters)) return entry;
      negatives.count++;
      negatives.first ??= [from, to];
      return 0;
    }),
  );
  if (negatives.first) {
    const [from, to] = negatives.first;
    const others = negatives.count > 1 ? `, and ${negatives.count - 1} more` : '';
    onNotice(
      `${matrix.place([from, to])}: took the small negative entry ${String(rows[from][to])} as 0${others}${rows[from][to] === -1 ? '; if it means no road, give --no-road -1' : ''}`,
    );
  }
  return mended;
}
