import { InputError } from '../../../platform/support/errors.js';
import { MOST_LOCATIONS } from '../../files/limits.js';
import { keyword, readAs } from '../../files/shapes.js';
import { valueSource } from '../../files/source.js';
import { toCsv } from '../../lab/report/table.js';
import { admitted } from '../formats/admission.js';
import type { Instance } from '../instance.js';
import { locationsOf } from '../locations.js';
import { hasCoordinates } from '../plausibility/places.js';

export const locationFormat = keyword(['csv', 'osrm', 'ors']);

/** Routers take no exponents, and a ten-millionth of a degree is a centimetre. */
const degrees = (value: number): string => value.toFixed(7).replace(/\.?0+$/, '');

export function locationList(instance: Instance, format: 'csv' | 'osrm' | 'ors'): string {
  const { name, metric } = instance;
  const locations = locationsOf(instance);
  if (!hasCoordinates(instance)) throw new InputError(`${name}: its places have no coordinates`);
  if (locations.length > MOST_LOCATIONS)
    throw new InputError(
      `${name}: a matrix may hold at most ${MOST_LOCATIONS} locations, and it has ${locations.length}; --first takes fewer rows of a table`,
    );
  if (format === 'csv') {
    const keys = ['location', 'name', ...(metric === 'haversine' ? ['lon', 'lat'] : ['x', 'y'])];
    const rows = locations.map((location, row) => [row, location.name, location.x, location.y]);
    return toCsv({ columns: keys.map((key) => ({ key, title: key })), rows });
  }
  if (metric !== 'haversine')
    throw new InputError(
      `${name}: a router needs longitudes and latitudes, and the instance's metric is ${metric}`,
    );
  if (format === 'osrm') return `${locations.map(({ x, y }) => `${degrees(x)},${degrees(y)}`).join(';')}\n`;
  return `${JSON.stringify({ locations: locations.map(({ x, y }) => [x, y]), metrics: ['distance', 'duration'] })}\n`;
}

/** The instance's locations in the order of a matrix's rows: as a table, for OSRM's address, or as openrouteservice's request. */
export function toLocationList(instance: Instance, format: 'csv' | 'osrm' | 'ors' = 'csv'): string {
  return locationList(admitted(instance), readAs(locationFormat, valueSource(format, 'format')));
}
