// The rows that Li and Lim's format shares with Sartori and Buriol's: each task names its partner.
import type { Path } from '../../files/source.js';
import type { Row, TextTable } from '../../files/text-table.js';

export const TASK_COLUMNS = ['load', 'open', 'close', 'service', 'pickupId', 'dropoffId'] as const;

export type Task = Record<'id' | (typeof TASK_COLUMNS)[number], number> & { readonly row: Row };

function assertPaired(table: TextTable, nodes: readonly Task[]): void {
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
}

/** Parcels in the order of their pickups, and the row behind a place of the instance. `nodes` start with the depot. */
export function parcelsOf<Node extends Task>(
  table: TextTable,
  nodes: readonly Node[],
  placeOf: (node: Node) => object,
): { requests: object[]; rowOf: (path: Path) => Row | undefined } {
  assertPaired(table, nodes);
  const pickups = nodes.slice(1).filter((node) => node.pickupId === 0);
  const idsAreNodes = pickups.every(
    ({ id, dropoffId }, index) => id === index + 1 && dropoffId === id + pickups.length,
  );
  const placeWithId = (node: Node): object => ({ ...placeOf(node), ...(!idsAreNodes && { task: node.id }) });
  return {
    requests: pickups.map((pickup) => ({
      kind: 'parcel',
      load: pickup.load,
      pickup: placeWithId(pickup),
      dropoff: placeWithId(nodes[pickup.dropoffId]),
    })),
    rowOf([part, index, field]) {
      if (part === 'depot') return nodes[0].row;
      if (part !== 'requests' || typeof index !== 'number') return undefined;
      return (field === 'dropoff' ? nodes[pickups[index].dropoffId] : pickups[index]).row;
    },
  };
}
