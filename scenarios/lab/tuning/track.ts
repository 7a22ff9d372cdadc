import type { Random } from '../../../platform/index.js';
import type { Block } from '../experiment/comparisons.js';
import { Dealer, type Slot } from '../experiment/dealer.js';
import { keyOf, reusable, work, type ExperimentOptions } from '../experiment/experiment.js';
import { observe, signOf, type Observation } from '../experiment/observation.js';
import type { PlanInstance } from '../experiment/plan-instances.js';
import { MOST_SEEDS } from '../experiment/plan.js';
import { RunStore } from '../experiment/store.js';
import { zoomOf } from '../statistics/rank-tests.js';
import { largestOf } from '../statistics/summary.js';
import type { Arena } from './arena.js';
import type { Candidate } from './candidates.js';

/** Does a race's runs, on one set of runners. A race resumes by starting anew and finding its runs stored. */
export class Track {
  readonly observations: Observation[] = [];
  reused = 0;
  private readonly store: RunStore;
  private readonly stored: Set<string>;
  private readonly dealer: Dealer;
  private working: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;
  private lap: PlanInstance[] = [];
  private seed: number;

  constructor(
    private readonly arena: Arena,
    budget: number,
    private readonly random: Random,
    private readonly options: ExperimentOptions,
  ) {
    this.store = new RunStore(options.out);
    this.store.create();
    this.stored = this.store.keys();
    this.dealer = new Dealer(arena.study, [], this.store, options.onProgress, budget);
    // Above every seed of the test.
    this.seed = MOST_SEEDS + random.below(1e9);
  }

  /** Undefined if it was interrupted. */
  async trial(candidates: readonly Candidate[], count: number): Promise<Block[] | undefined> {
    const rows = Array.from({ length: count }, () => this.nextBlock(candidates));
    const slots = rows.flat();
    const stored = slots.filter(({ run }) => run).length;
    this.reused += stored;
    const dealt = this.dealer.deal(slots);
    if (stored < slots.length)
      this.working ??= work(this.dealer, this.options)
        .catch((error: unknown) => void (this.failure = { error }))
        .finally(() => this.dealer.stop());
    await dealt;
    const blocks = rows.map((row) => this.record(row));
    return slots.every(({ run }) => run) ? blocks : undefined;
  }

  /** Dismisses the runners, and throws if they stopped for an error. */
  async close(): Promise<void> {
    this.dealer.stop();
    await this.working;
    if (this.failure) throw this.failure.error;
  }

  /** Every instance has its turn before any has another, and every block has a seed of its own. */
  private nextBlock(candidates: readonly Candidate[]): Slot[] {
    const { study } = this.arena;
    if (this.lap.length === 0) this.lap = this.random.shuffled(study.instances);
    const [instance, seed] = [this.lap.pop() as PlanInstance, ++this.seed];
    return candidates.map((rival) => {
      const key = keyOf(study, instance, rival, seed);
      const run = this.stored.has(key) ? this.store.load(key) : undefined;
      return { instance, rival, seed, key, run: reusable(run, this.options) };
    });
  }

  private record(slots: readonly Slot[]): Block {
    const { measure, study } = this.arena;
    const runs = slots.flatMap(({ run, instance, rival }) =>
      run
        ? {
            ...observe(run, { instance, rival, measure, reference: NaN, target: NaN }),
            curve: [],
            series: undefined,
          }
        : [],
    );
    this.observations.push(...runs);
    const zoom = zoomOf(runs.map(({ value = NaN }) => value));
    const standings = runs.map(({ status, value = NaN }) =>
      status === 'feasible'
        ? { misses: 0, value: zoom * signOf(measure) * value }
        : { misses: 1, value: NaN },
    );
    // Instances differ in scale, so their differences count as shares.
    const size = largestOf(standings.map(({ value }) => value));
    return { standings, unit: study.instances.length > 1 ? size / 100 : zoom };
  }
}
