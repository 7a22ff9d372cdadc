// What a tank that binds costs lns-ma, and the largest instance under a time limit.
//   node dist/scenarios/benchmarks/refuelling.js
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, generate, solve } from 'sac-ma';
import {
  freshProcessArgs,
  inFreshProcess,
  peakMegabytes,
  peakMegabytesIn,
  printTable,
  REPORT_PEAK,
  spread,
  timedSolve,
} from './measure.js';

const SEEDS = [2, 3, 4];
const EVALUATIONS = 100_000;
const TANKS = { binding: 10, ample: 1000 };

interface Cost {
  microseconds: number;
  megabytes: number;
}

/** A run of a few evaluations gives the cost of starting; a longer one, less that, the cost of a candidate. */
async function measureCandidate(seed: number, tank: number): Promise<Cost> {
  const instance = generate({ requests: 300, tank, seed });
  const run = (evaluations: number): ReturnType<typeof solve> =>
    solve(instance, { algorithm: 'lns-ma', threads: 1, evaluations });
  await run(4);
  const [start, whole] = [await run(4), await run(EVALUATIONS)];
  return { microseconds: (1e6 * (whole.seconds - start.seconds)) / EVALUATIONS, megabytes: peakMegabytes() };
}

async function compareTanks(): Promise<void> {
  const pairs: [Cost, Cost][] = [];
  for (const seed of SEEDS) {
    const costWith = (tank: number): Promise<Cost> => inFreshProcess(import.meta.url, seed, tank);
    pairs.push([await costWith(TANKS.binding), await costWith(TANKS.ample)]);
  }
  const row = (label: string, figure: (binding: Cost, ample: Cost) => number, digits: number): string[] => [
    label,
    spread(
      pairs.map((pair) => figure(...pair)),
      digits,
    ),
  ];
  printTable(
    ['lns-ma at 300 requests, on one thread', 'Median (range)'],
    [
      row('A candidate with --tank 10, µs', (binding) => binding.microseconds, 0),
      row('With a tank that never binds, µs', (_, ample) => ample.microseconds, 0),
      row('Ratio', (binding, ample) => binding.microseconds / ample.microseconds, 2),
      row('Peak memory, MB', (binding) => binding.megabytes, 0),
    ],
  );
}

function solveLargest(folder: string): void {
  const rows = Object.entries({ 'lns-ma': 5, 'sac-ma': 3 }).map(([algorithm, limit]) => {
    const runs = SEEDS.map((seed) => {
      const instance = generate({ requests: 10_000, stations: 500, tank: TANKS.binding, seed });
      const file = join(folder, 'instance.json');
      writeFileSync(file, JSON.stringify(instance));
      const run = timedSolve(file, { algorithm, 'time-limit': limit }, REPORT_PEAK);
      const { valid, unserved } = check(instance, run.solution);
      if (!valid) throw new Error(`the checker rejects the answer of ${algorithm}`);
      const served = 100 * (1 - unserved.length / instance.requests.length);
      return [run.seconds, served, peakMegabytesIn(run.stderr)];
    });
    const columns = [1, 1, 0].map((digits, column) =>
      spread(
        runs.map((run) => run[column]),
        digits,
      ),
    );
    return [`${algorithm} --time-limit ${limit}`, ...columns];
  });
  printTable(
    ['10,000 requests, 500 stations, --tank 10', 'Whole process, s', 'Served, %', 'Peak memory, MB'],
    rows,
  );
}

const args = freshProcessArgs();
if (args) {
  console.log(JSON.stringify(await measureCandidate(Number(args[0]), Number(args[1]))));
} else {
  await compareTanks();
  console.log();
  const folder = mkdtempSync(join(tmpdir(), 'sac-ma-refuelling-'));
  try {
    solveLargest(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
