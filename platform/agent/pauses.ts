interface Pause {
  readonly resume: () => void;
  /** Does a little of the work that must come first, and returns true when no more is left. */
  readonly runSlice?: (interrupted: boolean) => boolean;
  ready: boolean;
}

/** One owner's pauses, in the order in which they resume. */
class Queue {
  /** Holds that others may be waiting for. Those added since the last resume come before the older ones. */
  readonly first: Pause[] = [];
  newlyFirst = 0;
  readonly actions: Pause[] = [];
  readonly others: Pause[] = [];

  get foremost(): Pause[] {
    if (this.first.length > 0) return this.first;
    return this.actions.length > 0 ? this.actions : this.others;
  }
}

/**
 * What keeps a turn open: held work, computations and postponed actions. Those of one owner resume one at a time, in
 * an order that is fixed as they are added, so that how long any of them takes makes no difference.
 */
export class Pauses {
  /** How much held work is under way. */
  outsideWork = 0;
  private readonly queues = new Map<object, Queue>();
  // The owners, by the state of their next pause.
  private readonly ready = new Set<object>();
  private readonly computing = new Set<object>();

  constructor(private readonly onDue: () => void) {}

  get isEmpty(): boolean {
    return this.queues.size === 0;
  }

  get hasReady(): boolean {
    return this.ready.size > 0;
  }

  get hasComputations(): boolean {
    return this.computing.size > 0;
  }

  addAction(owner: object, resume: () => void): void {
    this.queueOf(owner).actions.push({ resume, ready: true });
    this.review(owner);
  }

  addHold(owner: object, work: Promise<unknown>, goesFirst: boolean, resume: () => void): void {
    const [queue, pause] = [this.queueOf(owner), { resume, ready: false }];
    if (goesFirst) queue.first.splice(queue.newlyFirst++, 0, pause);
    else queue.others.push(pause);
    const onSettled = (): void => {
      this.outsideWork--;
      pause.ready = true;
      this.review(owner);
    };
    this.outsideWork++;
    work.then(onSettled, onSettled);
    this.review(owner);
  }

  addComputation(owner: object, runSlice: (interrupted: boolean) => boolean, resume: () => void): void {
    this.queueOf(owner).others.push({ resume, runSlice, ready: false });
    this.review(owner);
  }

  /** Runs one slice of the oldest computation. */
  compute(interrupted: boolean): void {
    const [owner] = this.computing;
    const [pause] = this.queueOf(owner).foremost;
    if (!pause.runSlice?.(interrupted)) return;
    pause.ready = true;
    this.review(owner);
  }

  /** Resumes the next pause of each owner for which it is ready. */
  resumeReady(): void {
    for (const owner of [...this.ready]) {
      const queue = this.queueOf(owner);
      const pause = queue.foremost.shift() as Pause;
      queue.newlyFirst = 0;
      this.review(owner);
      pause.resume();
    }
  }

  private queueOf(owner: object): Queue {
    let queue = this.queues.get(owner);
    if (!queue) this.queues.set(owner, (queue = new Queue()));
    return queue;
  }

  private review(owner: object): void {
    const next = this.queueOf(owner).foremost.at(0);
    if (!next) this.queues.delete(owner);
    if (next?.ready) this.ready.add(owner);
    else this.ready.delete(owner);
    if (next?.runSlice && !next.ready) this.computing.add(owner);
    else this.computing.delete(owner);
    this.onDue();
  }
}
