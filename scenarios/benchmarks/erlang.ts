// Five message workloads beside Erlang, each side on one thread. It needs `erl` and `erlc`, and is meant for one core.
//   taskset -c 0 node dist/scenarios/benchmarks/erlang.js [--scale FACTOR] [--repeats N]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { InputError } from '../../platform/index.js';
import { PACKAGE_ROOT } from '../../platform/support/version.js';
import {
  figuresOf,
  freshProcessArgs,
  inFreshProcess,
  mean,
  median,
  peakMegabytes,
  printTable,
  spread,
} from './measure.js';
import { timeMessages, type MessageWorkload } from './message-workloads.js';

interface Figures {
  readonly seconds: number;
  readonly megabytes: number;
}

const SIZES: readonly [MessageWorkload, number][] = [
  ['ping-pong', 400_000],
  ['one-way', 2_000_000],
  ['ring', 1_000_000],
  ['spawn', 100_000],
  ['mesh', 500_000],
];
const ERLANG_SOURCE = fileURLToPath(new URL('scenarios/benchmarks/erlang/workloads.erl', PACKAGE_ROOT));

const milliseconds = (runs: readonly Figures[]): number[] => runs.map((run) => 1000 * run.seconds);
const peakOf = (runs: readonly Figures[]): string => Math.max(...runs.map((run) => run.megabytes)).toFixed(0);

/** `folder` holds the compiled Erlang. The two run in turn, so that a noisy minute hits both. */
async function compare(folder: string, scale: number, repeats: number): Promise<void> {
  const rows: string[][] = [];
  const ratios: number[] = [];
  for (const [workload, fullSize] of SIZES) {
    const size = Math.ceil(fullSize * scale);
    const erlangArgs = ['+S', '1', '-noshell', '-run', 'workloads', 'main', workload, String(size)];
    const [ours, theirs]: Figures[][] = [[], []];
    for (let repeat = 0; repeat < repeats; repeat++) {
      ours.push(await inFreshProcess(import.meta.url, workload, size));
      theirs.push(await figuresOf('erl', erlangArgs, folder));
    }
    const ratio = median(milliseconds(theirs)) / median(milliseconds(ours));
    ratios.push(ratio);
    const times = [ours, theirs].map((runs) => spread(milliseconds(runs), 0));
    rows.push([
      workload,
      size.toLocaleString('en'),
      ...times,
      ratio.toFixed(2),
      peakOf(ours),
      peakOf(theirs),
    ]);
  }
  printTable(
    [
      'Workload',
      'Size',
      'sac-ma, ms',
      'Erlang, ms',
      "Our speed over Erlang's",
      'Our peak, MB',
      "Erlang's, MB",
    ],
    rows,
  );
  console.log(`\nGeometric mean: ${Math.exp(mean(ratios.map(Math.log))).toFixed(2)}`);
}

const one = freshProcessArgs();
if (one) {
  const seconds = await timeMessages(one[0] as MessageWorkload, Number(one[1]));
  console.log(JSON.stringify({ seconds, megabytes: peakMegabytes() } satisfies Figures));
} else {
  const { values } = parseArgs({
    options: { scale: { type: 'string', default: '1' }, repeats: { type: 'string', default: '5' } },
  });
  const [scale, repeats] = [Number(values.scale), Number(values.repeats)];
  if (!(scale > 0 && repeats >= 1)) throw new InputError('--scale must be above 0, and --repeats at least 1');
  const folder = mkdtempSync(join(tmpdir(), 'sac-ma-erlang-'));
  try {
    execFileSync('erlc', ['-o', folder, ERLANG_SOURCE], { stdio: 'inherit' });
    await compare(folder, scale, repeats);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
