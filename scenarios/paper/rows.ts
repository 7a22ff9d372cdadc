import type { ExperimentPlan, PlannedInstance } from '../green-sarp/experiment.js';
import { generate } from '../green-sarp/generate.js';
import { exact } from '../green-sarp/solve/exact.js';

/** What the paper prints for one algorithm on one row. */
export interface Printed {
  readonly best: number;
  readonly mean: number;
  readonly cpuMinutes: number;
}

export interface Row {
  /** Ours. The paper's names are not unique, and its instances are not ours. */
  readonly name: string;
  readonly requests: number;
  readonly vehicles: number;
  /** Rows that share an instance in the paper share one here. */
  readonly seed: number;
  readonly printed: { readonly 'sac-ma': Printed; readonly 'sa-cm': Printed };
}

// Table 2 of the paper: the number of the instance, requests, vehicles; best and mean of SAC-MA, then of SA-CM; CPU minutes of each.
const TABLE_2 = [
  [1, 10, 1, 65.742, 65.279, 64.8, 61.2, 1.73, 8.21],
  [1, 10, 2, 102.41, 102.09, 98.7, 94.4, 4.46, 16.08],
  [2, 10, 1, 54.972, 53.605, 54, 50.9, 1.74, 8.29],
  [2, 10, 2, 64.043, 63.648, 62.1, 58.1, 4.48, 16.35],
  [3, 12, 2, 149.992, 148.422, 145, 142, 5.73, 19.92],
  [1, 20, 4, 523.238, 453.204, 490.07, 406.3, 11.23, 40.79],
  [2, 20, 4, 584.415, 500.328, 545.35, 472.3, 11.96, 42.58],
  [4, 25, 5, 750.295, 652.113, 668.33, 572.8, 13.34, 47.32],
  [5, 25, 5, 605.91, 544.503, 577.12, 540.4, 13.46, 47.48],
  [8, 30, 6, 679.382, 660.314, 653.75, 623.8, 14.92, 51.86],
  [9, 30, 5, 696.929, 650.985, 651.87, 604.2, 14.66, 50.92],
  [11, 35, 5, 765.68, 658.534, 670.56, 635.4, 15.33, 52.69],
  [12, 35, 6, 624.543, 587.32, 615.85, 574.3, 14.71, 51.15],
  [14, 40, 7, 798.553, 764.772, 710.52, 699.9, 15.85, 54.21],
  [15, 40, 6, 790.632, 752.48, 742.56, 704.1, 15.49, 53.46],
];

export const ROWS: readonly Row[] = TABLE_2.map(
  ([number, requests, vehicles, best, mean, baseBest, baseMean, cpuMinutes, baseCpu]) => ({
    name: `r${requests}-v${vehicles}-${number}`,
    requests,
    vehicles,
    seed: 100 * requests + number,
    printed: {
      'sac-ma': { best, mean, cpuMinutes },
      'sa-cm': { best: baseBest, mean: baseMean, cpuMinutes: baseCpu },
    },
  }),
);

/** The rows up to this size are measured against their proven optimum. */
export const MOST_PROVEN_REQUESTS = 12;
/** With the paper's consumption of 0.2, ranges of 300 and of 50. */
export const TANKS = { paper: 60, short: 10 };

const made = new Map<string, PlannedInstance>();

/** A seeded instance of the row's shape. */
export function instanceOf({ name, requests, vehicles, seed }: Row, tank: number): PlannedInstance {
  const key = `${name} ${tank}`;
  if (!made.has(key)) {
    const instance = generate({ name, requests, vehicles, seed, tank });
    made.set(key, {
      instance,
      known: requests <= MOST_PROVEN_REQUESTS ? exact(instance).solution.profit : undefined,
    });
  }
  return made.get(key) as PlannedInstance;
}

/** Keeps the seeds of further instances apart from those of the rows. */
const SEEDS_A_DRAW = 10_000;

/**
 * For studies that pair by instance, where a new instance is a new pair and a new seed is not. For every two seeds it
 * has one instance of each row with several vehicles, run once. No two of those rows share an instance.
 */
export function sampleOf(seeds: number, tank: number): Pick<ExperimentPlan, 'instances' | 'seeds'> {
  const rows = ROWS.filter(({ vehicles }) => vehicles > 1);
  const drawn = (row: Row, draw: number): Row =>
    draw === 0 ? row : { ...row, name: `${row.name}-draw${draw + 1}`, seed: row.seed + draw * SEEDS_A_DRAW };
  const draws = Array.from({ length: Math.ceil(seeds / 2) }, (_, draw) => draw);
  return {
    instances: draws.flatMap((draw) => rows.map((row) => instanceOf(drawn(row, draw), tank))),
    seeds: 1,
  };
}
