const RESOLVED = Promise.resolve();
const LONGEST_CLOSED_MILLISECONDS = 5;

/** Calls back once every promise chain has run as far as it can. */
export function afterMicrotasks(callback: () => void): () => void {
  // A tick queued from a microtask runs only when the microtask queue is empty.
  const queueTick = (): void => process.nextTick(callback);
  return () => void RESOLVED.then(queueTick);
}

/** Lets signals, timers and I/O in now and then. Doing so after every round would cost more than the round. */
export class EventLoopGate {
  private lastOpened = performance.now();

  get due(): boolean {
    return performance.now() - this.lastOpened > LONGEST_CLOSED_MILLISECONDS;
  }

  open(callback: () => void): void {
    setImmediate(() => {
      this.lastOpened = performance.now();
      callback();
    });
  }
}
