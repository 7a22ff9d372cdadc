import { availableParallelism } from 'node:os';
import type { Dealer } from './dealer.js';
import { Runner } from './runner.js';

export interface WorkerOptions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

/** Does an experiment's runs in processes of this machine. */
export async function runLocally(
  dealer: Dealer,
  { threads = availableParallelism(), signal }: WorkerOptions,
): Promise<void> {
  if (signal?.aborted) return;
  const runners = Array.from({ length: Math.min(threads, dealer.undealt) }, () => new Runner());
  const close = (): void => {
    dealer.stop();
    for (const runner of runners) runner.close();
  };
  signal?.addEventListener('abort', close);
  try {
    await Promise.all(
      runners.map(async (runner) => {
        // Whoever dismissed one runner wants the experiment to end.
        if (!(await dealer.feed((job) => runner.run(job)))) dealer.stop();
      }),
    );
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}
