// RxJS sets wall-clock timers for two things: operators that have no scheduler, and throwing errors that nobody handles.
// Both are watched in the RxJS that users have loaded. What the program around the agents does passes through unchanged.
import type * as Rx from 'rxjs';
import type { AgentRuntime } from '../agent/runtime.js';
import { StreamOwner } from '../agent/stream-owner.js';
import { isSubscriber, usersRx } from '../support/rx.js';
import { placeOf, withPlace } from '../support/thrown.js';

const WALL_CLOCK =
  'an RxJS operator waits by the wall clock, which no seed fixes; give it roundScheduler(agent)';
/** Each operator of a pipe adds several frames above the user's. */
const STACK_FRAMES = 200;

type Blame = (error: unknown) => void;

export interface WatchedContainer {
  readonly burst: number;
  readonly pauses: { readonly outsideWork: number };
  awakeAgents(): AgentRuntime[];
  noteUnrepeatable(cause: string): void;
}

/** The watches of this thread's containers that are in a turn. */
const watches = new Set<RxWatch>();
/** For the wall-clock timer that is firing. */
let blameOfFiring: Blame | undefined;

function callersPlace(): string | undefined {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', STACK_FRAMES);
  const caller = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return placeOf(caller) ?? placeOf(StreamOwner.current?.origin);
}

const watchInBurst = (): RxWatch | undefined => [...watches].find(({ container }) => container.burst > 0);

function ownersBlame(): Blame | undefined {
  const owner = StreamOwner.current;
  return owner && ((error) => owner.fail(error));
}

function callOrBlame(work: () => void, blame: Blame): void {
  try {
    work();
  } catch (error) {
    blame(error);
  }
}

/** For an error that no subscriber handles. If it is no agent's, or the program has a hook for such errors, RxJS gets it back. */
function blameOrThrow(error: unknown): void {
  const blame = blameOfFiring ?? ownersBlame() ?? watchInBurst()?.blameAwakeAgents();
  if (!blame || usersRx()?.config.onUnhandledError) throw error;
  blame(error);
}

type Observer = Partial<Rx.Observer<unknown>>;

function blaming(observer: Observer): Observer {
  return {
    next: (value) => callOrBlame(() => observer.next?.(value), blameOrThrow),
    error: (error: unknown) =>
      observer.error ? callOrBlame(() => observer.error?.(error), blameOrThrow) : blameOrThrow(error),
    complete: () => callOrBlame(() => observer.complete?.(), blameOrThrow),
  };
}

function watchErrors({ Observable }: typeof Rx): void {
  const prototype = Observable.prototype as { subscribe: (observer: Observer) => Rx.Subscription };
  const { subscribe } = prototype;
  prototype.subscribe = function (
    first?: Observer | Observer['next'] | null,
    error?: Observer['error'],
    complete?: Observer['complete'],
  ) {
    // An operator's subscriber passes its errors on.
    if (isSubscriber(first)) return subscribe.call(this, first);
    return subscribe.call(
      this,
      blaming(first && typeof first === 'object' ? first : { next: first ?? undefined, error, complete }),
    );
  };
}

/** The two methods by which a scheduler's action sets and clears its timer. Subclasses are meant to replace them. */
interface TimedAction {
  requestAsyncId: (scheduler: Flushable, timer: unknown, milliseconds?: number) => unknown;
  recycleAsyncId: (scheduler: Flushable, timer: unknown, milliseconds?: number | null) => unknown;
}

interface Flushable {
  flush(action: TimedAction): void;
}

function watchTimers({ VirtualAction }: typeof Rx): void {
  // That of the actions of all schedulers that wait by the wall clock.
  const prototype = Object.getPrototypeOf(VirtualAction.prototype) as TimedAction;
  const { requestAsyncId, recycleAsyncId } = prototype;
  prototype.requestAsyncId = function (scheduler, timer, milliseconds) {
    return (
      watchInBurst()?.setInterval(() => scheduler.flush(this), milliseconds) ??
      requestAsyncId.call(this, scheduler, timer, milliseconds)
    );
  };
  prototype.recycleAsyncId = function (scheduler, timer, milliseconds) {
    const kept = recycleAsyncId.call(this, scheduler, timer, milliseconds);
    if (kept === undefined) for (const watch of watches) watch.forget(timer);
    return kept;
  };
}

let isWatchingRx = false;

function watchUsersRx(): void {
  const rx = usersRx();
  if (!rx) return;
  isWatchingRx = true;
  watchErrors(rx);
  watchTimers(rx);
}

/** Watches what one container's agents do with RxJS's timers. */
export class RxWatch {
  /** While a wall-clock timer of an agent fires, what is wrong with that. */
  complaint: string | undefined;
  /** Those set in this turn, each with its complaint. One that is held is gone by the turn's end, and does no harm. */
  private readonly timers = new Map<unknown, { timer: NodeJS.Timeout; complaint: string }>();

  constructor(readonly container: WatchedContainer) {}

  get hasTimers(): boolean {
    return this.timers.size > 0;
  }

  /** Also within a turn, after held work, which may have imported RxJS. */
  beginTurn(): void {
    if (!isWatchingRx) watchUsersRx();
    watches.add(this);
  }

  endTurn(): void {
    watches.delete(this);
    if (this.timers.size === 0) return;
    for (const { timer, complaint } of this.timers.values()) {
      this.container.noteUnrepeatable(complaint);
      // Nothing would clear it when its agent ends.
      timer.unref();
    }
    this.timers.clear();
  }

  setInterval(fire: () => void, milliseconds: number | undefined): NodeJS.Timeout {
    const complaint = withPlace(WALL_CLOCK, callersPlace());
    const blame = ownersBlame() ?? this.blameAwakeAgents();
    const timer = setInterval(() => {
      if (this.container.pauses.outsideWork === 0) this.container.noteUnrepeatable(complaint);
      this.complaint = complaint;
      // An agent that acts now is failed with the complaint, which is then thrown too.
      blameOfFiring = (error) =>
        error instanceof Error && error.message === complaint ? undefined : blame(error);
      callOrBlame(fire, blameOfFiring);
      this.complaint = blameOfFiring = undefined;
    }, milliseconds);
    this.timers.set(timer, { timer, complaint });
    return timer;
  }

  forget(timer: unknown): void {
    this.timers.delete(timer);
  }

  /** For a stream with no known owner. It is that of one of the agents that are running. */
  blameAwakeAgents(): Blame {
    const suspects = this.container.awakeAgents();
    return (error) => {
      if (suspects.length > 1)
        this.container.noteUnrepeatable('an RxJS error of no known agent failed all that ran on its thread');
      for (const runtime of suspects) runtime.fail(error);
    };
  }
}
