import type { Catalogue } from './modules/catalogue.js';
import { Site } from './kernel/site.js';
import type { PlatformOptions } from './options.js';
import { inThreadTransport } from './transports/in-thread.js';
import { workerThreadTransport } from './transports/worker-thread.js';

/** The containers of one run. */
export interface Placement {
  /** The platform's own container comes first. */
  readonly sites: readonly Site[];
  /** Where agents that can travel are placed. */
  readonly hosts: readonly Site[];
  close(): Promise<unknown>;
}

export async function place(
  options: PlatformOptions,
  catalogue: Catalogue,
  modules: readonly string[],
  freeRunning: boolean,
): Promise<Placement> {
  const { threads = 1, nats } = options;
  // Loaded only now, so that one machine needs no NATS code.
  const remote =
    nats && (await (await import('./transports/nats/remote.js')).hireThreads(nats, options, modules));
  // A free-running platform keeps its own thread for routing, or each worker would wait for that thread's turn.
  const workers = freeRunning && threads > 1 ? threads : threads - 1;
  const others =
    remote?.transports ??
    Array.from({ length: workers }, (_, index) => workerThreadTransport(`thread ${index + 2}`, modules));
  const sites = [inThreadTransport(catalogue), ...others].map((transport) => new Site(transport));
  return {
    sites,
    hosts: sites.slice(remote ? 1 : -threads),
    close: async () => {
      await Promise.all(sites.map(({ transport }) => transport.close()));
      await remote?.disconnect();
    },
  };
}
