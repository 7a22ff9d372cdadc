import type { NatsOptions } from './options.js';

export interface LendOptions {
  readonly nats: NatsOptions;
  /** The default is the number of cores. */
  readonly threads?: number;
  /** The only files that it may load. A run can use those of which it has the same text. */
  readonly modules?: readonly (string | URL)[];
  /** What runs call it. The default is the host's name and the process id. */
  readonly name?: string;
  readonly signal?: AbortSignal;
}

/** Hosts the agents of platforms on other machines, run after run, until the signal aborts. */
export async function lendCores(options: LendOptions): Promise<void> {
  // Loaded only now, so that one machine needs no NATS code.
  const { lend } = await import('./lender.js');
  await lend(options);
}
