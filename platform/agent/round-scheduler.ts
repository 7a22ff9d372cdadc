import type { SchedulerAction, SchedulerLike } from 'rxjs';
import { Subscription, usersRx } from '../support/rx.js';
import { Context } from './context.js';
import type { Wait } from './inbox.js';
import type { Scope } from './scope.js';
import { StreamOwner } from './stream-owner.js';

/** A timer that has renewed itself so often, while its agent neither sent nor got mail, no longer averts a stall. */
const MOST_IDLE_RENEWALS = 1000;

type Work<State> = (this: SchedulerAction<State>, state?: State) => void;

/** How often a timer and its forerunners have fired since the agent's `mailCount` was this. */
interface Renewals {
  readonly count: number;
  readonly mailCount: number;
}

/** Those of the timer that is firing. One that is set meanwhile renews it, as in `interval` and `bufferTime`. */
let firing: Renewals | undefined;

class RoundTimer<State> {
  /** Of the user's RxJS, since an operator lets go of an ended subscription only if it is of its own kind. */
  readonly action: SchedulerAction<State> = Object.assign(
    new (usersRx()?.Subscription ?? Subscription)(() => this.cancelWait()),
    { schedule: (state?: State, rounds?: number) => this.schedule(state, rounds) },
  );
  private wait: Wait | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly owner: StreamOwner,
    private readonly work: Work<State>,
  ) {}

  schedule(state?: State, rounds = 0): Subscription {
    const { scope, action } = this;
    const { runtime } = scope;
    if (isNaN(rounds)) throw new RangeError(`cannot wait ${rounds} rounds`);
    this.cancelWait();
    if (action.closed || scope.closed || rounds === Infinity) return action;
    runtime.assertAwake();
    const { mailCount, container } = runtime;
    const count = firing?.mailCount === mailCount ? firing.count + 1 : 0;
    this.wait = {
      scope,
      template: undefined,
      over: false,
      resolve: () => this.fire(state, { count, mailCount }),
      isIdle: () => count >= MOST_IDLE_RENEWALS && runtime.mailCount === mailCount,
    };
    container.timers.add(container.round + Math.max(0, Math.ceil(rounds)), this.wait);
    return action;
  }

  private cancelWait(): void {
    if (this.wait) this.wait.over = true;
  }

  private fire(state: State | undefined, renewals: Renewals): void {
    firing = renewals;
    try {
      this.owner.run(() => this.work.call(this.action, state));
    } catch (error) {
      this.owner.fail(error);
    } finally {
      firing = undefined;
    }
  }
}

/**
 * An RxJS scheduler whose unit of time is the round, so that `interval`, `timeout` and the like repeat under one seed.
 * Its timers end with the agent or behaviour, and do not keep that alive.
 */
export function roundScheduler(agent: Context): SchedulerLike {
  if (!(agent instanceof Context)) throw new TypeError('roundScheduler takes an agent, such as me.agent');
  const scope = Context.scopeOf(agent);
  const owner = new StreamOwner(scope.runtime);
  return {
    now: () => agent.round,
    schedule: <State>(work: Work<State>, rounds?: number, state?: State) =>
      new RoundTimer(scope, owner, work).schedule(state, rounds),
  };
}
