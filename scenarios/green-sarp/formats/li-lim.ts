import { INSTANCE_FORMAT } from '../instance.js';
import type { Source } from '../../files/source.js';
import { DISTANCE_ONLY, placeOf, type TextTable } from '../../files/text-table.js';
import { parcelsOf, TASK_COLUMNS } from './paired-tasks.js';

/** Li and Lim's pickup-and-delivery format. Requests are numbered in the order of their pickup rows. */
export function liLimSource(table: TextTable): Source {
  const [header] = table.rows;
  const { vehicles, capacity, speed } = table.numbers(header, ['vehicles', 'capacity', 'speed']);
  // The published values assume 1, also where a file says 0.
  if (speed !== 0 && speed !== 1)
    throw table.error(header, `the speed must be 1 (or 0, which means 1), found ${speed}`);
  const nodes = table.nodes(['x', 'y', ...TASK_COLUMNS]);
  const { requests, rowOf } = parcelsOf(table, nodes, placeOf);
  const instance = {
    format: INSTANCE_FORMAT,
    depot: placeOf(nodes[0]),
    fleet: { vehicles, capacity },
    fares: DISTANCE_ONLY,
    rules: { serveAll: true },
    requests,
  };
  return table.source(instance, (path) => rowOf(path) ?? header);
}
