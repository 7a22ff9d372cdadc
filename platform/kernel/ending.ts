import type { WaitReport } from '../agent/turn.js';
import { StallError, type Waiter } from '../support/errors.js';
import type { Ams } from './ams.js';
import type { Router } from './router.js';
import type { ContainerProxy } from './container-proxy.js';

/** Decides when a run is over, and winds it down: it asks a stalled society what it waits for, and stops the daemons. */
export class Ending {
  stopAsked = false;
  closing = false;
  error: Error | undefined = undefined;
  waiters: (WaitReport & { readonly agent: string })[] = [];
  private inspecting = false;
  private lastWordsSent = false;
  /** The round by which all mail has arrived that was on its way when only daemons were left. */
  private lastWordsDue: number | undefined = undefined;

  constructor(
    private readonly ams: Ams,
    private readonly router: Router,
    private readonly containers: readonly ContainerProxy[],
    private readonly maxRounds: number,
    private readonly endAfter: number,
  ) {}

  /** The last round that `endAfter` allows is over. */
  callTime(): void {
    this.closing = true;
    for (const container of this.containers) container.timeIsUp = true;
  }

  /** Whether `review` would find nothing to do in a round that has mail on its way. */
  isFarOff(round: number): boolean {
    if (this.closing || this.stopAsked || this.inspecting || this.lastWordsSent) return false;
    return round < this.maxRounds && !this.ams.onlyDaemonsLeft && this.ams.fatal === undefined;
  }

  /** True once the run is over. Otherwise it may have given the containers something to do. */
  review(idle: boolean, round: number, nextDue: number, stuck: boolean): boolean {
    if (!this.closing) this.decideOnClosing(idle, round, nextDue, stuck);
    return this.closing && idle && this.windDown();
  }

  private decideOnClosing(idle: boolean, round: number, nextDue: number, stuck: boolean): void {
    const { ams, router } = this;
    // Last words still reach the daemons; their answers to each other do not prolong the run.
    if (!ams.onlyDaemonsLeft) this.lastWordsDue = undefined;
    else if (this.lastWordsSent || router.nextRound !== 0) this.lastWordsDue ??= router.roundOfLastWords;
    const done = this.lastWordsDue !== undefined && round >= Math.min(this.lastWordsDue, this.maxRounds);
    this.lastWordsSent = ams.onlyDaemonsLeft;
    const onlyWaitsForEnd = round >= this.endAfter || nextDue > this.endAfter;
    if (!done && round >= this.maxRounds && !onlyWaitsForEnd)
      this.error = new Error(`the run did not end within ${this.maxRounds} rounds`);
    else if (!done && idle) this.watchForStall(round, stuck);
    this.closing = done || this.stopAsked || ams.fatal !== undefined || this.error !== undefined;
  }

  /** Stops the agents once they have their mail. True when none is left. */
  private windDown(): boolean {
    const { ams, containers } = this;
    if (containers.some((container) => !container.lost && container.hasMail)) return false;
    for (const record of ams.byId.values()) ams.dismiss(record, this.endAfter < Infinity);
    if (ams.byId.size > 0 || containers.some((container) => !container.lost && container.hasOrders))
      return false;
    this.router.reportUndelivered();
    return true;
  }

  /** The likeliest cause comes first. Those who wait for another's work, and those who only listen, are its victims. */
  private rankedWaiters(): Waiter[] {
    const clients = this.router.questions.clients();
    const rankOf = ({ agent, idle, nearMisses }: Ending['waiters'][number]): number =>
      (idle ? 4 : clients.has(agent) ? 2 : 0) + (nearMisses.length > 0 ? 0 : 1);
    return this.waiters
      .toSorted((a, b) => rankOf(a) - rankOf(b))
      .map(({ agent, waitsFor, nearMisses }) => ({
        agent,
        waitsFor,
        ...(nearMisses.length > 0 && { nearMisses }),
      }));
  }

  private watchForStall(round: number, stuck: boolean): void {
    if (stuck && this.inspecting) {
      if (this.endAfter === Infinity) this.error = new StallError(round, this.rankedWaiters());
    } else if (stuck && round < this.endAfter) {
      this.waiters = [];
      for (const container of this.containers) container.inspect = true;
    }
    this.inspecting = stuck;
  }
}
