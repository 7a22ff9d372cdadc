// Checks that drive a search by hand, as an agent would.
import { MOST_ROUNDS } from '../../../agents/conformance/checks.js';
import type { SearchPlugin } from '../../../agents/search/definition.js';
import { runToEnd } from '../../../agents/search/slices.js';
import { shareAs } from '../../../platform/acl/content.js';
import { Random } from '../../../platform/index.js';
import type { Scored, Search } from '../../../protocols/index.js';
import { resolveParameters } from '../../../protocols/parameters.js';
import { isSameValue } from './judge.js';

export interface SearchUnderTest {
  readonly definition: SearchPlugin;
  readonly setup: unknown;
  readonly searchParameters: Readonly<Record<string, unknown>>;
  readonly evaluations: number;
  readonly seed: number;
}

/** As it would arrive in a message. */
export const sent = (scored: Scored): Scored =>
  shareAs({ solution: scored.solution, score: scored.score }, 'scored');

export function step(search: Search): void {
  if (search.stepInSlices) runToEnd(search.stepInSlices() as Iterator<unknown, boolean, boolean>);
  else search.step();
}

/** A search that has just begun, and the best of another that has ended. */
export function pairOf({ definition, evaluations, seed, ...given }: SearchUnderTest): [Search, Scored] {
  const [setup, random] = [shareAs(given.setup, 'the setup'), new Random(seed)];
  const { name, parameters: declared = {} } = definition;
  const parameters = resolveParameters(`search ${name}`, declared, given.searchParameters);
  const starts = shareAs(definition.populate(setup, 2, random).starts, 'the starts');
  const [fresh, ended] = starts.map((start, rank) => {
    const all = [setup, start, random.fork(String(rank)), { evaluations }, parameters] as const;
    return definition.beginInSlices ? runToEnd(definition.beginInSlices(...all)) : definition.begin(...all);
  });
  for (let steps = 0; ended.progress < 1 && steps < MOST_ROUNDS; steps++) step(ended);
  return [fresh, sent(ended.best)];
}

/** `confirm` throws unless the judge agrees with a score. */
export function adopts(underTest: SearchUnderTest, confirm: (best: Scored) => unknown): void {
  const [search, other] = pairOf(underTest);
  let record = search.bestScore;
  const assertBest = (): void => {
    const { best, bestScore } = search;
    if (!isSameValue(best.score, bestScore))
      throw new Error(`its bestScore is ${bestScore}, but its best scores ${best.score}`);
    if (bestScore < record && !isSameValue(bestScore, record))
      throw new Error(`it has held a solution that scores ${record}, but its best scores ${bestScore}`);
    confirm(sent(best));
  };
  // Protocols hand over worse solutions too.
  for (const { solution, score } of [other, sent(search.current)]) {
    search.adopt(solution);
    if (!isSameValue(search.current.score, score))
      throw new Error(
        `given a solution that scores ${score}, its current one scores ${search.current.score}`,
      );
    record = Math.max(record, score);
    assertBest();
  }
  if (search.progress < 1) step(search);
  assertBest();
}

export function measuresDistance(underTest: SearchUnderTest): void {
  const [search, { solution }] = pairOf(underTest);
  const { definition } = underTest;
  const same = definition.distance(solution, structuredClone(solution));
  if (same !== 0) throw new Error(`it puts a solution at ${same} from itself`);
  const apart = definition.distance(solution, sent(search.current).solution);
  if (!(apart >= 0 && apart <= 1)) throw new Error(`it puts two solutions ${apart} apart`);
}
