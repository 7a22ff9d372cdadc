import { Observable, type Subscriber } from './rx.js';

/**
 * The sending end of an RxJS observable. Unlike a Subject it keeps its order when a subscriber sends on it, and
 * allocates nothing for a value.
 */
export class Channel<T> {
  // Replaced, never changed: a subscriber may subscribe or unsubscribe.
  private subscribers: readonly Subscriber<T>[] = [];
  private readonly queue: T[] = [];
  private emitting = false;
  /** Set once it has failed or closed. It tells a subscriber which. */
  private conclude: ((subscriber: Subscriber<T>) => void) | undefined = undefined;
  readonly values: Observable<T> = new Observable<T>((subscriber) => {
    this.subscribers = [...this.subscribers, subscriber];
    subscriber.add(() => (this.subscribers = this.subscribers.filter((other) => other !== subscriber)));
    this.conclude?.(subscriber);
  });

  get observed(): boolean {
    return this.subscribers.length > 0;
  }

  send(value: T): void {
    if (!this.observed) return;
    if (this.emitting) {
      this.queue.push(value);
      return;
    }
    this.emitting = true;
    this.emit(value);
    if (this.queue.length > 0) {
      // An array's iterator also visits what is pushed meanwhile.
      for (const queued of this.queue) this.emit(queued);
      this.queue.length = 0;
    }
    this.emitting = false;
  }

  fail(error: Error): void {
    this.end((subscriber) => subscriber.error(error));
  }

  close(): void {
    this.end((subscriber) => subscriber.complete());
  }

  private emit(value: T): void {
    const { subscribers } = this;
    for (let index = 0; index < subscribers.length; index++) subscribers[index].next(value);
  }

  private end(conclude: (subscriber: Subscriber<T>) => void): void {
    if (this.conclude) return;
    this.conclude = conclude;
    for (const subscriber of this.subscribers) conclude(subscriber);
  }
}
