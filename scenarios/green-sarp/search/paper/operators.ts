import type { Random } from '../../../../platform/index.js';
import { insertion, permutation, reverse, swap, type Move } from './moves.js';

/** The relative odds of each operator. */
export interface Odds {
  readonly permutation: number;
  readonly swap: number;
  readonly reverse: number;
  readonly insertion: number;
  readonly crossover: number;
}

/** Draws an operator by the paper's random value p. */
export class OperatorWheel {
  private readonly moves: readonly Move[] = [permutation, swap, reverse, insertion];
  private readonly thresholds: Float64Array;
  private readonly total: number;

  constructor(odds: Odds, canCross: boolean) {
    let sum = 0;
    this.thresholds = Float64Array.from(
      [odds.permutation, odds.swap, odds.reverse, odds.insertion],
      (each) => (sum += each),
    );
    this.total = sum + (canCross ? odds.crossover : 0);
  }

  /** A move, or undefined for a crossover. */
  spin(random: Random): Move | undefined {
    const p = random.next() * this.total;
    for (let index = 0; index < this.moves.length; index++)
      if (p < this.thresholds[index]) return this.moves[index];
    return undefined;
  }
}
