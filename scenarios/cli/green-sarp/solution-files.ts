import { toJsonText } from '../../files/json-text.js';
import type { Instance } from '../../green-sarp/instance.js';
import type { Solution } from '../../green-sarp/solution.js';
import { assertGeographic, toGeoJson } from '../../green-sarp/export/geojson.js';
import { toStopTable } from '../../green-sarp/export/stop-table.js';
import { assertWritable, saveIfAsked, tryEach } from '../output-file.js';

export interface SolutionPaths {
  readonly out?: string | undefined;
  readonly csv?: string | undefined;
  readonly geojson?: string | undefined;
}

/** Finds what would spoil the files before the work starts, and returns what saves them after it. */
export function prepareSolutionFiles(
  instance: Instance,
  { out, csv, geojson }: SolutionPaths,
  inUse: readonly (string | undefined)[],
  /** `--out` may replace it. */
  start?: string,
): (solution: Solution) => void {
  assertWritable('--out', out, inUse);
  assertWritable('--csv', csv, [...inUse, start, out]);
  assertWritable('--geojson', geojson, [...inUse, start, out, csv]);
  if (geojson !== undefined) assertGeographic(instance);
  return (solution) =>
    tryEach(
      () => saveIfAsked(out, () => toJsonText(solution)),
      () => saveIfAsked(csv, () => toStopTable(instance, solution)),
      () => saveIfAsked(geojson, () => toJsonText(toGeoJson(instance, solution))),
    );
}
