import { availableParallelism } from 'node:os';
import type { Catalogue } from './modules/catalogue.js';
import { ContainerProxy } from './kernel/container-proxy.js';
import type { PlatformOptions } from './options.js';
import { inThreadTransport } from './transports/in-thread.js';
import { workerThreadTransport } from './transports/worker-thread.js';

/** The containers of one run. */
export interface Placement {
  /** The platform's own container comes first. */
  readonly containers: readonly ContainerProxy[];
  /** Where agents that can travel are placed. */
  readonly placeable: readonly ContainerProxy[];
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
    Array.from({ length: workers }, (_, index) =>
      workerThreadTransport(`thread ${index + 2}`, modules, workers < availableParallelism()),
    );
  const containers = [inThreadTransport(catalogue), ...others].map(
    (transport) => new ContainerProxy(transport),
  );
  return {
    containers,
    placeable: containers.slice(remote ? 1 : -threads),
    close: async () => {
      await Promise.all(containers.map(({ transport }) => transport.close()));
      await remote?.disconnect();
    },
  };
}
