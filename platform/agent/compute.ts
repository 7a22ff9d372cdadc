import { Context } from './context.js';

/**
 * Runs a long computation within this round, while the rest of the agent stands still. At each `yield` the thread may
 * attend to signals. The `yield` gives true once the platform has been interrupted, and the work should then end soon.
 */
export function compute<Result>(
  context: Context,
  slices: Iterator<unknown, Result, boolean>,
): Promise<Result> {
  const scope = Context.scopeOf(context);
  const { runtime } = scope;
  return new Promise((resolve, reject) => {
    let conclude: (() => void) | undefined;
    const runSlice = (interrupted: boolean): boolean => {
      if (scope.closed) return true;
      try {
        const slice = slices.next(interrupted);
        if (slice.done) conclude = () => resolve(slice.value);
      } catch (error) {
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it passes on what was thrown
        conclude = () => reject(error);
      }
      return conclude !== undefined;
    };
    runtime.container.pauses.addComputation(runtime, runSlice, () => {
      runtime.wake();
      conclude?.();
    });
  });
}
