import { execFile, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Solution } from 'sac-ma';
import { mean, quantile } from '../lab/statistics/summary.js';

export { mean };

export const CLI = fileURLToPath(new URL('../cli/main.js', import.meta.url));
/** With these flags, Node.js ends its standard error with the peak memory, which `peakMegabytesIn` reads. */
export const REPORT_PEAK = [
  '--import',
  "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))",
];

export function peakMegabytesIn(stderr: string): number {
  return Number(stderr.trim().split('\n').at(-1)) / 1024;
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** The median, with the range that shows how noisy the machine was. */
export function spread(values: readonly number[], digits: number): string {
  const show = (value: number): string =>
    value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return `${show(median(values))} (${show(Math.min(...values))} to ${show(Math.max(...values))})`;
}

export function peakMegabytes(): number {
  return process.resourceUsage().maxRSS / 1024;
}

/** Runs a program and reads the JSON on its last line. */
export async function figuresOf<Figures>(
  program: string,
  args: readonly string[],
  cwd?: string,
): Promise<Figures> {
  const { stdout } = await promisify(execFile)(program, args, { maxBuffer: 1 << 28, cwd });
  return JSON.parse(stdout.trim().split('\n').at(-1) ?? '') as Figures;
}

/** Runs a benchmark script in a new process, so that its peak memory and warm-up are its own. */
export function inFreshProcess<Figures>(script: string, ...args: (string | number)[]): Promise<Figures> {
  return figuresOf(process.execPath, [
    ...process.execArgv,
    fileURLToPath(script),
    'one',
    ...args.map(String),
  ]);
}

/** The arguments that `inFreshProcess` passed, if this is such a process. */
export function freshProcessArgs(): string[] | undefined {
  return process.argv[2] === 'one' ? process.argv.slice(3) : undefined;
}

/** The wall time of the whole command. `nodeFlags` go to Node.js itself. */
export function timedSolve(
  file: string,
  flags: Record<string, string | number | null>,
  nodeFlags: readonly string[] = [],
): { solution: Solution; seconds: number; stderr: string } {
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const began = performance.now();
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [...nodeFlags, CLI, 'solve', file, '--json', ...args],
    {
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    },
  );
  const seconds = (performance.now() - began) / 1000;
  return { solution: JSON.parse(stdout) as Solution, seconds, stderr };
}

export function printTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
}
