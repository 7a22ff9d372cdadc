import { append, NONE } from './lists.js';

/** Items in order of arrival. Unlike an array's, its `shift` takes constant time at any length. */
export class Fifo<T> {
  private items: (T | undefined)[] = NONE;
  private head = 0;

  get size(): number {
    return this.items.length - this.head;
  }

  get oldest(): T | undefined {
    return this.head < this.items.length ? this.items[this.head] : undefined;
  }

  push(item: T): void {
    this.items = append(this.items, item);
  }

  shift(): T | undefined {
    const { items, oldest } = this;
    if (this.size <= 1) {
      this.items = NONE;
      this.head = 0;
    } else {
      items[this.head++] = undefined;
      if (this.head > 8 * this.size + 64) {
        this.items = items.slice(this.head);
        this.head = 0;
      }
    }
    return oldest;
  }
}
