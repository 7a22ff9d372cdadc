import { Annealing } from '../../../agents/search/annealing.js';
import type { Cooling } from '../../../agents/search/cooling.js';
import { defineSearch, type Budget } from '../../../agents/search/definition.js';
import { diverseOrders } from '../../../agents/search/population.js';
import type { Random } from '../../../platform/index.js';
import { power } from '../../../platform/support/power.js';
import type { FlowShop, Schedule } from '../instance.js';
import { orderAbilities, type OrderSearch } from './abilities.js';
import { limited, usualEvaluations } from './budget.js';
import { orderDistance, Orders, temperatureUnit } from './orders.js';

const LEVELS = 100;

const PARAMETERS = {
  temperature: {
    default: 0.6,
    min: 0.001,
    max: 1000,
    description: 'At the start, in tenths of the mean processing time.',
  },
  cooling: {
    default: 0.985,
    min: 0.5,
    max: 0.9999,
    description: `The factor on the temperature after each of the ${LEVELS} levels.`,
  },
} as const;

/** Moves a random job to another random position. */
class Shifts extends Orders {
  constructor(
    shop: FlowShop,
    start: Schedule,
    private readonly random: Random,
  ) {
    super(shop, start);
  }

  propose(): number {
    const { candidate, jobs, random } = this;
    const first = this.window.from;
    const size = this.window.to - first;
    const from = random.below(size);
    const to = (from + 1 + random.below(size - 1)) % size;
    candidate.load(jobs);
    candidate.insert(candidate.remove(first + from), first + to);
    this.candidateMakespan = candidate.makespan();
    return this.makespan - this.candidateMakespan;
  }
}

class ShiftAnnealing extends Annealing<Schedule> implements OrderSearch {
  constructor(
    readonly orders: Shifts,
    schedule: Cooling,
    random: Random,
    budget: Budget,
  ) {
    super(orders, schedule, random, budget);
  }
}

/** Plain annealing from a random order. One evaluation is the makespan of one order. */
export const annealing = defineSearch<FlowShop, readonly number[], Schedule, typeof PARAMETERS>({
  name: 'annealing',
  parameters: PARAMETERS,
  usualEvaluations,
  populate: ({ times }, agents, random) => diverseOrders(times[0].length, agents, 0, random),
  begin(shop, order, random, budget, { temperature, cooling }) {
    const initialTemperature = temperature * temperatureUnit(shop);
    const finalTemperature = initialTemperature * power(cooling, LEVELS - 0.5);
    // The budget alone says how long a level lasts.
    const schedule = { initialTemperature, finalTemperature, cooling, iterations: Infinity };
    return new ShiftAnnealing(new Shifts(shop, { order }, random), schedule, random, limited(budget, shop));
  },
  distance: orderDistance,
  abilities: orderAbilities('makespan'),
});
