import type { Scored } from './search.js';

export const ABILITIES = ['score', 'repair', 'recombine', 'parts', 'favour', 'split'] as const;

/** Something that a search may be able to do for a protocol. `split` comes with `focus` and `merge`. */
export type Ability = (typeof ABILITIES)[number];

/** The name of something that solutions can have in common, such as an arc or a route. */
export type Part = string;

/** A share of a solution that can be improved apart from the rest. It is plain data that only the search reads. */
export type Piece = unknown;

/** What a search made of a solution while it was focused on one piece. */
export interface ImprovedPiece<Solution = unknown> {
  readonly piece: Piece;
  readonly improved: Scored<Solution>;
}

/**
 * What a member can ask of its search. Whatever makes or scores a solution costs evaluations, and gives `undefined`
 * once the budget cannot pay for it.
 */
export interface Abilities<Solution = unknown> {
  can(ability: Ability): boolean;
  /** Scores a solution that the protocol built. One that breaks a rule scores -Infinity. */
  score(solution: Solution): Scored<Solution> | undefined;
  /** A sound solution that keeps as much as it can of a draft, which may lack things or break rules. */
  repair(draft: Solution): Scored<Solution> | undefined;
  /** A child that is mostly like `base` and has something of `donor`. Each call draws another. */
  recombine(base: Scored<Solution>, donor: Scored<Solution>): Scored<Solution> | undefined;
  parts(of: Scored<Solution>): readonly Part[];
  /** Biases the search towards these parts, in place of the last ones. */
  favour(parts: readonly Part[]): void;
  /** Up to `count` pieces that do not overlap. Each call draws other ones. */
  split(whole: Scored<Solution>, count: number): readonly Piece[];
  /** Carries on from `whole`, and changes only this piece of it until the next `adopt` or `focus`. */
  focus(whole: Scored<Solution>, piece: Piece): void;
  /** `whole` with the given pieces as they were improved. */
  merge(whole: Scored<Solution>, pieces: readonly ImprovedPiece<Solution>[]): Scored<Solution> | undefined;
}
