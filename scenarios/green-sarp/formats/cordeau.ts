import { INSTANCE_FORMAT } from '../instance.js';
import type { Source } from '../../files/source.js';
import { DISTANCE_ONLY, placeOf, type TextTable } from '../../files/text-table.js';

/** Cordeau's dial-a-ride format. */
export function cordeauSource(table: TextTable): Source {
  const [header] = table.rows;
  const { vehicles, N, maxDuration, capacity, maxRide } = table.numbers(header, [
    'vehicles',
    'N',
    'maxDuration',
    'capacity',
    'maxRide',
  ]);
  const nodes = table.nodes(['x', 'y', 'service', 'load', 'open', 'close']);
  // Copies in the wild differ: N counts requests or nodes, and the row of the end depot may be absent.
  const n = Math.floor((nodes.length - 1) / 2);
  if (N !== n && N !== 2 * n)
    throw table.error(header, `the header announces ${N} requests or nodes, but the rows hold ${n} requests`);
  const [depot, end] = [nodes[0], nodes.at(2 * n + 1) ?? nodes[0]];
  if (end.x !== depot.x || end.y !== depot.y || end.load !== 0)
    throw table.error(end.row, 'this row should be the depot, with no load');

  const requests = nodes.slice(1, n + 1).map((pickup) => {
    const dropoff = nodes[pickup.id + n];
    if (dropoff.load !== -pickup.load) {
      throw table.error(
        dropoff.row,
        `the load must be ${-pickup.load}, to match the pickup on line ${pickup.row.line}`,
      );
    }
    return {
      kind: 'passenger',
      load: pickup.load,
      maxRide,
      pickup: placeOf(pickup),
      dropoff: placeOf(dropoff),
    };
  });
  const instance = {
    format: INSTANCE_FORMAT,
    depot: placeOf({ ...depot, close: end.close }),
    fleet: { vehicles, capacity, maxDuration },
    fares: DISTANCE_ONLY,
    rules: { serveAll: true, pooling: true, maxStopsPerRide: null, maxRideFactor: null },
    requests,
  };
  return table.source(instance, ([part, index, field]) => {
    if (part === 'depot') return depot.row;
    return typeof index === 'number' && field !== 'maxRide'
      ? nodes[index + 1 + (field === 'dropoff' ? n : 0)].row
      : header;
  });
}
