import { INSTANCE_FORMAT } from '../instance.js';
import type { Source } from '../../files/source.js';
import { DISTANCE_ONLY, type Row, type TextTable } from '../../files/text-table.js';

// The file does not state these; the published values rest on them.
const EARTH_RADIUS_MILES = 4182.44949;
const CUSTOMER_MINUTES = 30;
const REFUEL_MINUTES = 15;

/** Rows such as `Q Vehicle fuel tank capacity /60/`, by their first word. */
function readParameters(table: TextTable, rows: readonly Row[]): Map<string, { row: Row; value: number }> {
  const parameters = new Map<string, { row: Row; value: number }>();
  for (const row of rows) {
    const name = row.cells[0].toLowerCase();
    if (!['q', 'r', 'tl', 'v', 'm'].includes(name))
      throw table.error(row, 'expected one of the parameters Q, r, TL, v and m');
    if (parameters.has(name)) throw table.error(row, `the parameter ${row.cells[0]} is repeated`);
    parameters.set(name, {
      row,
      value: table.number(row, /\/([^/]*)\/$/.exec(row.text)?.[1].trim() ?? row.text, row.cells[0]),
    });
  }
  return parameters;
}

/** Erdoğan and Miller-Hooks's Green VRP format. A customer becomes a parcel that is dropped where it is picked up. */
export function greenVrpSource(table: TextTable): Source {
  const [header, ...rows] = table.rows;
  // Public copies have titles such as "Latitudeude".
  if (!/^id type lo?ng?\S* lat\S*$/i.test(header.text))
    throw table.error(header, 'expected the columns ID Type Longitude Latitude');
  const parameters = readParameters(
    table,
    rows.filter((row) => row.text.includes('/')),
  );
  const [tank, consumption, hours, milesAnHour] = ['Q', 'r', 'TL', 'v'].map((name) => {
    const parameter = parameters.get(name.toLowerCase());
    if (!parameter) throw table.error(rows.at(-1) ?? header, `the parameter ${name} is missing`);
    if (parameter.value <= 0) throw table.error(parameter.row, `${name} must be above 0`);
    return parameter.value;
  });

  const sites = rows
    .filter((row) => !row.text.includes('/'))
    .map((row) => {
      const [id, type = '', x, y] = row.cells;
      if (row.cells.length !== 4 || !/^[dfc]$/i.test(type))
        throw table.error(row, 'expected an id, a type (d, f or c), a longitude and a latitude');
      return {
        row,
        id,
        type: type.toLowerCase(),
        at: { x: table.number(row, x, 'the longitude'), y: table.number(row, y, 'the latitude') },
      };
    });
  const [depots, fuelStops, customers] = ['d', 'f', 'c'].map((type) =>
    sites.filter((site) => site.type === type),
  );
  if (depots.length !== 1)
    throw table.error(depots.at(1)?.row ?? header, `expected one depot, found ${depots.length}`);
  const stations = [...depots, ...fuelStops];

  const instance = {
    format: INSTANCE_FORMAT,
    metric: 'haversine',
    earthRadius: EARTH_RADIUS_MILES,
    speed: milesAnHour / 60,
    depot: depots[0].at,
    // The published values allow any number of vehicles, whatever m says, and count a first fill into the hours.
    fleet: { vehicles: null, tank, consumption, maxDuration: 60 * hours - REFUEL_MINUTES },
    fares: DISTANCE_ONLY,
    rules: { serveAll: true },
    stations: stations.map(({ at }) => ({ ...at, service: REFUEL_MINUTES })),
    requests: customers.map(({ id, at }) => ({
      id,
      kind: 'parcel',
      load: 0,
      maxRide: 0,
      pickup: { ...at, service: CUSTOMER_MINUTES },
      dropoff: at,
    })),
  };
  return table.source(instance, ([part, index]) => {
    if (typeof index === 'number') return (part === 'stations' ? stations : customers)[index].row;
    return part === 'depot' ? depots[0].row : header;
  });
}
