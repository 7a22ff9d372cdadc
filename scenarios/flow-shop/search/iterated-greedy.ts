import { defineSearch } from '../../../agents/search/definition.js';
import { PacedAnnealing, type Pace } from '../../../agents/search/paced-annealing.js';
import type { Random } from '../../../platform/index.js';
import { count, type ValuesOf } from '../../../protocols/parameters.js';
import type { FlowShop, Schedule } from '../instance.js';
import { orderAbilities, type OrderSearch } from './abilities.js';
import { limited, usualEvaluations } from './budget.js';
import { orderDistance, Orders, temperatureUnit, type Window } from './orders.js';

const PARAMETERS = {
  removals: count(2, 'Jobs that an iteration takes out and puts back.'),
  temperature: { default: 0.4, min: 0, description: 'Constant, in tenths of the mean processing time.' },
  partialSearch: {
    default: true,
    description: 'Improves the order of the other jobs before it puts any back.',
  },
  ties: {
    default: 'idle-time',
    choices: ['idle-time', 'first'],
    description: 'Which of several positions of equal makespan a job gets.',
  },
} as const;

type Settings = ValuesOf<typeof PARAMETERS>;

/** The gain of a candidate that is not ready, which no temperature accepts. */
const UNFINISHED = -Infinity;

/**
 * Ruiz and Stützle's iterated greedy (2007), cut into single insertions so that a budget or Ctrl-C can end it anywhere.
 * Each `yield` follows one insertion, and gives the gain of the candidate over the current order.
 */
class Insertions extends Orders {
  private insertions: Generator<number, never>;
  private readonly byIdleTime: boolean;
  /** The jobs in the order in which a descent tries them. */
  private readonly turns: Int32Array;

  constructor(
    shop: FlowShop,
    start: Schedule,
    private readonly random: Random,
    private readonly settings: Settings,
  ) {
    super(shop, start);
    this.byIdleTime = settings.ties === 'idle-time';
    this.turns = new Int32Array(this.jobs.length);
    this.insertions = this.iterate(Array.from(this.jobs));
  }

  propose(): number {
    return this.insertions.next().value;
  }

  /** An order that a protocol made is mostly worse than the candidate under way, which would replace it at once. */
  override load(schedule: Schedule): void {
    super.load(schedule);
    if (this.hasMadeOrders) this.dropCandidate();
  }

  override focus(window: Window): void {
    super.focus(window);
    this.dropCandidate();
  }

  /** Goes on with a descent from the current order. */
  private dropCandidate(): void {
    this.candidate.load(this.jobs);
    this.candidateMakespan = this.makespan;
    this.insertions = this.iterate([]);
  }

  /** How many jobs of the candidate lie in the window. */
  private get movable(): number {
    const { length, fixedFront, fixedBack } = this.candidate;
    return length - fixedFront - fixedBack;
  }

  private *iterate(start: readonly number[]): Generator<number, never> {
    const { candidate, random, settings } = this;
    // The first round builds on nothing, which is the heuristic NEH.
    for (let removed = start; ;) {
      for (const job of removed) {
        this.candidateMakespan = candidate.insertBest(job, this.byIdleTime);
        yield this.gainIfBetter();
      }
      yield* this.descend();

      candidate.load(this.jobs);
      removed = Array.from({ length: Math.min(settings.removals, this.movable) }, () =>
        candidate.remove(candidate.fixedFront + random.below(this.movable)),
      );
      if (!settings.partialSearch) continue;
      this.candidateMakespan = candidate.makespan();
      yield* this.descend();
    }
  }

  /** Moves job after job to its best position, until each has had a turn since the last gain. */
  private *descend(): Generator<number, void> {
    const { candidate, random, turns } = this;
    const { jobs, fixedFront } = candidate;
    const length = this.movable;
    for (let index = 0; index < length; index++) {
      const other = random.below(index + 1);
      turns[index] = turns[other];
      turns[other] = jobs[fixedFront + index];
    }
    for (let turn = 0, left = length; left > 0; turn = (turn + 1) % length) {
      const before = this.candidateMakespan;
      const job = candidate.remove(jobs.indexOf(turns[turn]));
      this.candidateMakespan = candidate.insertBest(job, this.byIdleTime, before);
      left = this.candidateMakespan < before ? length : left - 1;
      yield left === 0 ? this.gain() : this.gainIfBetter();
    }
  }

  private gain(): number {
    return this.candidate.length === this.jobs.length ? this.makespan - this.candidateMakespan : UNFINISHED;
  }

  /** A better order is offered at once, since the budget may end before its descent does. */
  private gainIfBetter(): number {
    return this.candidateMakespan < this.makespan ? this.gain() : UNFINISHED;
  }
}

/** The levels and steps of paced annealing, at one temperature. */
class IteratedGreedy extends PacedAnnealing<Schedule> implements OrderSearch {
  private readonly usualTemperature: number;

  constructor(
    readonly orders: Insertions,
    random: Random,
    pace: Pace,
  ) {
    super(orders, random, pace);
    this.usualTemperature = pace.hottest;
  }

  override get temperature(): number {
    return this.heat * this.usualTemperature;
  }
}

/** The order in which NEH inserts the jobs. */
function longestFirst({ times }: FlowShop): Schedule {
  const work = times[0].map((_, job) => times.reduce((sum, machine) => sum + machine[job], 0));
  return { order: work.map((_, job) => job + 1).sort((a, b) => work[b - 1] - work[a - 1]) };
}

/** One evaluation finds the best position of one job. By Taillard's acceleration it costs about two makespans. */
export const iteratedGreedy = defineSearch<FlowShop, Schedule, Schedule, typeof PARAMETERS>({
  name: 'iterated-greedy',
  parameters: PARAMETERS,
  usualEvaluations,
  populate: (shop, agents) => ({ starts: new Array<Schedule>(agents).fill(longestFirst(shop)) }),
  begin(shop, start, random, budget, settings) {
    const pace = {
      ...limited(budget, shop),
      began: performance.now(),
      hottest: settings.temperature * temperatureUnit(shop),
    };
    return new IteratedGreedy(new Insertions(shop, start, random, settings), random, pace);
  },
  distance: orderDistance,
  abilities: orderAbilities('insertion'),
});
