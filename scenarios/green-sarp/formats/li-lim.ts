import { INSTANCE_FORMAT } from '../instance.js';
import type { Source } from '../../files/source.js';
import { DISTANCE_ONLY, placeOf, type TextTable } from '../../files/text-table.js';

/** Li and Lim's pickup-and-delivery format. Requests are numbered in the order of their pickup rows. */
export function liLimSource(table: TextTable): Source {
  const [header] = table.rows;
  const { vehicles, capacity, speed } = table.numbers(header, ['vehicles', 'capacity', 'speed']);
  // The published values assume 1, also where a file says 0.
  if (speed !== 0 && speed !== 1)
    throw table.error(header, `the speed must be 1 (or 0, which means 1), found ${speed}`);
  const nodes = table.nodes(['x', 'y', 'load', 'open', 'close', 'service', 'pickupId', 'dropoffId']);

  for (const { id, row, load, pickupId, dropoffId } of nodes.slice(1)) {
    if ((pickupId === 0) === (dropoffId === 0))
      throw table.error(row, 'a task names either its pickup or its drop-off');
    const partnerId = pickupId + dropoffId;
    const partner = Number.isInteger(partnerId) && partnerId > 0 ? nodes.at(partnerId) : undefined;
    if (!partner) throw table.error(row, `its partner ${partnerId} is not in the file`);
    if ((pickupId === 0 ? partner.pickupId : partner.dropoffId) !== id) {
      throw table.error(row, `its partner on line ${partner.row.line} does not name it in return`);
    }
    if (partner.load !== -load)
      throw table.error(row, `its load does not match that of its partner on line ${partner.row.line}`);
  }

  const pickups = nodes.slice(1).filter((node) => node.pickupId === 0);
  const instance = {
    format: INSTANCE_FORMAT,
    depot: placeOf(nodes[0]),
    fleet: { vehicles, capacity },
    fares: DISTANCE_ONLY,
    rules: { serveAll: true },
    requests: pickups.map((pickup) => ({
      kind: 'parcel',
      load: pickup.load,
      pickup: placeOf(pickup),
      dropoff: placeOf(nodes[pickup.dropoffId]),
    })),
  };
  return table.source(instance, ([part, index, field]) => {
    if (part === 'depot') return nodes[0].row;
    if (typeof index !== 'number') return header;
    return (field === 'dropoff' ? nodes[pickups[index].dropoffId] : pickups[index]).row;
  });
}
