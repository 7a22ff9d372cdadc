import { readAs } from '../../files/shapes.js';
import { locationFormat, locationList } from '../../green-sarp/export/location-list.js';
import { readBeforeMatrices } from '../../green-sarp/formats/read-instance.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { loadInstance } from '../green-sarp/instance-file.js';
import { assertWritable, saveOrPrint } from '../output-file.js';

export async function run([file]: string[], flags: Flags): Promise<number> {
  const { out, format = 'csv' } = flags as { out?: string; format?: string };
  const form = readAs(locationFormat, { data: format, place: () => '--format' });
  // The fleet has no say in the places, so a table needs no reminder of it.
  const { instance, inputs } = await loadInstance(file, { ...flags, vehicles: 1 }, readBeforeMatrices);
  assertWritable('--out', out, inputs);
  saveOrPrint(out, locationList(instance, form));
  return EXIT.done;
}
