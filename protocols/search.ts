/** A solution and its worth. A higher score is better. */
export interface Scored<Solution = unknown> {
  readonly solution: Solution;
  readonly score: number;
}

/** All that an agent and its protocol know of a running search. Solutions are plain data. */
export interface Search<Solution = unknown> {
  readonly current: Scored<Solution>;
  readonly best: Scored<Solution>;
  /** `best.score`, without the cost of writing the solution out. */
  readonly bestScore: number;
  /** The schedule's temperature times `heat`. */
  readonly temperature: number;
  /** A factor on the temperature, which a protocol may set. It starts at 1. */
  heat: number;
  readonly evaluations: number;
  /** From 0 to 1, when the search is over. */
  readonly progress: number;
  /** Does a short piece of work. True if that ended a temperature level. */
  step(): boolean;
  /** For a step that may last long: the same work, with a `yield` every few milliseconds, at which Ctrl-C can end it. */
  stepInSlices?(): Iterator<unknown, boolean>;
  /** Carries on from this solution. */
  adopt(solution: Solution): void;
  /** Never moves onto this solution again. */
  avoid(solution: Solution): void;
  /** Counts work that a protocol caused. If the budget has less left, it spends that and gives false. */
  chargeEvaluations?(count: number): boolean;
}

/** From 0 for equal solutions to 1 for ones with nothing in common. */
export type Distance<Solution = unknown> = (a: Solution, b: Solution) => number;
