// JADE's behaviours as functions. A one-shot behaviour needs no helper: it is any function of a context.
import { Context, type Behaviour } from '../agent/context.js';

/** Repeats until the body returns false. A pass that neither waits nor reads mail is followed by a pause. */
export function cyclic(body: Behaviour): Behaviour<void> {
  return async (context) => {
    const scope = Context.scopeOf(context);
    for (;;) {
      const before = scope.activity;
      if ((await body(context)) === false) return;
      if (scope.activity === before) await context.sleep(0);
    }
  };
}

/** Runs every `period` rounds, counted from its start, until the body returns false. Missed ticks are skipped. */
export function ticker(period: number, body: (context: Context, tick: number) => unknown): Behaviour<void> {
  if (!Number.isInteger(period) || period < 1)
    throw new RangeError(`a period is a whole number from 1, found ${period}`);
  return async (context) => {
    const start = context.round;
    for (let tick = 1; ; tick++) {
      await context.sleep(period - ((context.round - start) % period));
      if ((await body(context, tick)) === false) return;
    }
  };
}

/** Runs once, after `delay` rounds. */
export function waker<Result>(delay: number, body: Behaviour<Result>): Behaviour<Result> {
  return async (context) => {
    await context.sleep(delay);
    return body(context);
  };
}

/** Runs one after another, and gives their results. */
export function sequential<Result>(...steps: Behaviour<Result>[]): Behaviour<Result[]> {
  return async (context) => {
    const results: Result[] = [];
    for (const step of steps) results.push(await step(context));
    return results;
  };
}

/** Runs side by side until all have ended, and gives their results. */
export function parallel<Result>(...branches: Behaviour<Result>[]): Behaviour<Result[]> {
  return (context) => Promise.all(branches.map((branch) => context.start(branch).done as Promise<Result>));
}

/** Runs side by side until one has ended, cancels the rest, and gives its result. The losers' mail stays unread. */
export function race<Result>(first: Behaviour<Result>, ...others: Behaviour<Result>[]): Behaviour<Result> {
  return async (context) => {
    const tasks = [first, ...others].map((branch) =>
      context.start((own) => {
        Context.scopeOf(own).raceBranch = Symbol();
        return branch(own);
      }),
    );
    const result = await Promise.race(tasks.map((task) => task.done));
    for (const task of tasks) task.cancel();
    return result as Result;
  };
}
