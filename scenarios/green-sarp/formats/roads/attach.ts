// Gives an instance the matrices of other files.
import { InputError } from '../../../../platform/support/errors.js';
import { isJson, jsonSource } from '../../../files/json-source.js';
import { readText } from '../../../files/read-text.js';
import type { Source } from '../../../files/source.js';
import { kilometresInUnit, type Instance, type Matrices, type Matrix } from '../../instance.js';
import { locationsOf, type Location } from '../../locations.js';
import { straightDistance } from '../../measures.js';
import { hasCoordinates } from '../../plausibility/places.js';
import type { SourcedInstance } from '../dropping.js';
import { placesWithPaths } from '../instance-json.js';
import type { Reading } from '../instance-options.js';
import { withMatrices } from '../matrices.js';
import { factorsOf, mendedRows, statedUnits, type GivenMatrix, type Units } from './entries.js';
import { matrixTable } from './matrix-table.js';
import { routerReply, type RoadFile } from './router-reply.js';

async function readRoads(
  path: string,
  name: 'distance' | 'time',
  instance: Instance,
  locations: readonly Location[],
  reading: Reading,
): Promise<RoadFile> {
  const text = await readText(path, reading);
  if (!isJson(text)) return { [name]: matrixTable(text, path, locations) };
  const source = jsonSource(text, path);
  if (Array.isArray(source.data))
    return { [name]: { rows: source.data, place: (cell) => source.place(cell) } satisfies GivenMatrix };
  return routerReply(source, instance.metric === 'haversine' ? locations : undefined, reading.onNotice);
}

function assertSquare(matrix: GivenMatrix): void {
  const { rows } = matrix;
  const first: unknown = Array.isArray(rows) && rows[0];
  if (
    Array.isArray(rows) &&
    Array.isArray(first) &&
    rows.every((row) => (row as unknown[] | null)?.length === first.length) &&
    first.length !== rows.length
  )
    throw new InputError(
      `${matrix.place([])}: has ${rows.length} rows of ${first.length}; it must lead from every location to every other, so ask the router without sources and destinations`,
    );
}

/** For matrices that have only times. */
function distancesBeside(
  time: Matrix,
  instance: Instance,
  locations: readonly Location[],
  file: string,
  reading: Reading,
): number[][] {
  const onMap = hasCoordinates(instance) && time.length <= locations.length;
  reading.onNotice(
    `${file}: it has no distances, so they are ${onMap ? 'straight lines' : `its times at a speed of ${instance.speed}`}; OSRM gives both with annotations=duration,distance, and openrouteservice with both metrics`,
  );
  return time.map((row, from) =>
    row.map((minutes, to) =>
      onMap ? straightDistance(instance, locations[from], locations[to]) : (minutes ?? 0) * instance.speed,
    ),
  );
}

/** The instance with the matrices that the options name, and a source that also knows their places. */
export async function attachMatrices(
  { instance, source: given }: SourcedInstance,
  reading: Reading,
): Promise<SourcedInstance> {
  const locations = locationsOf(instance);
  const [first, second] = [
    reading.matrix === undefined
      ? {}
      : await readRoads(reading.matrix, 'distance', instance, locations, reading),
    reading.timeMatrix === undefined
      ? {}
      : await readRoads(reading.timeMatrix, 'time', instance, locations, reading),
  ];
  if (reading.timeMatrix !== undefined && !second.time)
    throw new InputError(`${reading.timeMatrix}: it has no durations`);
  const files = { distance: first, time: second.time ? second : first };
  if (first.units && !files.time.time)
    reading.onNotice(`${String(reading.matrix)}: it has no "durations", so time is distance over speed`);
  const stated = statedUnits(reading);
  const units: Units = {
    distance: stated.distance ?? first.units?.distance,
    time: stated.time ?? files.time.units?.time,
  };
  const matrixFactors = factorsOf(units, kilometresInUnit(instance));
  const [distance, time] = (['distance', 'time'] as const).map((name) => {
    const matrix = files[name][name];
    if (!matrix) return undefined;
    assertSquare(matrix);
    if (!units[name])
      reading.onNotice(
        `${matrix.place([])}: took its entries as ${name === 'time' ? 'minutes' : "the instance's distances, such as km"}; --matrix-units changes that`,
      );
    return mendedRows(matrix, matrixFactors[name], reading) as Matrices['distance'];
  });

  const place: Source['place'] = (path) => {
    const [part, name, ...cell] = path;
    if (part !== 'matrices' || (name !== 'time' && instance.matrices)) return given.place(path);
    const matrix = ((name === 'time' ? files.time.time : first.distance) ?? files.time.time) as GivenMatrix;
    return matrix.place(cell);
  };
  const source = {
    ...given,
    place,
    matrixFactors,
    hasMatrixUnits: (distance ? units.distance : units.time) !== undefined,
  };
  const attached = (matrices: Matrices): Instance =>
    withMatrices(instance, matrices, placesWithPaths(instance), source);
  const kept = distance ?? instance.matrices?.distance;
  if (kept) return { source, instance: attached({ distance: kept, ...(time && { time }) }) };
  const checked = (attached({ distance: time as Matrices['distance'] }).matrices as Matrices).distance;
  const file = (reading.timeMatrix ?? reading.matrix) as string;
  return {
    source,
    instance: attached({
      distance: distancesBeside(checked, instance, locations, file, reading),
      time: checked,
    }),
  };
}
