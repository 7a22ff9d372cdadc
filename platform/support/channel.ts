import { Subject, type Observable } from './rx.js';

/** An RxJS channel that keeps its order: a bare Subject reorders values when a subscriber sends on it. */
export class Channel<T> {
  private readonly subject = new Subject<T>();
  private readonly queue: T[] = [];
  private emitting = false;
  readonly values: Observable<T> = this.subject.asObservable();

  get observed(): boolean {
    return this.subject.observed;
  }

  send(value: T): void {
    if (!this.subject.observed) return;
    if (this.emitting) {
      this.queue.push(value);
      return;
    }
    this.emitting = true;
    this.subject.next(value);
    if (this.queue.length > 0) {
      // An array's iterator also visits what is pushed meanwhile.
      for (const queued of this.queue) this.subject.next(queued);
      this.queue.length = 0;
    }
    this.emitting = false;
  }

  fail(error: Error): void {
    this.subject.error(error);
  }

  close(): void {
    this.subject.complete();
  }
}
