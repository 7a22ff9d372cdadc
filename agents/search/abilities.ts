import type { Random } from '../../platform/index.js';
import { unknownKey } from '../../platform/support/nearest-name.js';
import { ABILITIES } from '../../protocols/abilities.js';
import type { Ability, ImprovedPiece, Part, Piece, Scored, Search } from '../../protocols/index.js';

/** What each call of an ability gets. */
export interface AbilityContext<Setup, Solution, Running extends Search<Solution> = Search<Solution>> {
  readonly setup: Setup;
  /** What `begin` returned in this agent. */
  readonly search: Running;
  readonly random: Random;
  /** A call that makes or scores a solution costs one evaluation. This adds to that, for more work than a candidate takes. */
  readonly charge: (evaluations: number) => void;
}

/** What a search can do for protocols. Each is optional, but `split`, `focus` and `merge` go together. */
export interface SearchAbilities<Setup, Solution> {
  /** The solution in the form that `adopt` takes, with -Infinity if it breaks a rule. */
  score?(solution: Solution, context: AbilityContext<Setup, Solution>): Scored<Solution>;
  repair?(draft: Solution, context: AbilityContext<Setup, Solution>): Scored<Solution>;
  recombine?(base: Solution, donor: Solution, context: AbilityContext<Setup, Solution>): Scored<Solution>;
  parts?(solution: Solution, context: AbilityContext<Setup, Solution>): readonly Part[];
  favour?(parts: readonly Part[], context: AbilityContext<Setup, Solution>): void;
  split?(whole: Solution, count: number, context: AbilityContext<Setup, Solution>): readonly Piece[];
  /** Called right after the search has adopted the whole. The next `adopt` ends the focus. */
  focus?(piece: Piece, context: AbilityContext<Setup, Solution>): void;
  merge?(
    whole: Solution,
    pieces: readonly ImprovedPiece<Solution>[],
    context: AbilityContext<Setup, Solution>,
  ): Scored<Solution>;
}

const SPLITTING = ['split', 'focus', 'merge'];

export function abilitiesOf(search: { readonly abilities?: object | undefined }): Ability[] {
  const given = (search.abilities ?? {}) as Record<string, unknown>;
  return ABILITIES.filter((ability) => typeof given[ability] === 'function');
}

/** A module's types are not checked as it loads. */
export function assertAbilities(owner: string, abilities: unknown): void {
  if (typeof abilities !== 'object' || abilities === null || Array.isArray(abilities))
    throw new TypeError(`${owner} needs its abilities to be an object of functions`);
  const stranger = unknownKey('ability', abilities, [...new Set([...ABILITIES, ...SPLITTING])]);
  if (stranger) throw new TypeError(`${owner}: ${stranger}`);
  const given = Object.entries(abilities).filter(([, ability]) => ability !== undefined);
  for (const [name, ability] of given)
    if (typeof ability !== 'function') throw new TypeError(`${owner} needs its ${name} to be a function`);
  const missing = SPLITTING.filter((name) => !given.some(([key]) => key === name));
  if (missing.length > 0 && missing.length < SPLITTING.length)
    throw new TypeError(`${owner} lacks ${missing.join(' and ')}; split, focus and merge go together`);
}
