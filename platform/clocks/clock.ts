import type { Effect } from '../agent/turn.js';
import type { Kernel } from '../kernel/kernel.js';
import type { ContainerProxy } from '../kernel/container-proxy.js';

/** Drives a kernel to its end. Subclasses decide when containers take their turns. */
export abstract class Clock {
  private settle: { resolve(): void; reject(error: unknown): void } | undefined;

  constructor(protected readonly kernel: Kernel) {}

  run(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.settle = { resolve, reject };
      for (const container of this.kernel.containers) {
        container.transport.reports.subscribe({
          next: ({ effects, wakeAt, onlyIdleTimers, depths, unrepeatable }) => {
            this.kernel.unrepeatable ??= unrepeatable;
            container.wakeAt = wakeAt ?? Infinity;
            container.onlyIdleTimers = onlyIdleTimers ?? false;
            container.depths = depths;
            this.hear(container, effects, undefined);
          },
          error: (error: Error) => {
            container.lost = true;
            this.hear(container, [], error);
          },
        });
      }
      this.advance();
    });
  }

  /** The program has sent a message, spawned an agent or asked to stop. */
  nudge?(): void;

  protected get idle(): boolean {
    const { containers } = this.kernel;
    for (let index = 0; index < containers.length; index++) if (containers[index].busy) return false;
    return true;
  }

  protected get running(): boolean {
    return this.settle !== undefined;
  }

  protected finish(): void {
    this.settle?.resolve();
    this.settle = undefined;
  }

  protected abstract advance(): void;

  /** A container has ended its turn or, with an error, is lost. */
  protected abstract collect(container: ContainerProxy, effects: Effect[], loss: Error | undefined): void;

  private hear(container: ContainerProxy, effects: Effect[], loss: Error | undefined): void {
    if (!this.settle) return;
    container.busy = false;
    try {
      this.collect(container, effects, loss);
    } catch (error) {
      this.settle.reject(error);
    }
  }
}
