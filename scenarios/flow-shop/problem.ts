import { defineProblem } from '../../agents/problem.js';
import { count } from '../../protocols/parameters.js';
import { gantt } from './gantt.js';
import { generateFlowShop } from './generate.js';
import { MOST_JOBS, MOST_MACHINES, type FlowShop, type Schedule } from './instance.js';
import { judge } from './judge.js';
import { annealing } from './search/annealing.js';
import { iteratedGreedy } from './search/iterated-greedy.js';
import { readTaillard, writeTaillard } from './taillard-format.js';

const SIZE = {
  jobs: { ...count(20, 'How many jobs.'), max: MOST_JOBS },
  machines: { ...count(5, 'How many machines.'), max: MOST_MACHINES },
};

/** The permutation flow shop: every job visits the machines in turn, and every machine takes the jobs in one order. */
export const flowShop = defineProblem<FlowShop, Schedule, typeof SIZE>({
  name: 'flow-shop',
  objective: 'makespan',
  better: 'less',
  read: readTaillard,
  write: writeTaillard,
  searches: [iteratedGreedy, annealing],
  judge,
  known: (shop) => shop.upperBound,
  generator: {
    parameters: SIZE,
    generate: ({ jobs, machines }, _random, seed) => generateFlowShop(jobs, machines, seed),
  },
  figures: (shop, schedule) => [gantt(shop, schedule)],
});
