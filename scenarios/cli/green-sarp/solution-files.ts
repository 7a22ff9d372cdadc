import { toJsonText } from '../../files/json-text.js';
import type { Instance } from '../../green-sarp/instance.js';
import type { Solution } from '../../green-sarp/solution.js';
import { assertWritable, saveIfAsked, tryEach } from '../output-file.js';

export interface SolutionPaths {
  readonly out?: string | undefined;
  readonly csv?: string | undefined;
  readonly geojson?: string | undefined;
}

/** Finds what would spoil the files before the work starts, and returns what saves them after it. */
export async function prepareSolutionFiles(
  instance: Instance,
  { out, csv, geojson }: SolutionPaths,
  inUse: readonly (string | undefined)[],
  /** `--out` may replace it. */
  start?: string,
): Promise<(solution: Solution) => void> {
  assertWritable('--out', out, inUse);
  assertWritable('--csv', csv, [...inUse, start, out]);
  assertWritable('--geojson', geojson, [...inUse, start, out, csv]);
  const map = geojson === undefined ? undefined : await import('../../green-sarp/export/geojson.js');
  map?.assertGeographic(instance);
  const table = csv === undefined ? undefined : await import('../../green-sarp/export/stop-table.js');
  return (solution) =>
    tryEach(
      () => saveIfAsked(out, () => toJsonText(solution)),
      () => table && saveIfAsked(csv, () => table.toStopTable(instance, solution)),
      () => map && saveIfAsked(geojson, () => toJsonText(map.toGeoJson(instance, solution))),
    );
}
