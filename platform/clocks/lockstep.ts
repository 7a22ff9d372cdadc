import type { Effect } from '../agent/turn.js';
import type { ContainerProxy } from '../kernel/container-proxy.js';
import { Clock } from './clock.js';

function sortByAgent(effects: Effect[]): Effect[] {
  for (let index = 1; index < effects.length; index++) {
    // The sort is stable, so each agent's effects keep their order.
    if (effects[index - 1].agent > effects[index].agent) return effects.sort((a, b) => a.agent - b.agent);
  }
  return effects;
}

/**
 * A round ends when every container has reported. Its effects then apply in the order of the agents'
 * creation, so neither placement nor speed can change a run. Rounds with nothing due are skipped.
 */
export class LockstepClock extends Clock {
  private effects: Effect[] | undefined;
  private readonly losses: [ContainerProxy, Error][] = [];
  private earliestRound = 0;

  protected advance(): void {
    const { kernel } = this;
    // A round that only the AMS or the DF work in gives no container a turn.
    while (this.idle) {
      if (kernel.review(true)) {
        this.finish();
        return;
      }
      const round = Math.max(this.earliestRound, kernel.nextRound);
      this.earliestRound = round + 1;
      kernel.dispatch(round);
    }
  }

  protected collect(container: ContainerProxy, effects: Effect[], loss: Error | undefined): void {
    this.effects = this.effects?.concat(effects) ?? effects;
    if (loss) this.losses.push([container, loss]);
    if (!this.idle) return;
    this.kernel.noteDepths();
    for (const effect of sortByAgent(this.effects)) this.kernel.apply(effect);
    this.effects = undefined;
    for (let next; (next = this.losses.shift());) this.kernel.lose(...next);
    this.advance();
  }
}
