import { VERSION } from '../../../platform/support/version.js';
import type { Rival } from './rivals.js';
import type { RunStore } from './store.js';
import { RUN_FORMAT, type Job, type RunOutcome, type StoredRun } from './stored-run.js';
import type { PlanInstance } from './plan-instances.js';
import type { Study } from './study.js';

export interface ExperimentProgress {
  readonly done: number;
  readonly total: number;
  /** Undefined until a run has finished. */
  readonly secondsLeft: number | undefined;
}

/** One run of a plan, done or not. */
export interface Slot {
  readonly instance: PlanInstance;
  readonly rival: Rival;
  readonly seed: number;
  readonly key: string;
  run?: StoredRun;
}

/** Hands out the runs that are still to do, and stores each outcome at once. */
export class Dealer {
  /** The next one is last. */
  private readonly waiting: Slot[];
  private readonly wanted: number;
  private readonly began = performance.now();
  private finished = 0;
  private stopped = false;

  constructor(
    readonly study: Study,
    readonly slots: readonly Slot[],
    private readonly store: RunStore,
    private readonly onProgress: ((progress: ExperimentProgress) => void) | undefined,
  ) {
    this.waiting = slots.filter((slot) => !slot.run).reverse();
    this.wanted = this.waiting.length;
    this.report();
  }

  get undealt(): number {
    return this.waiting.length;
  }

  get done(): boolean {
    return this.stopped || this.finished === this.wanted;
  }

  stop(): void {
    this.stopped = true;
  }

  /** Keeps one runner busy until no run is left. If it gives no outcome, its run goes back and the result is false. */
  async feed(run: (job: Job, instance: PlanInstance) => Promise<RunOutcome | undefined>): Promise<boolean> {
    for (let slot; !this.stopped && (slot = this.waiting.pop());) {
      const { instance, rival, seed, key } = slot;
      const options = { ...rival.options, seed };
      const outcome = await run(this.study.jobOf(instance, options), instance);
      if (!outcome) {
        this.waiting.push(slot);
        return false;
      }
      const { subject } = this.study;
      const { name, hash } = instance;
      slot.run = {
        format: RUN_FORMAT,
        key,
        version: VERSION,
        subject,
        instance: { name, hash },
        options,
        ...outcome,
      };
      this.store.save(slot.run);
      this.finished++;
      this.report();
    }
    return true;
  }

  private report(): void {
    const { finished, slots } = this;
    const left = this.wanted - finished;
    const secondsLeft =
      finished > 0 ? ((performance.now() - this.began) / 1000 / finished) * left : undefined;
    this.onProgress?.({ done: slots.length - left, total: slots.length, secondsLeft });
  }
}
