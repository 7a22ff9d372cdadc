import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { mean, quantile } from '../lab/statistics/summary.js';

export { mean };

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

export function printTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
}
