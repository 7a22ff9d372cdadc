import type { Random } from '../../platform/index.js';
import type { Budget } from './definition.js';
import { Metropolis, type Neighbourhood } from './metropolis.js';

const LEVELS = 100;
// A step ends after one of these, so that the agent gets to its mail.
const LONGEST_STEP_EVALUATIONS = 1000;
const LONGEST_STEP_MILLISECONDS = 25;
/** With shorter rounds, a very short run would be mostly messages. It has fewer levels instead. */
const SHORTEST_ROUND_MILLISECONDS = 10;
const SHORTEST_STEP_MILLISECONDS = 0.25;

export interface Pace extends Budget {
  readonly hottest: number;
  /** When the agent began, by `performance.now()`. */
  readonly began: number;
}

/** Annealing whose progress is the share of its budget spent, so that a schedule can end cold whatever the budget. */
export abstract class PacedAnnealing<Solution> extends Metropolis<Solution> {
  private spent = 0;
  /** Under a time limit: when the last step began, and how long it was to last. */
  private lastStep: { began: number; milliseconds: number } | undefined;

  constructor(
    neighbourhood: Neighbourhood<Solution>,
    random: Random,
    private readonly pace: Pace,
  ) {
    super(neighbourhood, random);
    if (pace.evaluations === 0) this.spent = 1;
  }

  get progress(): number {
    // A protocol may have charged it since the last step.
    return Math.max(this.spent, this.evaluations / (this.pace.evaluations ?? Infinity) || 0);
  }

  chargeEvaluations(count: number): boolean {
    const { evaluations = Infinity, seconds = Infinity, began } = this.pace;
    return performance.now() < began + 1000 * seconds && this.chargeWithin(count, evaluations);
  }

  protected *runStep(): Generator<void, boolean> {
    const { evaluations = Infinity, seconds, began } = this.pace;
    const level = Math.floor(this.spent * LEVELS + 1e-9);
    const levelEnd = Math.min(evaluations, Math.ceil((evaluations * (level + 1)) / LEVELS));
    let timeSpent = 0;
    if (seconds === undefined) {
      yield* this.iterateInSlices(Math.min(levelEnd - this.evaluations, LONGEST_STEP_EVALUATIONS), Infinity);
    } else {
      const stepEnd = Math.min(performance.now() + this.stepMilliseconds(seconds), began + 1000 * seconds);
      yield* this.iterateInSlices(levelEnd - this.evaluations, stepEnd);
      timeSpent = (performance.now() - began) / (1000 * seconds);
    }
    this.spent = Math.min(1, Math.max(timeSpent, this.evaluations / evaluations));
    return Math.floor(this.spent * LEVELS + 1e-9) > level;
  }

  /**
   * Steps of equal wall time, so that no thread idles at the end of a round. Where many agents share a thread, their
   * steps shrink until a round lasts no longer than a level, or they would get to cool and talk only a few times.
   */
  private stepMilliseconds(seconds: number): number {
    const [now, { lastStep }] = [performance.now(), this];
    const round = Math.max(SHORTEST_ROUND_MILLISECONDS, (1000 * seconds) / LEVELS);
    // The first step cannot know how many share the thread.
    const wouldFit = lastStep
      ? lastStep.milliseconds * Math.min(2, round / (now - lastStep.began))
      : round / 10;
    const milliseconds = Math.min(LONGEST_STEP_MILLISECONDS, Math.max(SHORTEST_STEP_MILLISECONDS, wouldFit));
    this.lastStep = { began: now, milliseconds };
    return milliseconds;
  }
}
