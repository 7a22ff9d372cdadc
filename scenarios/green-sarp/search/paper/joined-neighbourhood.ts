import type { Random } from '../../../../platform/index.js';
import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { FleetState } from './fleet-state.js';
import { OperatorWheel, type Odds } from './operators.js';
import type { StationChoice } from './station-choice.js';

const BOUNDARY = 0;

/**
 * The neighbourhood of SA-CM: a move on all lists joined end to end, with a mark between each two.
 * A request belongs to the vehicle that its pickup lands in; a stranded drop-off goes right behind it.
 */
export class JoinedNeighbourhood extends FleetState {
  private readonly wheel: OperatorWheel;
  private readonly joined = new NodeList();
  private readonly list = new NodeList();
  private readonly vehicleOf: Int32Array;

  constructor(
    model: Model,
    order: readonly number[],
    random: Random,
    odds: Odds,
    stationChoice?: StationChoice,
    deadline?: number,
  ) {
    super(model, order, random, stationChoice, deadline);
    this.wheel = new OperatorWheel(odds, false);
    this.vehicleOf = new Int32Array(model.firstStation);
  }

  protected drawNeighbour(): void {
    this.join();
    this.wheel.spin(this.random)?.(this.joined, this.random);
    this.split();
  }

  private join(): void {
    const { joined, vehicles } = this;
    joined.length = 0;
    for (let vehicle = 0; vehicle < vehicles.length; vehicle++) {
      const { nodes, length } = vehicles[vehicle].list;
      if (vehicle > 0) joined.push(BOUNDARY);
      for (let index = 0; index < length; index++) joined.push(nodes[index]);
    }
  }

  private split(): void {
    const { list, vehicleOf } = this;
    const { nodes, length } = this.joined;
    const n = this.model.requests;
    for (let position = 0, vehicle = 0; position < length; position++) {
      if (nodes[position] === BOUNDARY) vehicle++;
      else vehicleOf[nodes[position]] = vehicle;
    }
    for (let position = 0, vehicle = 0; vehicle < this.vehicles.length; position++, vehicle++) {
      list.length = 0;
      for (; position < length && nodes[position] !== BOUNDARY; position++) {
        const node = nodes[position];
        if (node <= n || vehicleOf[node - n] === vehicle) list.push(node);
        if (node <= n && vehicleOf[node + n] !== vehicle) list.push(node + n);
      }
      if (!list.equals(this.vehicles[vehicle].list)) this.offer(vehicle, list);
    }
  }
}
