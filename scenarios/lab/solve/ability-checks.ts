// Checks of the abilities that a search declares. They call them by hand, as a member would.
import { inspect, isDeepStrictEqual } from 'node:util';
import { MOST_ROUNDS, type Checks } from '../../../agents/conformance/checks.js';
import { abilitiesOf, type AbilityContext, type SearchAbilities } from '../../../agents/search/abilities.js';
import { shareAs } from '../../../platform/acl/content.js';
import { Random } from '../../../platform/index.js';
import type { Ability, Piece, Scored, Search } from '../../../protocols/index.js';
import { isSameValue } from './judge.js';
import { pairOf, sent, step, type SearchUnderTest } from './search-checks.js';

const DRAWS = 5;
const PIECES = 3;
const STEPS = 3;

type Offered = Required<SearchAbilities<unknown, unknown>>;
type Context = AbilityContext<unknown, unknown>;
/** Throws unless the judge agrees with a score. */
type Confirm = (scored: Scored) => unknown;

/** A running search, and two unlike solutions on which to try its abilities. */
class Bench {
  readonly abilities: Offered;
  readonly good: Scored;
  readonly early: Scored;
  private readonly search: Search;
  private readonly setup: unknown;
  private calls = 0;

  constructor(
    private readonly underTest: SearchUnderTest,
    private readonly confirm: Confirm,
  ) {
    [this.search, this.good] = pairOf(underTest);
    this.abilities = underTest.definition.abilities as Offered;
    this.setup = shareAs(underTest.setup, 'the setup');
    this.early = sent(this.search.current);
  }

  context(): Context {
    const charge = (evaluations: number): void => {
      if (!(evaluations >= 0 && evaluations < Infinity))
        throw new Error(`it charged ${evaluations} evaluations`);
    };
    const random = new Random(this.underTest.seed).fork(`call ${this.calls}`);
    return { setup: this.setup, search: this.search, random, charge };
  }

  /** Calls an ability that only answers. It does so twice, with the same draws. */
  ask<Given, Answer>(given: Given, call: (given: Given, context: Context) => Answer): Answer {
    this.calls++;
    const [copy, held] = [structuredClone(given), sent(this.search.current)];
    const answer = shareAs(call(copy, this.context()), 'what it gave');
    if (!isDeepStrictEqual(copy, structuredClone(given))) throw new Error('it changed what it was given');
    if (!isDeepStrictEqual(sent(this.search.current), held))
      throw new Error("it changed the search's current solution");
    if (!isDeepStrictEqual(shareAs(call(given, this.context()), 'what it gave'), answer))
      throw new Error('two equal calls differ; draw from the random of the context');
    return answer;
  }

  /** Calls an ability that makes a solution, which `adopt` and the judge must then score alike. */
  make<Given>(given: Given, call: (given: Given, context: Context) => Scored): Scored {
    const made = this.ask(given, call) as Partial<Scored> | undefined;
    if (made?.solution === undefined || typeof made.score !== 'number')
      throw new Error(`it must give a { solution, score }, and gave ${inspect(made, { depth: 0 })}`);
    this.adopt(made as Scored);
    const { score } = this.search.current;
    if (!isSameValue(score, made.score))
      throw new Error(`it scores a solution ${made.score}, which scores ${score} once adopted`);
    this.confirm(made as Scored);
    return made as Scored;
  }

  adopt({ solution }: Scored): void {
    this.search.adopt(solution);
  }

  /** Gives the current solution after a few steps, whose score must hold no bias. */
  searchOn(): Scored {
    for (let steps = 0; steps < STEPS && this.search.progress < 1; steps++) step(this.search);
    const current = sent(this.search.current);
    this.confirm(current);
    return current;
  }
}

