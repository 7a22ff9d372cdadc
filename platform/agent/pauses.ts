interface Pause {
  readonly resume: () => void;
  /** Does a little of the work that must come first, and returns true when no more is left. */
  readonly runSlice?: (interrupted: boolean) => boolean;
  ready: boolean;
}

/**
 * What keeps a turn open: held work, computations and postponed actions. Those of one owner resume one at a time, in
 * the order in which they were added, so that how long any of them takes makes no difference.
 */
export class Pauses {
  private readonly queues = new Map<object, Pause[]>();
  // The owners, by the state of their first pause.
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

  add(owner: object, resume: () => void): void {
    this.enqueue(owner, { resume, ready: true });
  }

  addAfter(owner: object, work: Promise<unknown>, resume: () => void): void {
    const pause = { resume, ready: false };
    const onSettled = (): void => {
      pause.ready = true;
      this.review(owner);
    };
    this.enqueue(owner, pause);
    work.then(onSettled, onSettled);
  }

  addComputation(owner: object, runSlice: (interrupted: boolean) => boolean, resume: () => void): void {
    this.enqueue(owner, { resume, runSlice, ready: false });
  }

  /** Runs one slice of the oldest computation. */
  compute(interrupted: boolean): void {
    const [owner] = this.computing;
    const [pause] = this.queues.get(owner) as Pause[];
    if (!pause.runSlice?.(interrupted)) return;
    this.computing.delete(owner);
    this.ready.add(owner);
  }

  /** Resumes the first pause of each owner for which it is ready. */
  resumeReady(): void {
    const owners = [...this.ready];
    this.ready.clear();
    for (const owner of owners) {
      const queue = this.queues.get(owner) as Pause[];
      const pause = queue.shift() as Pause;
      if (queue.length === 0) this.queues.delete(owner);
      else this.review(owner);
      pause.resume();
    }
  }

  private enqueue(owner: object, pause: Pause): void {
    const queue = this.queues.get(owner);
    if (queue) {
      queue.push(pause);
    } else {
      this.queues.set(owner, [pause]);
      this.review(owner);
    }
  }

  private review(owner: object): void {
    const [first] = this.queues.get(owner) as Pause[];
    if (first.ready) this.ready.add(owner);
    else if (first.runSlice && !this.ready.has(owner)) this.computing.add(owner);
    this.onDue();
  }
}
