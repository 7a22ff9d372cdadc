import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as CliProgress from 'cli-progress';

export interface ProgressBar {
  show(fraction: number, status: string): void;
  stop(): void;
}

const STEPS = 1000;
const SECONDS_BETWEEN_LINES = 5;
/** Work that ends sooner is spared the loading of a bar that nobody could read. */
const MILLISECONDS_BEFORE_BAR = 250;

function startBar(): ProgressBar {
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

/** A bar on standard error. Unless `wanted` says otherwise, it shows only on a terminal, and after a moment. */
export function progressBar(wanted: boolean | undefined): ProgressBar | undefined {
  if (wanted !== undefined) return wanted ? startBar() : undefined;
  if (!fstatSync(2).isCharacterDevice()) return undefined;
  let bar: ProgressBar | undefined;
  let latest: Parameters<ProgressBar['show']> | undefined;
  const timer = setTimeout(() => {
    if (process.stderr.isTTY) bar = startBar();
    if (latest) bar?.show(...latest);
  }, MILLISECONDS_BEFORE_BAR).unref();
  return {
    show: (...progress) => (bar ? bar.show(...progress) : void (latest = progress)),
    stop: () => {
      clearTimeout(timer);
      bar?.stop();
    },
  };
}
