import { PacedAnnealing, type Pace } from '../../../../agents/search/paced-annealing.js';
import type { Random } from '../../../../platform/index.js';
import { power } from '../../../../platform/support/power.js';
import type { SearchSolution } from '../routing/search-solution.js';
import type { RuinAndRecreate } from './ruin-and-recreate.js';

/** The temperature falls by this factor until the quench, but not below so many typical legs. */
const COOLING = 8;
const COLDEST = 0.11;
const QUENCH = 6;
const QUENCH_FROM = 0.88;
/** A search that changes this share of its arcs within this share of its budget keeps nothing of what it finds. */
const FORGOTTEN = 0.68;
const MEMORY = 0.02;
/** The factor on the temperature each time that happens. */
const SKIP = 0.88;
/** For this share of the budget, a search for the fewest vehicles tries to do with one less. */
const SHRINKING = 0.65;

/**
 * The schedule of lns-ma. Routes take their shape at several typical legs where windows are narrow, and at less than
 * half of one where they are wide. So it starts hot, and skips the temperatures at which the search forgets its routes.
 */
export class LnsAnnealing extends PacedAnnealing<SearchSolution> {
  /** Where the cooling that is under way began. */
  private origin: { temperature: number; progress: number };
  private markedAt = 0;
  /** The progress when the step began. It must not follow the step's slices, which end by the wall clock. */
  private reached = 0;

  constructor(
    readonly moves: RuinAndRecreate,
    random: Random,
    pace: Pace,
  ) {
    super(moves, random, pace);
    this.origin = { temperature: pace.hottest, progress: 0 };
    moves.arcs.mark();
  }

  get temperature(): number {
    return this.heat * this.scheduled;
  }

  private get scheduled(): number {
    const { origin, reached: progress } = this;
    const fall = Math.max(1, Math.min(COOLING, origin.temperature / (COLDEST * this.moves.unit)));
    const cooled = Math.min(1, (progress - origin.progress) / (QUENCH_FROM - origin.progress));
    const quenched = Math.max(0, progress - QUENCH_FROM) / (1 - QUENCH_FROM);
    return origin.temperature / (power(fall, cooled) * power(QUENCH, quenched));
  }

  protected override runStep(): Generator<void, boolean> {
    const { moves, progress } = this;
    this.reached = progress;
    moves.fleet.isShrinking = progress < SHRINKING;
    const mayCool = progress < QUENCH_FROM && this.scheduled > 2 * COLDEST * moves.unit;
    const hasForgotten = mayCool && moves.arcs.shareChanged() > FORGOTTEN;
    if (hasForgotten) this.origin = { temperature: SKIP * this.scheduled, progress };
    if (hasForgotten || progress > this.markedAt + MEMORY) {
      moves.arcs.mark();
      this.markedAt = progress;
    }
    return super.runStep();
  }
}
