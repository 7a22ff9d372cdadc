import { join } from 'node:path';
import { warn } from '../files/read-text.js';
import type { Analysis } from '../lab/experiment/analysis.js';
import { experiment } from '../green-sarp/experiment.js';
import { failureLines } from '../lab/experiment/output/troubles.js';
import { RunnerPool } from '../lab/experiment/runner.js';
import type { Bench, PlanAt, ReproduceOptions, Scale } from './study.js';

/** The reproduction was aborted. Its finished runs are stored. */
export class Interrupted extends Error {}

/** Runs the experiments of the studies. Each has a folder of its own, and runs once however many studies ask. */
export class RunningBench implements Bench {
  readonly analyses = new Map<string, Analysis>();
  private readonly pool = new RunnerPool();

  constructor(
    private readonly options: ReproduceOptions,
    private readonly scale: Scale,
  ) {}

  offers(): boolean {
    return true;
  }

  async analysis(name: string, plan: PlanAt): Promise<Analysis> {
    const known = this.analyses.get(name);
    if (known) return known;
    const { threads, nats, retryFailed, signal, onProgress, onNotice = warn } = this.options;
    const out = join(this.options.out, name);
    const { analysis, failed } = await experiment(
      { seeds: this.scale.seeds, ...plan(this.scale), name },
      {
        out,
        threads,
        nats,
        retryFailed,
        signal,
        pool: this.pool,
        onProgress: (progress) => onProgress?.({ ...progress, experiment: name }),
        onNotice: (text) => onNotice(`the experiment ${name}, taken alone: ${text}`),
      },
    );
    if (!analysis) throw new Interrupted();
    if (failed > 0)
      throw new Error(
        `${name}: ${failureLines(analysis.observations)[0]}\nNo verdict is given without them. See ${join(out, 'report.html')}; --retry-failed runs them again.`,
      );
    this.analyses.set(name, analysis);
    return analysis;
  }

  close(): void {
    this.pool.close();
  }
}
