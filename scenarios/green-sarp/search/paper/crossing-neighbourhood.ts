import type { Random } from '../../../../platform/index.js';
import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { Crossover } from './crossover.js';
import { FleetState } from './fleet-state.js';
import { another } from './moves.js';
import { OperatorWheel, type Odds } from './operators.js';
import type { StationChoice } from './station-choice.js';

/** The neighbourhood of SAC: a move inside one vehicle's list, or a crossover of two. */
export class CrossingNeighbourhood extends FleetState {
  private readonly wheel: OperatorWheel;
  private readonly crossover: Crossover;
  private readonly listA = new NodeList();
  private readonly listB = new NodeList();

  constructor(
    model: Model,
    order: readonly number[],
    random: Random,
    odds: Odds,
    stationChoice?: StationChoice,
    deadline?: number,
  ) {
    super(model, order, random, stationChoice, deadline);
    this.wheel = new OperatorWheel(odds, model.vehicles > 1);
    this.crossover = new Crossover(model.requests);
  }

  protected drawNeighbour(): void {
    const { vehicles, random, listA, listB } = this;
    const move = this.wheel.spin(random);
    let a = random.below(vehicles.length);
    while (vehicles[a].list.length === 0) a = random.below(vehicles.length);
    if (move) {
      listA.copy(vehicles[a].list);
      move(listA, random);
      this.offer(a, listA);
    } else if (vehicles.length > 1) {
      const b = another(a, vehicles.length, random);
      this.crossover.cross(vehicles[a], vehicles[b], listA, listB, random);
      this.offer(a, listA);
      this.offer(b, listB);
    }
  }
}
