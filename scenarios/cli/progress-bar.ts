import { createRequire } from 'node:module';
import type * as CliProgress from 'cli-progress';

export interface ProgressBar {
  show(fraction: number, status: string): void;
  stop(): void;
}

const STEPS = 1000;
const SECONDS_BETWEEN_LINES = 5;

/** A bar on standard error. Unless `wanted` says otherwise, it shows only on a terminal. */
export function progressBar(wanted: boolean | undefined): ProgressBar | undefined {
  if (!(wanted ?? process.stderr.isTTY)) return undefined;
  const { SingleBar } = createRequire(import.meta.url)('cli-progress') as typeof CliProgress;
  const bar = new SingleBar({
    stream: process.stderr,
    format: '{bar} {percentage}% | {duration_formatted} | {status}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: process.stderr.isTTY,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 1000 * SECONDS_BETWEEN_LINES,
  });
  bar.start(STEPS, 0, { status: 'starting' });
  return {
    show: (fraction, status) => bar.update(Math.round(fraction * STEPS), { status }),
    stop: () => bar.stop(),
  };
}
