// lns-ma against published values, and beside VROOM. Every answer goes through the checker.
//   npm run benchmark -- FOLDER [--family NAME]... [--only PATTERN] [--seeds 1,2,3] [--vroom BINARY]
import { parseArgs } from 'node:util';
import { solve, type Progress } from 'sac-ma';
import { compareWithOneChain } from './beside-one-chain.js';
import { compareWithVroom } from './beside-vroom.js';
import { casesOf, FAMILIES, gapOf, verified, type Case, type Family } from './families.js';
import { mean, peakMegabytes, printTable } from './measure.js';

const OTHER_PARTS = ['vroom', 'chain', 'evaluation'];
/** A file of nominally 600 tasks has a few more. */
const MOST_TASKS_BESIDE_VROOM = 700;
/** The families in which a society is set beside one chain. */
const WITH_CHAIN = ['darp-ab', 'darp-R', 'pdptw-large', 'roads-100', 'roads-large'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    family: { type: 'string', multiple: true, default: [...Object.keys(FAMILIES), ...OTHER_PARTS] },
    only: { type: 'string', default: '' },
    seeds: { type: 'string', default: '1,2,3' },
    vroom: { type: 'string' },
  },
});
const [data = '.'] = positionals;
const seeds = values.seeds.split(',').map(Number);
const only = new RegExp(values.only);

interface Run {
  readonly gap: number;
  readonly matched: boolean;
  readonly missing: number;
  readonly seconds: number;
  /** When it first had a feasible answer. */
  readonly feasibleAfter: number;
}

/** Stopping at the published value saves time, and can only understate the result. */
async function run(
  each: Case,
  timeLimit: number,
  seed: number,
  { rounding, beatable }: Family,
): Promise<Run> {
  const stop = new AbortController();
  const began = performance.now();
  let feasibleAfter = Infinity;
  const onProgress = ({ profit, missing }: Progress): void => {
    if (missing > 0) return;
    feasibleAfter = Math.min(feasibleAfter, (performance.now() - began) / 1000);
    if (!beatable && profit >= each.known - rounding) stop.abort();
  };
  const { solution, seconds } = await solve(each.instance, {
    algorithm: 'lns-ma',
    timeLimit,
    seed,
    threads: 2,
    onProgress,
    signal: stop.signal,
  });
  const { profit, valid, unserved } = verified(each, solution);
  if (valid && profit > each.known + rounding && !beatable)
    console.error(
      `${each.name} beats its known value: ${JSON.stringify(solution.routes.map(({ nodes }) => nodes))}`,
    );
  const matched = valid && profit >= each.known - rounding;
  return {
    gap: gapOf(profit, each.known),
    matched,
    missing: valid ? 0 : unserved.length,
    seconds,
    feasibleAfter,
  };
}

async function measureFamily(name: string, family: Family): Promise<(string | number)[] | undefined> {
  const runs: Run[][] = [];
  for (const each of await casesOf(data, family, only)) {
    const own: Run[] = [];
    for (const seed of seeds) own.push(await run(each, family.seconds, seed, family));
    console.error(
      each.name,
      own.map(({ gap, missing }) => (missing > 0 ? `${missing} unserved` : `${gap.toFixed(3)}%`)).join(', '),
    );
    runs.push(own);
  }
  const all = runs.flat();
  if (all.length === 0) return undefined;
  // A run that leaves requests out drives less, so it has no gap.
  const complete = runs
    .map((own) => own.filter(({ missing }) => missing === 0))
    .filter((own) => own.length > 0);
  const gaps = complete.map((own) => mean(own.map(({ gap }) => gap)));
  return [
    name,
    runs.length,
    family.seconds,
    `${mean(gaps).toFixed(3)}%`,
    `${Math.max(...gaps).toFixed(3)}%`,
    `${all.filter(({ matched }) => matched).length} of ${all.length}`,
    all.filter(({ missing }) => missing > 0).length,
    Math.max(...all.map(({ feasibleAfter }) => feasibleAfter)).toFixed(1),
    Math.max(...all.map(({ seconds }) => seconds)).toFixed(1),
    peakMegabytes().toFixed(0),
  ];
}

const table: (string | number)[][] = [];
for (const name of values.family.filter((each) => !OTHER_PARTS.includes(each))) {
  const family = FAMILIES[name];
  if (!family)
    throw new Error(
      `unknown family ${name}; there are ${[...Object.keys(FAMILIES), ...OTHER_PARTS].join(', ')}`,
    );
  const row = await measureFamily(name, family);
  if (row) table.push(row);
  else console.error(`${name}: no instances in ${data}`);
}
printTable(
  [
    'Family',
    'Files',
    'Limit, s',
    'Mean gap',
    'Worst file',
    'Runs at or beyond the known value',
    'Runs short of requests',
    'Feasible within, s',
    'Longest run, s',
    'Peak MB so far',
  ],
  table,
);
if (values.vroom !== undefined && values.family.includes('vroom')) {
  for (const name of ['pdptw-100', 'pdptw-large']) {
    const cases = await casesOf(data, FAMILIES[name] as Family, only);
    const beside = cases.filter(({ instance }) => 2 * instance.requests.length < MOST_TASKS_BESIDE_VROOM);
    console.log();
    if (beside.length > 0) await compareWithVroom(values.vroom, beside, seeds);
  }
}
if (values.family.includes('chain')) {
  const families = new Map<string, Case[]>();
  for (const name of WITH_CHAIN) families.set(name, await casesOf(data, FAMILIES[name] as Family, only));
  console.log();
  await compareWithOneChain(families, seeds);
}
if (values.family.includes('evaluation')) {
  console.log();
  await import('./evaluation.js');
}
