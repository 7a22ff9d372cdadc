// How far the paper's search, with the paper's settings, ends from proven optima.
//   node dist/scenarios/benchmarks/paper-gap.js [FOLDER]
import { exact, generate, solve, type GenerateOptions } from 'sac-ma';
import { casesOf, FAMILIES, gapOf, type Case, type Family } from './families.js';
import { mean, printTable } from './measure.js';

type Proven = Pick<Case, 'instance' | 'known'>;

/** Requests, vehicles and tank: the shapes of the solved instances. */
const SHAPES = [
  [5, 2, 12],
  [6, 1, 10],
  [6, 2, 10],
  [7, 2, 8],
  [8, 2, 12],
  [8, 3, 6],
  [10, 1, 60],
  [10, 2, 10],
  [12, 2, 10],
];

/** The instances on which a profit can be made, with their optima. */
function proven(options: readonly GenerateOptions[]): Proven[] {
  return options
    .map((each) => generate(each))
    .map((instance) => ({ instance, known: exact(instance).solution.profit }))
    .filter(({ known }) => known > 0);
}

async function measure(
  name: string,
  cases: readonly Proven[],
  seeds: readonly number[],
): Promise<(string | number)[]> {
  const gaps: number[] = [];
  for (const { instance, known } of cases) {
    for (const seed of seeds) gaps.push(gapOf((await solve(instance, { seed })).solution.profit, known));
  }
  const optimal = gaps.filter((gap) => gap < 1e-4).length;
  return [
    name,
    gaps.length,
    `${mean(gaps).toFixed(2)}%`,
    `${Math.max(...gaps).toFixed(2)}%`,
    optimal,
    gaps.filter((gap) => gap < -1e-4).length,
  ];
}

const solved = await casesOf(process.argv.at(2) ?? 'test/fixtures', FAMILIES.solved as Family, /./);
const generated = proven(
  [1000, 2000, 3000].flatMap((offset) =>
    SHAPES.map(([requests, vehicles, tank], index) => ({ requests, vehicles, tank, seed: offset + index })),
  ),
);
const scarce = proven(
  Array.from({ length: 60 }, (_, index) => ({
    requests: 3 + (index % 4),
    vehicles: 1 + (index % 3),
    stations: 1,
    tank: 5,
    seed: 5000 + index,
  })),
);
printTable(
  ['Instances', 'Runs', 'Mean gap', 'Worst gap', 'Optimal', 'Above the optimum'],
  [
    await measure('solved, three seeds', solved, [1, 2, 3]),
    await measure('generated, one seed', generated, [1]),
    await measure('scarce fuel, one seed', scarce, [1]),
  ],
);
