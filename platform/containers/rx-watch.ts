// RxJS sets wall-clock timers for two things: operators that have no scheduler, and throwing errors that nobody handles.
// Both go through providers that take a delegate. What the program around the agents does passes through unchanged.
import type { AgentRuntime } from '../agent/runtime.js';
import { StreamOwner } from '../agent/stream-owner.js';
import { intervalProvider, timeoutProvider } from '../support/rx.js';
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

const timeouts: typeof timeoutProvider.delegate = {
  setTimeout(rethrow, milliseconds, ...rest: unknown[]) {
    const blame = blameOfFiring ?? ownersBlame() ?? watchInBurst()?.blameAwakeAgents();
    if (!blame) return setTimeout(rethrow, milliseconds, ...(rest as []));
    callOrBlame(rethrow, blame);
    return 0;
  },
  clearTimeout: (timer) => clearTimeout(timer),
};

const intervals: typeof intervalProvider.delegate = {
  setInterval: (fire, milliseconds, ...rest: unknown[]) =>
    watchInBurst()?.setInterval(fire, milliseconds) ?? setInterval(fire, milliseconds, ...(rest as [])),
  clearInterval(timer) {
    for (const watch of watches) watch.forget(timer);
    clearInterval(timer);
  },
};

/** Watches what one container's agents do with RxJS's timers. */
export class RxWatch {
  /** While a wall-clock timer of an agent fires, what is wrong with that. */
  complaint: string | undefined;
  /** Those set in this turn, each with its complaint. One that is held is gone by the turn's end, and does no harm. */
  private readonly timers = new Map<unknown, { timer: NodeJS.Timeout; complaint: string }>();

  constructor(readonly container: WatchedContainer) {}

  beginTurn(): void {
    timeoutProvider.delegate ??= timeouts;
    intervalProvider.delegate ??= intervals;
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
