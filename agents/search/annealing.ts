import type { Random } from '../../platform/index.js';
import { assertCooling, levelCount, type Cooling } from './cooling.js';
import type { Budget } from './definition.js';
import { Metropolis, type Neighbourhood } from './metropolis.js';

/** A step is cut off here, so that a long level cannot keep an agent from its mail. */
const LONGEST_STEP = 5000;

/**
 * Simulated annealing over any neighbourhood, by the paper's schedule. The schedule is fitted to the budget, so that
 * the search ends cold: the evaluations are shared out over its levels, and a time limit hurries it on.
 */
export class Annealing<Solution> extends Metropolis<Solution> {
  private scheduled: number;
  #level = 0;
  readonly #levels: number;
  readonly #fits: boolean;
  readonly #spreadsBudget: boolean;
  private readonly lastEvaluation: number;
  readonly #began = performance.now();
  readonly #milliseconds: number;
  private outOfTime = false;

  constructor(
    neighbourhood: Neighbourhood<Solution>,
    private readonly schedule: Cooling,
    random: Random,
    budget: Budget = {},
    /** With false, the schedule stays as it is given, and the budget can only cut it short. */
    fitToBudget = true,
  ) {
    super(neighbourhood, random);
    assertCooling(schedule);
    const { evaluations = Infinity, seconds = Infinity } = budget;
    this.scheduled = schedule.initialTemperature;
    this.#levels = levelCount(schedule);
    // A schedule that cools towards 0 has no last level to fit.
    this.#fits = fitToBudget && this.#levels < Infinity;
    this.#spreadsBudget = this.#fits && evaluations < Infinity;
    this.lastEvaluation = this.#spreadsBudget
      ? evaluations
      : Math.min(this.#levels * schedule.iterations || 0, evaluations);
    this.#milliseconds = 1000 * seconds;
  }

  get temperature(): number {
    return this.scheduled * this.heat;
  }

  get progress(): number {
    return this.outOfTime || this.evaluations >= this.lastEvaluation
      ? 1
      : this.evaluations / this.lastEvaluation;
  }

  chargeEvaluations(count: number): boolean {
    return (
      performance.now() < this.#began + this.#milliseconds && this.chargeWithin(count, this.lastEvaluation)
    );
  }

  protected override *runStep(): Generator<void, boolean> {
    const count = Math.min(this.evaluationsAtEndOfLevel() - this.evaluations, LONGEST_STEP);
    yield* this.iterateInSlices(count, this.timeAtEndOfLevel());
    this.outOfTime = performance.now() >= this.#began + this.#milliseconds;
    if (!this.isLevelOver()) return false;
    do {
      this.scheduled *= this.schedule.cooling;
      this.#level++;
    } while (this.progress < 1 && this.isLevelOver() && this.#level < this.#levels - 1);
    return true;
  }

  private isLevelOver(): boolean {
    return this.evaluations >= this.evaluationsAtEndOfLevel() || performance.now() >= this.timeAtEndOfLevel();
  }

  private evaluationsAtEndOfLevel(): number {
    return this.#spreadsBudget
      ? Math.min(this.lastEvaluation, Math.ceil((this.lastEvaluation * (this.#level + 1)) / this.#levels))
      : Math.min(this.lastEvaluation, (this.#level + 1) * this.schedule.iterations);
  }

  private timeAtEndOfLevel(): number {
    return (
      this.#began + this.#milliseconds * (this.#fits ? Math.min(1, (this.#level + 1) / this.#levels) : 1)
    );
  }
}
