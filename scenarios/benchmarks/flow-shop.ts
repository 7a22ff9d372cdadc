// The default flow shop search against the upper bounds of Taillard's files, on two threads.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { loadProblem } from 'sac-ma';
import { InputError } from '../../platform/index.js';
import { fileProblem } from '../../platform/files/file-facts.js';
import type { FlowShop } from '../flow-shop/instance.js';
import { mean, printTable } from './measure.js';

const problem = await loadProblem<FlowShop>('flow-shop');
const THREADS = 2;

interface Flags {
  readonly seconds: number;
  readonly seeds: readonly number[];
  readonly only: string;
}

interface Case {
  readonly name: string;
  readonly shop: FlowShop;
  readonly known: number;
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => /\.(fsp|txt)$/.test(name));
  } catch (error) {
    throw new InputError(`${folder}: cannot be read: ${fileProblem(error)}`);
  }
}

/** The smallest first. */
async function casesIn(folder: string, only: RegExp): Promise<Case[]> {
  const cases: Case[] = [];
  for (const name of filesIn(folder).filter((each) => only.test(each))) {
    const file = join(folder, name);
    const shop = await problem.read(file);
    if (shop.upperBound === undefined) throw new InputError(`${file}: its header gives no upper bound`);
    cases.push({ name, shop, known: shop.upperBound });
  }
  if (cases.length === 0) throw new InputError(`${folder}: no .fsp or .txt file matches ${String(only)}`);
  return cases.sort(
    ({ shop: a }, { shop: b }) => a.times[0].length - b.times[0].length || a.times.length - b.times.length,
  );
}

/** In percent above the upper bound. */
async function gapOf({ name, shop, known }: Case, seed: number, seconds: number): Promise<number> {
  const { judgement, solution } = await problem.solve(shop, { threads: THREADS, timeLimit: seconds, seed });
  const { value, violations } = judgement;
  if (violations.length > 0) throw new Error(`${name}: ${violations[0]}`);
  console.error(
    `${name}, seed ${seed}: ${value} against ${known}, in ${solution.run.evaluations} evaluations`,
  );
  return (100 * (value - known)) / known;
}

async function measure(folder: string, { seconds, seeds, only }: Flags): Promise<void> {
  const bySize = new Map<string, number[][]>();
  for (const each of await casesIn(folder, new RegExp(only))) {
    const gaps: number[] = [];
    for (const seed of seeds) gaps.push(await gapOf(each, seed, seconds));
    const size = `${each.shop.times[0].length} × ${each.shop.times.length}`;
    bySize.set(size, [...(bySize.get(size) ?? []), gaps]);
  }
  const row = ([size, files]: [string, number[][]]): (string | number)[] => [
    size,
    files.length,
    `${mean(files.flat()).toFixed(2)}%`,
    `${Math.max(...files.map(mean)).toFixed(2)}%`,
    `${files.flat().filter((gap) => gap <= 0).length} of ${files.flat().length}`,
  ];
  printTable(
    ['Jobs × machines', 'Files', 'Mean gap', 'Worst file', 'Runs that match or beat it'],
    [...[...bySize].map(row), row(['All', [...bySize.values()].flat()])],
  );
}

const program = new Command()
  .argument('<folder>', "holds Taillard's files, one instance each")
  .option('--seconds <seconds>', 'for each run', positive, 10)
  .option('--seeds <list>', 'such as 1,2,3', (text) => text.split(',').map(positive), [1])
  .option('--only <pattern>', 'of the names of the files', '')
  .action(measure);
await program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof InputError)) throw error;
  program.error(error.message);
});
