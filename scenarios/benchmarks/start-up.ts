// The whole process of a `solve` that has next to nothing to search, beside one of Node.js that does nothing.
// Usage: node dist/scenarios/benchmarks/start-up.js [INSTANCE] [--runs N]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { generate } from 'sac-ma';
import { CLI, median, peakMegabytesIn, printTable, REPORT_PEAK, spread } from './measure.js';

/** Reading extra certificates would add the same to both sides, and so flatter the ratio. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '21' } },
  allowPositionals: true,
});

function run(args: readonly string[]): { milliseconds: number; stderr: string } {
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  const milliseconds = performance.now() - began;
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stderr}`);
  return { milliseconds, stderr };
}

const folder = mkdtempSync(join(tmpdir(), 'sac-ma-start-up-'));
try {
  const generated = join(folder, 'instance.json');
  writeFileSync(generated, JSON.stringify(generate({ requests: 50 })));
  const solve = [CLI, 'solve', positionals.at(0) ?? generated, '--algorithm', 'lns-ma', '--evaluations', '4'];
  const commands = Object.entries({
    '`node -e 0`': ['-e', '0'],
    '`solve --algorithm lns-ma --evaluations 4`': solve,
    'with `--json`': [...solve, '--json'],
    'with `--out`': [...solve, '--out', join(folder, 'solution.json')],
    'with `--threads 2`': [...solve, '--threads', '2'],
  });
  // Apart from the timed runs, for which these fill the system's file cache.
  const peaks = commands.map(([, args]) => peakMegabytesIn(run([...REPORT_PEAK, ...args]).stderr));
  const rounds = Array.from({ length: Number(values.runs) }, () =>
    commands.map(([, args]) => run(args).milliseconds),
  );
  const times = commands.map((_, index) => rounds.map((round) => round[index]));
  printTable(
    ['Command', 'Milliseconds', 'Ratio', 'Peak MB'],
    commands.map(([name], index) => [
      name,
      spread(times[index], 0),
      (median(times[index]) / median(times[0])).toFixed(2),
      peaks[index].toFixed(0),
    ]),
  );
} finally {
  rmSync(folder, { recursive: true });
}
