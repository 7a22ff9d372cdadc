import { EventEmitter, once } from 'node:events';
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
  private waiting: Slot[] = [];
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private total = 0;
  private wanted = 0;
  private readonly began = performance.now();
  private finished = 0;
  private stopped = false;

  constructor(
    readonly study: Study,
    slots: readonly Slot[],
    private readonly store: RunStore,
    private readonly onProgress: ((progress: ExperimentProgress) => void) | undefined,
    /** How many more runs `deal` may bring. Runners wait for them until the dealer is stopped. */
    private expected = 0,
  ) {
    this.add(slots);
  }

  get undealt(): number {
    return this.waiting.length + this.expected;
  }

  get done(): boolean {
    return this.stopped || this.finished === this.wanted + this.expected;
  }

  stop(): void {
    this.stopped = true;
    this.changes.emit('change');
  }

  /** Adds some of the expected runs, and waits until they are done or the dealer is stopped. */
  async deal(slots: readonly Slot[]): Promise<void> {
    this.expected -= slots.length;
    this.add(slots);
    while (!this.stopped && this.finished < this.wanted) await once(this.changes, 'change');
  }

  /** Keeps one runner busy until no run is left. If it gives no outcome, its run goes back and the result is false. */
  async feed(run: (job: Job, instance: PlanInstance) => Promise<RunOutcome | undefined>): Promise<boolean> {
    while (!this.stopped && this.undealt > 0) {
      const slot = this.waiting.pop();
      if (!slot) {
        await once(this.changes, 'change');
        continue;
      }
      const { instance, rival, seed, key } = slot;
      const options = { ...rival.options, seed };
      const outcome = await run(this.study.jobOf(instance, options), instance);
      if (!outcome) {
        this.waiting.push(slot);
        this.changes.emit('change');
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

  private add(slots: readonly Slot[]): void {
    const open = slots.filter((slot) => !slot.run).reverse();
    this.waiting = open.concat(this.waiting);
    this.wanted += open.length;
    this.total += slots.length;
    this.report();
  }

  private report(): void {
    this.changes.emit('change');
    const { finished } = this;
    const total = this.total + this.expected;
    const left = this.wanted + this.expected - finished;
    const secondsLeft =
      finished > 0 ? ((performance.now() - this.began) / 1000 / finished) * left : undefined;
    this.onProgress?.({ done: total - left, total, secondsLeft });
  }
}
