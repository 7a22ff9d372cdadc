import type { Effect, Turn } from '../agent/turn.js';

/** The names of one container's agents, by number. One that has ended stays for a further turn, which may return its mail. */
export class Roster {
  private readonly names = new Map<number, string>();
  private endedInLastTurn: number[] = [];
  private endedBefore: number[] = [];

  nameOf(agent: number): string | undefined {
    return this.names.get(agent);
  }

  noteTurn({ orders }: Turn): void {
    for (const order of orders) if (order.type === 'start') this.names.set(order.agent, order.name);
    if (this.endedBefore.length + this.endedInLastTurn.length === 0) return;
    for (const agent of this.endedBefore) this.names.delete(agent);
    this.endedBefore = this.endedInLastTurn;
    this.endedInLastTurn = [];
  }

  noteEffects(effects: readonly Effect[]): void {
    for (const { type, agent } of effects)
      if (type === 'stopped' || type === 'failed') this.endedInLastTurn.push(agent);
  }
}
