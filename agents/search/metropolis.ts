import type { Random } from '../../platform/index.js';
import type { Scored, Search } from '../../protocols/index.js';
import { runToEnd } from './slices.js';

/** exp(-23) is below the smallest step of the generator. */
const HOPELESS = -23;
/** What a favoured part is worth, in temperatures. So the bias fades as the search cools. */
const FAVOUR = 0.5;
const ROUNDING = 1e-9;
/** About how long a slice of a step lasts. */
const SLICE_MILLISECONDS = 1;

/** A current solution X that can draw a neighbour Y, and remembers one best solution. */
export interface Neighbourhood<Solution> {
  /** F(X). */
  readonly score: number;
  /** Draws a neighbour and returns F(Y) − F(X). */
  propose(): number;
  /** The same, for a neighbour that is built step by step: it may give up with -Infinity once it cannot gain `least`. */
  proposeAbove?(least: number): number;
  /** @internal The same as `propose`, with the same draws, but it may give -Infinity for anything below `hopeless`. */
  proposeUnlessBelow?(hopeless: number): number;
  /** Y becomes X. */
  accept(): void;
  /** X becomes the best. */
  keepAsBest(): void;
  current(): Scored<Solution>;
  best(): Scored<Solution>;
  /** The solution becomes X. */
  load(solution: Solution): void;
  /** A number that is the same for equal solutions, and almost never otherwise. */
  keyOf(solution: Solution): number;
  /** The key of Y. */
  candidateKey(): number;
  /** For the ability `favour`: how many more favoured parts Y has than X. */
  favouredPartsGained?(): number;
}

/** The inner loop of annealing, as in the paper's flow chart (section 2.2.4). A subclass supplies the schedule. */
export abstract class Metropolis<Solution> implements Search<Solution> {
  heat = 1;
  evaluations = 0;
  bestScore: number;
  private readonly avoided = new Set<number>();
  private candidatesInSlice = 1;
  private writtenBest: Scored<Solution> | undefined;

  constructor(
    private readonly neighbourhood: Neighbourhood<Solution>,
    private readonly random: Random,
  ) {
    this.bestScore = neighbourhood.score;
    neighbourhood.keepAsBest();
  }

  abstract get temperature(): number;

  abstract get progress(): number;

  get current(): Scored<Solution> {
    return this.neighbourhood.current();
  }

  get best(): Scored<Solution> {
    return (this.writtenBest ??= this.neighbourhood.best());
  }

  step(): boolean {
    return runToEnd(this.runStep());
  }

  *stepInSlices(): Generator<void, boolean> {
    // A subclass with a step of its own must have that one called.
    return this.step === Metropolis.prototype.step ? yield* this.runStep() : this.step();
  }

  adopt(solution: Solution): void {
    this.neighbourhood.load(solution);
    this.updateBest();
  }

  avoid(solution: Solution): void {
    this.avoided.add(this.neighbourhood.keyOf(solution));
  }

  /** One step of the schedule. True if it ended a level. */
  protected abstract runStep(): Generator<void, boolean>;

  protected chargeWithin(count: number, budget: number): boolean {
    const isCovered = this.evaluations + count <= budget;
    this.evaluations = Math.min(this.evaluations + count, budget);
    return isCovered;
  }

  /** Stops early at `until`, by `performance.now()`. Where the slices end makes no difference to the result. */
  protected *iterateInSlices(count: number, until: number): Generator<void, void> {
    for (let left = count, now = performance.now(); left > 0 && now < until; now = performance.now()) {
      const candidates = Math.min(left, this.candidatesInSlice);
      this.iterate(candidates);
      left -= candidates;
      const wouldFit = Math.ceil((candidates * SLICE_MILLISECONDS) / (performance.now() - now));
      this.candidatesInSlice = Math.min(2 * this.candidatesInSlice, wouldFit);
      if (left > 0) yield;
    }
  }

  protected iterate(count: number): void {
    const { neighbourhood, avoided, temperature } = this;
    for (let iteration = 0; iteration < count; iteration++) {
      if (!this.drawAcceptable(temperature)) continue;
      if (avoided.size > 0 && avoided.has(neighbourhood.candidateKey())) continue;
      neighbourhood.accept();
      this.updateBest();
    }
    this.evaluations += count;
  }

  /** Draws a neighbour, and puts it to the Metropolis rule. */
  private drawAcceptable(temperature: number): boolean {
    const { neighbourhood, random } = this;
    if (neighbourhood.proposeAbove) {
      const least = temperature * Math.log(1 - random.next()) - ROUNDING;
      // A few favoured parts may yet save a neighbour that falls short.
      const grace = neighbourhood.favouredPartsGained ? 4 * FAVOUR * temperature : 0;
      return this.withFavour(neighbourhood.proposeAbove(least - grace), temperature) >= least;
    }
    const hopeless = HOPELESS * temperature;
    const proposed = neighbourhood.proposeUnlessBelow?.(hopeless) ?? neighbourhood.propose();
    const delta = this.withFavour(proposed, temperature);
    // The first test spares the exponential where no draw could pass.
    return !(delta < hopeless || (delta < 0 && random.next() >= Math.exp(delta / temperature)));
  }

  private withFavour(delta: number, temperature: number): number {
    const { neighbourhood } = this;
    if (!neighbourhood.favouredPartsGained || delta <= HOPELESS * temperature) return delta;
    // No bias may turn down a new best.
    if (neighbourhood.score + delta > this.bestScore && delta > 0) return delta;
    return delta + FAVOUR * temperature * neighbourhood.favouredPartsGained();
  }

  private updateBest(): void {
    const { score } = this.neighbourhood;
    // The margin keeps rounding from passing for an improvement.
    if (score <= this.bestScore + ROUNDING + 1e-13 * Math.abs(score)) return;
    this.bestScore = score;
    this.neighbourhood.keepAsBest();
    this.writtenBest = undefined;
  }
}
