const nextTick = process.nextTick.bind(process);
const RESOLVED = Promise.resolve();
const LONGEST_CLOSED_MILLISECONDS = 5;
const SHORT_MILLISECONDS = 0.1;
const LONGEST_STRIDE = 16;

/** Calls back once every promise chain has run as far as it can. */
export function afterMicrotasks(callback: () => void): () => void {
  // A tick queued from a microtask runs only when the microtask queue is empty.
  const queueTick = (): void => nextTick(callback);
  return () => void RESOLVED.then(queueTick);
}

/** Lets signals, timers and I/O in now and then. Doing so after every round would cost more than the round. */
export class EventLoopGate {
  private lastOpened = performance.now();
  private lastRead = this.lastOpened;
  /** How many bursts pass between two readings of the clock. */
  private stride = 1;
  private untilReading = 1;

  get due(): boolean {
    return performance.now() - this.lastOpened > LONGEST_CLOSED_MILLISECONDS;
  }

  /** As `due`, but while bursts are short it seldom reads the clock, which costs a good part of one. */
  isDueAfterBurst(): boolean {
    if (--this.untilReading > 0) return false;
    const now = performance.now();
    this.stride = now - this.lastRead < SHORT_MILLISECONDS ? Math.min(2 * this.stride, LONGEST_STRIDE) : 1;
    this.untilReading = this.stride;
    this.lastRead = now;
    return now - this.lastOpened > LONGEST_CLOSED_MILLISECONDS;
  }

  open(callback: () => void): void {
    setImmediate(() => {
      this.lastOpened = performance.now();
      callback();
    });
  }
}
