import { availableParallelism } from 'node:os';
import type { Dealer } from './dealer.js';
import { RunnerPool } from './runner.js';

export interface WorkerOptions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
  /** Whoever gives it closes it. */
  readonly pool?: RunnerPool;
}

/** Does an experiment's runs in processes of this machine. */
export async function runLocally(
  dealer: Dealer,
  { threads = availableParallelism(), signal, pool: shared }: WorkerOptions,
): Promise<void> {
  if (signal?.aborted) return;
  const pool = shared ?? new RunnerPool();
  const runners = pool.take(Math.min(threads, dealer.undealt));
  const close = (): void => {
    dealer.stop();
    pool.close();
  };
  signal?.addEventListener('abort', close);
  try {
    await Promise.all(
      runners.map(async (runner) => {
        // Whoever dismissed one runner wants the experiment to end.
        if (!(await dealer.feed((job) => runner.run(job)))) dealer.stop();
      }),
    );
  } catch (error) {
    // The other runners may be in mid-run.
    pool.close();
    throw error;
  } finally {
    signal?.removeEventListener('abort', close);
    dealer.stop();
    if (!shared) pool.close();
  }
}
