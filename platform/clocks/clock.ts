import type { Effect } from '../agent/turn.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Site } from '../kernel/site.js';

/** Drives a kernel to its end. Subclasses decide when containers take their turns. */
export abstract class Clock {
  private settle: { resolve(): void; reject(error: unknown): void } | undefined;

  constructor(protected readonly kernel: Kernel) {}

  run(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.settle = { resolve, reject };
      for (const site of this.kernel.sites) {
        site.transport.reports.subscribe({
          next: ({ effects, wakeAt, unrepeatable }) => {
            this.kernel.unrepeatable ??= unrepeatable;
            site.roster.noteEffects(effects);
            site.wakeAt = wakeAt ?? Infinity;
            this.hear(site, effects, undefined);
          },
          error: (error: Error) => {
            site.lost = true;
            this.hear(site, [], error);
          },
        });
      }
      this.advance();
    });
  }

  /** The program has sent a message, spawned an agent or asked to stop. */
  nudge?(): void;

  protected get idle(): boolean {
    for (const site of this.kernel.sites) if (site.busy) return false;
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
  protected abstract collect(site: Site, effects: Effect[], loss: Error | undefined): void;

  private hear(site: Site, effects: Effect[], loss: Error | undefined): void {
    if (!this.settle) return;
    site.busy = false;
    try {
      this.collect(site, effects, loss);
    } catch (error) {
      this.settle.reject(error);
    }
  }
}
