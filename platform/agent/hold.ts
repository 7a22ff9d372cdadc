import type { AgentRuntime } from './runtime.js';

/** The longest delay that a Node timer takes. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Keeps the container's turn open until `work` settles, or fails at the limit so that no run hangs. */
export function hold<Result>(
  runtime: AgentRuntime,
  work: Promise<Result>,
  limitSeconds: number,
): Promise<Result> {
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
  return new Promise((resolve) =>
    runtime.container.pauses.addAfter(runtime, outcome, () => {
      runtime.wake();
      resolve(outcome);
    }),
  );
}
