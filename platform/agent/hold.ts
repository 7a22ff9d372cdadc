import type { Scope } from './scope.js';

/** The longest delay that a Node timer takes. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Keeps the container's turn open until `work` settles, or fails at the limit so that no run hangs. */
export function hold<Result>(scope: Scope, work: Promise<Result>, limitSeconds: number): Promise<Result> {
  const { runtime } = scope;
  const { burst, pauses } = runtime.container;
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise<never>((_, reject) => {
    if (limitSeconds * 1000 > LONGEST_TIMER) return;
    timer = setTimeout(() => reject(new Error(`held work took over ${limitSeconds} s`)), limitSeconds * 1000);
  });
  runtime.openHolds++;
  const outcome = Promise.race([work, limit]).finally(() => {
    clearTimeout(timer);
    runtime.openHolds--;
  });
  // An earlier hold may be waiting for this one, as when a held helper holds too. And a branch of a race that has been
  // given its message goes on until it waits for the platform again, or it could lose with the message in hand.
  const isRunningBranch = runtime.isRunningBranch(scope);
  const goesFirst = burst < 0 || scope.holdsSince(burst) || isRunningBranch;
  const entry = { burst };
  (scope.holds ??= new Set()).add(entry);
  return new Promise((resolve) => {
    const resume = (): void => {
      scope.holds?.delete(entry);
      runtime.wake();
      if (isRunningBranch) runtime.letRaceBranchRun(scope);
      resolve(outcome);
    };
    pauses.addHold(runtime, outcome, goesFirst, resume);
  });
}
