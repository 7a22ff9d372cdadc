// Frames between two threads that take turns. They pass through shared memory. A thread that expects one soon keeps
// looking for it, since to fall asleep and be woken takes longer than a round of small messages.

/** A larger frame goes through the port. */
const FRAME_BYTES = 256 * 1024;
/** The slots before the frame: each end's state, and the frame's length. */
const [PLATFORM_STATE, CONTAINER_STATE, LENGTH, SLOTS] = [0, 1, 2, 16];
const SLOT_BYTES = SLOTS * Int32Array.BYTES_PER_ELEMENT;
const [ASLEEP, LOOKING, HAS_FRAME] = [0, 1, 2];
const WAKE_UP = 0;

const LOOKING_MILLISECONDS = 0.4;
const MOST_WAITS_ASLEEP = 512;

/** A worker, or its port to the parent. */
interface Port {
  postMessage(message: unknown, transfer?: ArrayBuffer[]): void;
  on(event: 'message', listener: (message: unknown) => void): unknown;
}

export interface LineSetup {
  readonly memory: SharedArrayBuffer;
  /** False if there are more threads than cores, so that one which looks would keep another from its work. */
  readonly mayLook: boolean;
}

export function newLine(mayLook: boolean): LineSetup {
  return { memory: new SharedArrayBuffer(SLOT_BYTES + FRAME_BYTES), mayLook };
}

/** Posts a copy, since Node would clone the whole buffer in which the frame lies. */
export function postFrame(port: Port, frame: Uint8Array): void {
  const copy = new Uint8Array(frame);
  port.postMessage(copy, [copy.buffer]);
}

/** Says when looking is worth a try. Each look in vain doubles the number of waits that are then spent asleep. */
export class BackOff {
  private penalty = 0;
  private waitsAsleep = 0;

  shouldLook(): boolean {
    if (this.waitsAsleep === 0) return true;
    this.waitsAsleep--;
    return false;
  }

  noteFound(): void {
    this.penalty = Math.floor(0.75 * this.penalty);
  }

  noteInVain(): void {
    this.waitsAsleep = this.penalty;
    this.penalty = Math.min(2 * this.penalty + 1, MOST_WAITS_ASLEEP);
  }
}

/** One end of a line. After sending a frame, it may send no other until one has come back. */
export class ThreadLine {
  private readonly slots: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly own: number;
  private readonly peer: number;
  private readonly backOff = new BackOff();
  private nextLook: NodeJS.Immediate | undefined;
  private lookUntil: number | undefined;

  constructor(
    private readonly setup: LineSetup,
    end: 'platform' | 'container',
    private readonly port: Port,
    /** The bytes hold until this end sends. */
    private readonly onFrame: (frame: Uint8Array) => void,
  ) {
    this.slots = new Int32Array(setup.memory, 0, SLOTS);
    this.bytes = new Uint8Array(setup.memory, SLOT_BYTES);
    [this.own, this.peer] =
      end === 'platform' ? [PLATFORM_STATE, CONTAINER_STATE] : [CONTAINER_STATE, PLATFORM_STATE];
    port.on('message', (message: unknown) => {
      if (message === WAKE_UP) this.takeFrame();
      else if (message instanceof Uint8Array) this.receive(message);
    });
  }

  send(frame: Uint8Array): void {
    const { slots } = this;
    this.stopLooking();
    if (this.setup.mayLook && this.backOff.shouldLook()) {
      Atomics.store(slots, this.own, LOOKING);
      this.lookUntil = undefined;
      this.nextLook = setImmediate(this.look);
    }
    if (frame.length > FRAME_BYTES) {
      postFrame(this.port, frame);
      return;
    }
    this.bytes.set(frame);
    slots[LENGTH] = frame.length;
    if (Atomics.exchange(slots, this.peer, HAS_FRAME) === ASLEEP) this.port.postMessage(WAKE_UP);
  }

  /** Hands on the frame that has come, if one has. */
  takeFrame(): void {
    if (Atomics.load(this.slots, this.own) === HAS_FRAME)
      this.receive(this.bytes.subarray(0, this.slots[LENGTH]));
  }

  private receive(frame: Uint8Array): void {
    this.stopLooking();
    this.onFrame(frame);
  }

  private stopLooking(): void {
    clearImmediate(this.nextLook);
    this.nextLook = undefined;
    Atomics.store(this.slots, this.own, ASLEEP);
  }

  /** Once in each pass of the event loop, so timers, I/O, signals and this thread's own agents never wait for it. */
  private readonly look = (): void => {
    const { slots, own } = this;
    this.nextLook = undefined;
    if (Atomics.load(slots, own) === HAS_FRAME) {
      this.backOff.noteFound();
      this.takeFrame();
      return;
    }
    const now = performance.now();
    this.lookUntil ??= now + LOOKING_MILLISECONDS;
    if (now < this.lookUntil) {
      this.nextLook = setImmediate(this.look);
      return;
    }
    this.backOff.noteInVain();
    if (Atomics.compareExchange(slots, own, LOOKING, ASLEEP) === HAS_FRAME) this.takeFrame();
  };
}
