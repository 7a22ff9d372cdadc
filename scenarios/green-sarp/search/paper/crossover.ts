import type { Random } from '../../../../platform/index.js';
import { NodeList } from '../routing/node-list.js';
import type { VehicleList } from './vehicle-list.js';

type Parent = Pick<VehicleList, 'list' | 'unserved'>;

/**
 * Crosses the pickups of two vehicles (section 2.2.3). Both are cut to the number of requests that the shorter
 * serves; the pickups between the crossover points change vehicle, and the cut-off remainder is dealt at random.
 * A request that stays keeps its drop-off's place; one that moves has it right behind the pickup.
 */
export class Crossover {
  private readonly pickupsA = new NodeList();
  private readonly pickupsB = new NodeList();
  private readonly leaves: Uint8Array;
  private common = 0;

  constructor(private readonly requests: number) {
    this.leaves = new Uint8Array(requests + 1);
  }

  cross(parentA: Parent, parentB: Parent, childA: NodeList, childB: NodeList, random: Random): void {
    const { pickupsA, pickupsB, leaves } = this;
    this.collectPickups(parentA.list, pickupsA);
    this.collectPickups(parentB.list, pickupsB);
    const shorter = Math.min(pickupsA.length - parentA.unserved, pickupsB.length - parentB.unserved);
    // Under two pickups there is no room for a point, so everything is remainder.
    const common = (this.common = shorter < 2 ? 0 : shorter);

    // With exactly two pickups there is one point, between them; otherwise there are two.
    const pointA = common === 2 ? 1 : random.below(common + 1);
    const pointB = common === 2 ? 2 : random.below(common + 1);
    const from = Math.min(pointA, pointB);
    const to = Math.max(pointA, pointB);
    for (let index = 0; index < common; index++) {
      leaves[pickupsA.nodes[index]] = leaves[pickupsB.nodes[index]] = index >= from && index < to ? 1 : 0;
    }
    for (let index = common; index < pickupsA.length; index++)
      leaves[pickupsA.nodes[index]] = random.below(2);
    for (let index = common; index < pickupsB.length; index++)
      leaves[pickupsB.nodes[index]] = random.below(2);

    this.breed(parentA.list, pickupsB, childA);
    this.breed(parentB.list, pickupsA, childB);
  }

  private collectPickups({ nodes, length }: NodeList, into: NodeList): void {
    into.length = 0;
    for (let position = 0; position < length; position++)
      if (nodes[position] <= this.requests) into.push(nodes[position]);
  }

  /** The parent's list with the mate's pickups between the points, and then what the mate's remainder deals it. */
  private breed({ nodes, length }: NodeList, matePickups: NodeList, child: NodeList): void {
    const { leaves, common } = this;
    child.length = 0;
    for (let position = 0, rank = 0; position < length; position++) {
      const node = nodes[position];
      const isPickup = node <= this.requests;
      if (leaves[isPickup ? node : node - this.requests] === 0) child.push(node);
      else if (isPickup && rank < common) this.pushRequest(child, matePickups.nodes[rank]);
      if (isPickup) rank++;
    }
    for (let rank = common; rank < matePickups.length; rank++) {
      if (leaves[matePickups.nodes[rank]] === 1) this.pushRequest(child, matePickups.nodes[rank]);
    }
  }

  private pushRequest(list: NodeList, request: number): void {
    list.push(request);
    list.push(request + this.requests);
  }
}
