// A knapsack: pack the most value within a capacity. Replace its parts with those of your problem.
import { Annealing, defineProblem, defineSearch, neighbourhoodOf } from 'sac-ma/agents';

// Both are plain data, such as JSON holds. A solution has a 1 for each item that is packed, and else a 0.
type Instance = { capacity: number; weights: number[]; values: number[] };
type Solution = number[];

const annealing = defineSearch({
  name: 'annealing',
  parameters: { temperature: { default: 30, min: 1, description: 'At the start.' } },
  begin({ capacity, weights, values }: Instance, _, random, budget, { temperature }) {
    const total = (of: number[], packed: Solution): number =>
      of.reduce((sum, x, i) => sum + x * packed[i], 0);
    const flip = (packed: Solution, item: number): Solution => packed.with(item, 1 - packed[item]);
    const anyItem = (): number => random.below(weights.length);
    const empty = weights.map(() => 0);
    const neighbourhood = neighbourhoodOf(empty, {
      // Higher is better: the objective, or its negative if less is better. -Infinity forbids a solution.
      score: (packed) => (total(weights, packed) > capacity ? -Infinity : total(values, packed)),
      // A changed copy. Draw only from `random`, so that a seed repeats the run.
      neighbour: (packed) => flip(random.chance(0.5) ? packed : flip(packed, anyItem()), anyItem()),
    });
    const schedule = { initialTemperature: temperature, finalTemperature: 1, cooling: 0.9, iterations: 500 };
    return new Annealing(neighbourhood, schedule, random, budget);
  },
  // From 0 for equal solutions to 1. Some protocols keep the agents apart by it.
  distance: (a: Solution, b: Solution) => a.filter((bit, item) => bit !== b[item]).length / a.length,
});

export default defineProblem({
  name: 'my-problem',
  objective: 'value',
  better: 'more',
  searches: [annealing],
  // Makes an instance of a file's text, or throws the cause.
  read(text): Instance {
    const { capacity, weights = [], values = [] } = JSON.parse(text) as Partial<Instance>;
    if (!capacity || weights.length === 0 || weights.length !== values.length)
      throw new Error('it needs a capacity, and lists of weights and values of one length');
    if (![capacity, ...weights, ...values].every((x) => Number.isFinite(x) && x >= 0))
      throw new Error('the capacity, the weights and the values must be numbers from 0');
    return { capacity, weights, values };
  },
  // Every answer comes here, as do files given to `check`. Share no code with the search.
  judge({ capacity, weights, values }, packed) {
    if (!Array.isArray(packed) || packed.length !== weights.length || packed.some((x) => x !== 0 && x !== 1))
      return { value: NaN, violations: ['a solution must have a 0 or a 1 for each item'] };
    const [weight, value] = [weights, values].map((all) => all.reduce((sum, x, i) => sum + x * packed[i], 0));
    return { value, measures: { weight }, violations: weight > capacity ? ['it is over the capacity'] : [] };
  },
  // For `sac-ma generate`, and for "generate" in a plan.
  generator: {
    parameters: { items: { default: 50, min: 1, integer: true } },
    generate({ items }, random) {
      const weights = Array.from({ length: items }, () => 10 + random.below(90));
      return { capacity: 25 * items, weights, values: weights.map((weight) => weight + random.below(30)) };
    },
  },
});
