import type { Plugin, Random } from '../../platform/index.js';
import type { Search } from '../../protocols/index.js';

/** What one agent may spend. An absent limit is none. */
export interface Budget {
  readonly evaluations?: number;
  readonly seconds?: number;
}

export interface Population<Start> {
  /** One for each agent. */
  readonly starts: readonly Start[];
  /** Something for the Master to log. */
  readonly remark?: string;
}

/** A search that any society can run. The setup (problem and settings), starts and solutions are plain data. */
export interface SearchDefinition<Setup = unknown, Start = unknown, Solution = unknown> {
  readonly name: string;
  /** Called by the Master. */
  populate(setup: Setup, agents: number, random: Random): Population<Start>;
  /** Called by each searching agent. */
  begin(setup: Setup, start: Start, random: Random, budget: Budget): Search<Solution>;
  /** For a start that may last long: the same work, with a `yield` now and then, which gives true after Ctrl-C. */
  beginInSlices?(
    setup: Setup,
    start: Start,
    random: Random,
    budget: Budget,
  ): Generator<unknown, Search<Solution>, boolean>;
  /** From 0 for equal solutions to 1 for ones with nothing in common. */
  distance(a: Solution, b: Solution): number;
}

export type SearchPlugin<Setup = unknown, Start = unknown, Solution = unknown> = SearchDefinition<
  Setup,
  Start,
  Solution
> &
  Plugin;

export function defineSearch<Setup, Start, Solution>(
  definition: SearchDefinition<Setup, Start, Solution>,
): SearchPlugin<Setup, Start, Solution> {
  return { ...definition, kind: 'search' };
}
