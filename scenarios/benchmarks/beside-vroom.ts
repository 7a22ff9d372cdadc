import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Solution, Verdict } from 'sac-ma';
import { gapOf, verified, type Case } from './families.js';
import { mean, printTable } from './measure.js';
import { runVroom } from './vroom.js';

const CLI = fileURLToPath(new URL('../cli/main.js', import.meta.url));

interface Attempt {
  readonly verdict: Verdict;
  readonly gap: number;
  readonly seconds: number;
}

function attempt(each: Case, solution: Solution, seconds: number): Attempt {
  const verdict = verified(each, solution);
  return { verdict, gap: gapOf(verdict.profit, each.known), seconds };
}

/** In a new process, as VROOM is, so that no code is compiled ahead. */
function runOurs(each: Case, timeLimit: number, seed: number): Attempt {
  const flags = {
    algorithm: 'lns-ma',
    threads: 2,
    seed,
    vehicles: each.instance.fleet.vehicles,
    'time-limit': timeLimit,
  };
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const began = performance.now();
  const { stdout } = spawnSync(process.execPath, [CLI, 'solve', each.file, '--json', ...args], {
    encoding: 'utf8',
  });
  return attempt(each, JSON.parse(stdout) as Solution, (performance.now() - began) / 1000);
}

/** Our time limit is VROOM's wall time. Routes are compared where both serve all, since serving fewer shortens them. */
export async function compareWithVroom(
  binary: string,
  cases: readonly Case[],
  seeds: readonly number[],
): Promise<void> {
  const files: [ours: Attempt[], theirs: Attempt[]][] = [];
  for (const each of cases) {
    const { solution, seconds } = await runVroom(binary, each.instance);
    files.push([seeds.map((seed) => runOurs(each, seconds, seed)), [attempt(each, solution, seconds)]]);
  }
  const full = files.filter((sides) => sides.flat().every(({ verdict }) => verdict.valid));
  const row = (
    label: string,
    some: typeof files,
    figure: (each: Attempt) => number,
    divisor = 1,
  ): string[] => [
    label,
    ...[0, 1].map((side) =>
      (some.reduce((sum, sides) => sum + mean(sides[side].map(figure)), 0) / divisor).toFixed(2),
    ),
  ];
  printTable(
    [`${files.length} files`, 'lns-ma', 'VROOM'],
    [
      row('Requests unserved', files, ({ verdict }) => verdict.unserved.length),
      row(
        `Distance on the ${full.length} that both always serve in full`,
        full,
        ({ verdict }) => verdict.distance,
      ),
      row('Mean gap on those, %', full, ({ gap }) => gap, full.length),
      row('Mean wall time of the process, s', files, ({ seconds }) => seconds, files.length),
    ],
  );
}
