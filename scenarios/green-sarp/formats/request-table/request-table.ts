import { InputError } from '../../../../platform/support/errors.js';
import { unknownName } from '../../../../platform/support/nearest-name.js';
import { INSTANCE_FORMAT } from '../../instance.js';
import { warn, type ReadOptions } from '../../../files/read-text.js';
import type { Path, Source } from '../../../files/source.js';
import { show } from '../../../files/complaints.js';
import { Cells } from './cells.js';
import type { Sheet, SheetRow } from './sheet.js';

const KINDS = ['depot', 'station', 'passenger', 'parcel'];
const KILOMETRES_A_MINUTE = 0.5;

const ONE_VEHICLE_EACH =
  'a table has no fleet, so each request may have a vehicle; set the number of vehicles';

/** For a caller who may set the vehicles after reading, and then needs no reminder. */
export function givenFleet({ encoding, onNotice = warn }: ReadOptions, vehicles: unknown): ReadOptions {
  return {
    encoding,
    onNotice: (text) => {
      if (vehicles === undefined || !text.endsWith(ONE_VEHICLE_EACH)) onNotice(text);
    },
  };
}

type Axes = Readonly<Record<'x' | 'y', string>>;

function axesOf({ columns, file, headerLine }: Sheet): Axes {
  const has = (pattern: RegExp): boolean => [...columns].some((column) => pattern.test(column));
  if (has(/_(lat|lon)$/) && has(/_[xy]$/))
    throw new InputError(`${file}:${headerLine}: give _lat and _lon columns, or _x and _y, but not both`);
  const axes = has(/_[xy]$/) ? { x: 'x', y: 'y' } : { x: 'lon', y: 'lat' };
  const needed = [
    'kind',
    ...['pickup', 'dropoff'].flatMap((end) => [`${end}_${axes.x}`, `${end}_${axes.y}`]),
  ];
  const missing = needed.find((column) => !columns.has(column));
  if (missing) throw new InputError(`${file}:${headerLine}: the column ${missing} is missing`);
  return axes;
}

/** The column that a path into the instance came from. */
function columnAt(path: Path, axes: Axes): string {
  const end = path.includes('dropoff') ? 'dropoff' : 'pickup';
  const field = path.findLast((key) => typeof key === 'string');
  if (field === 'x' || field === 'y') return `${end}_${axes[field]}`;
  if (field === 'window') return `${end}_open and ${end}_close`;
  return field === 'maxRide' ? 'max_ride' : String(field);
}

/** A table with a row for the depot, for each station and for each request. */
export function requestTableSource(sheet: Sheet, onNotice = warn): Source {
  const { file, headerLine } = sheet;
  const [axes, cells] = [axesOf(sheet), new Cells(sheet)];
  const kindOf = (row: SheetRow): string => {
    const kind = row.cells.get('kind')?.toLowerCase();
    if (kind !== undefined && KINDS.includes(kind)) return kind;
    throw cells.error(
      row,
      'kind',
      kind === undefined ? 'is empty' : unknownName('kind', kind.slice(0, 40), KINDS),
    );
  };
  const placeOf = (row: SheetRow, end = 'pickup'): object => ({
    x: cells.number(row, `${end}_${axes.x}`),
    y: cells.number(row, `${end}_${axes.y}`),
    window: [cells.moment(row, `${end}_open`) ?? 0, cells.moment(row, `${end}_close`) ?? null],
    service: cells.duration(row, 'service'),
  });
  const siteOf = (row: SheetRow): object => {
    const unused = [...row.cells.keys()].find((column) => /^(dropoff_|load|max_ride)/.test(column));
    if (unused) throw cells.error(row, unused, `must be empty for a ${kindOf(row)}`);
    return placeOf(row);
  };

  const [depots, stations, requests] = [['depot'], ['station'], ['passenger', 'parcel']].map((kinds) =>
    sheet.rows.filter((row) => kinds.includes(kindOf(row))),
  );
  if (depots.length !== 1)
    throw new InputError(
      `${file}:${depots.at(1)?.line ?? headerLine}: expected one row of kind depot, found ${depots.length}`,
    );
  const data = {
    format: INSTANCE_FORMAT,
    ...(axes.x === 'lon' && { metric: 'haversine', speed: KILOMETRES_A_MINUTE }),
    depot: siteOf(depots[0]),
    fleet: { vehicles: null },
    stations: stations.map(siteOf),
    requests: requests.map((row) => {
      const maxRide = cells.duration(row, 'max_ride');
      return {
        id: row.cells.get('id'),
        kind: kindOf(row),
        load: cells.number(row, 'load'),
        ...(maxRide !== undefined && { maxRide }),
        pickup: placeOf(row),
        dropoff: placeOf(row, 'dropoff'),
      };
    }),
  };
  if (sheet.ignored.length > 0)
    onNotice(`${file}:${headerLine}: ignored the unknown columns ${sheet.ignored.map(show).join(', ')}`);
  onNotice(`${file}: ${ONE_VEHICLE_EACH}`);
  return {
    data,
    place: (path) => {
      const [part, index] = path;
      const row = typeof index === 'number' ? (part === 'stations' ? stations : requests)[index] : depots[0];
      return path.length > 1 ? `${file}:${row.line}: ${columnAt(path, axes)}` : `${file}: ${String(part)}`;
    },
  };
}
