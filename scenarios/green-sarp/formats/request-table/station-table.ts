import { InputError } from '../../../../platform/support/errors.js';
import { linesOf } from '../../../files/lines.js';
import { counted } from '../../../files/wording.js';
import type { StrayFinder } from '../../plausibility/strays.js';
import type { Reading } from '../instance-options.js';
import { choicesOf, STATION_COLUMNS } from './columns.js';
import { EntryReader, type Entry } from './entries.js';
import { DEGREES, PLANE, type Axes } from './header.js';
import { findSheet } from './sheet.js';
import { attempt, usableEntries, withoutOddOnes } from './usable-rows.js';

const USUAL_REFUEL_MINUTES = 10;

export interface TextFile {
  readonly file: string;
  readonly text: string;
}

/** The stations of a second table. Those far from the trips are left out, so it may list a whole country's. */
export function stationsIn(
  { file, text }: TextFile,
  tripAxes: Axes,
  strayAt: StrayFinder,
  reading: Reading,
): Entry[] {
  const sheet = findSheet(linesOf(text, file), file, STATION_COLUMNS, choicesOf(reading));
  // Map programs call longitude and latitude X and Y.
  const axes = [tripAxes, PLANE].find(({ x, y }) =>
    [x, y].every((axis) => sheet?.titles.has(`station_${axis}`)),
  );
  if (!sheet || !axes) {
    const { x, y } = tripAxes;
    throw new InputError(
      `${file}: a table of stations needs the columns ${y} and ${x}; if they have other titles, give --column station_${y}=TITLE,station_${x}=TITLE`,
    );
  }
  if (sheet.rows.length === 0)
    throw new InputError(`${file}:${sheet.headerLine}: the header is followed by no station`);
  const reader = new EntryReader(sheet, axes, true, reading);
  const attempts = sheet.rows.map((row) =>
    attempt(row, sheet, (each) => reader.station(each), tripAxes === DEGREES),
  );
  const stations = usableEntries(sheet, withoutOddOnes(attempts, strayAt, false), reading.onNotice);
  const untimed = stations.filter(({ service }) => service === undefined).length;
  if (untimed > 0)
    reading.onNotice(
      `${file}: at ${counted(untimed, 'station')} with no service time, a refuel takes ${USUAL_REFUEL_MINUTES} minutes`,
    );
  if (!reading.fleet?.tank) reading.onNotice(`${file}: no vehicle refuels without --tank and --consumption`);
  return stations.map((station) => ({ ...station, service: station.service ?? USUAL_REFUEL_MINUTES }));
}
