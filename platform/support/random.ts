import alea from 'seedrandom/lib/alea.js';

/** A seeded generator. The same seed gives the same numbers on every thread and machine. */
export class Random {
  /** The next number in [0, 1). */
  readonly next: () => number;
  private readonly seed: string;

  constructor(seed: string | number) {
    this.seed = String(seed);
    this.next = alea(this.seed);
  }

  /** An independent generator, which does not depend on how much this one has been used. */
  fork(label: string): Random {
    return new Random(`${this.seed}/${label}`);
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  between(low: number, high: number): number {
    return low + this.next() * (high - low);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Up to `count` of the items, without repeats, in random order. */
  sample<T>(items: readonly T[], count: number): T[] {
    const pool = [...items];
    const size = Math.min(count, pool.length);
    for (let index = 0; index < size; index++) {
      const other = index + this.below(pool.length - index);
      [pool[index], pool[other]] = [pool[other], pool[index]];
    }
    return pool.slice(0, size);
  }

  shuffled<T>(items: readonly T[]): T[] {
    return this.sample(items, items.length);
  }
}