function charges(underTest: SearchUnderTest): void {
  const [search] = pairOf(underTest);
  const { evaluations: budget } = underTest;
  if (!search.chargeEvaluations) throw new Error('what its begin returns needs chargeEvaluations');
  const before = search.evaluations;
  if (before < budget && !(search.chargeEvaluations(1) && search.evaluations === before + 1))
    throw new Error('chargeEvaluations(1) must give true, and add 1 to its evaluations');
  if (search.chargeEvaluations(budget + 1))
    throw new Error('chargeEvaluations gave true for more than the budget');
  for (let steps = 0; search.progress < 1 && steps < MOST_ROUNDS; steps++) step(search);
  if (search.progress < 1) throw new Error('it does not end once charges have used up its budget');
  if (search.evaluations !== budget)
    throw new Error(
      `charged more than it had left, it counts ${search.evaluations} of ${budget} evaluations`,
    );
}

function scores(bench: Bench): void {
  for (const { solution, score } of [bench.good, bench.early]) {
    const made = bench.make(solution, (given, context) => bench.abilities.score(given, context));
    if (!isSameValue(made.score, score))
      throw new Error(`it gives ${made.score} for a solution that scores ${score}`);
  }
}

function repairs(bench: Bench): void {
  for (const { solution } of [bench.good, bench.early])
    bench.make(solution, (given, context) => bench.abilities.repair(given, context));
}

function recombines(bench: Bench): void {
  const [good, early] = [bench.good.solution, bench.early.solution];
  for (const parents of [
    [good, early],
    [early, good],
    [good, good],
  ])
    for (let draw = 0; draw < DRAWS; draw++)
      bench.make(parents, ([base, donor], context) => bench.abilities.recombine(base, donor, context));
}

function partsOfGood(bench: Bench): readonly string[] {
  const parts: unknown = bench.ask(bench.good.solution, (given, context) =>
    bench.abilities.parts(given, context),
  );
  if (Array.isArray(parts) && parts.every((part) => typeof part === 'string')) return parts;
  throw new Error(`it must give a list of strings, and gave ${inspect(parts, { maxArrayLength: 3 })}`);
}

function favours(bench: Bench): void {
  const listed = 'parts' in bench.abilities ? partsOfGood(bench) : [];
  for (const parts of [listed, []]) {
    bench.abilities.favour(parts, bench.context());
    bench.searchOn();
  }
}

function splits(bench: Bench): void {
  const { abilities } = bench;
  for (const whole of [bench.good, bench.early]) {
    const pieces = bench.ask(whole.solution, (given, context) => abilities.split(given, PIECES, context));
    if (!(pieces.length <= PIECES))
      throw new Error(`asked for up to ${PIECES} pieces, it gave ${pieces.length}`);
    const merge = (improve: (piece: Piece) => Scored): Scored =>
      bench.make(
        { solution: whole.solution, improved: pieces.map((piece) => ({ piece, improved: improve(piece) })) },
        ({ solution, improved }, context) => abilities.merge(solution, improved, context),
      );
    const { score } = merge(() => whole);
    if (!isSameValue(score, whole.score))
      throw new Error(`the unimproved pieces of a whole that scores ${whole.score} merge to ${score}`);
    merge((piece) => {
      bench.adopt(whole);
      abilities.focus(piece, bench.context());
      return bench.searchOn();
    });
  }
}

const CHECKS: Record<Ability, [name: string, check: (bench: Bench) => unknown]> = {
  score: ['scores as the judge does', scores],
  repair: ['repairs soundly', repairs],
  recombine: ['recombines soundly', recombines],
  parts: ['lists parts', partsOfGood],
  favour: ['favours parts without changing scores', favours],
  split: ['splits and merges soundly', splits],
};
const PAID: readonly Ability[] = ['score', 'repair', 'recombine', 'split'];

export function abilityChecks(underTest: SearchUnderTest, confirm: Confirm): Checks {
  const declared = abilitiesOf(underTest.definition);
  const checks: Checks = {};
  if (declared.some((ability) => PAID.includes(ability)))
    checks['charges abilities to its budget'] = () => charges(underTest);
  for (const [name, check] of declared.map((ability) => CHECKS[ability]))
    checks[name] = () => check(new Bench(underTest, confirm));
  return checks;
}
