// How the time to read a trip log grows with its rows, and a matrix with its entries.
//   node dist/scenarios/benchmarks/reading.js
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readInstance, type ReadInstanceOptions } from 'sac-ma';
import { Random } from '../../platform/support/random.js';
import { peakMegabytes, printTable, spread } from './measure.js';

const REPEATS = 5;
const HEADER =
  'VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude,fare_amount';

const folder = mkdtempSync(join(tmpdir(), 'sac-ma-reading-'));
const random = new Random(1);

function saved(name: string, lines: readonly string[]): string {
  writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  return join(folder, name);
}

/** One row in fifty has no GPS fix. */
function logOf(rows: number): string {
  const time = (second: number): string =>
    new Date(Date.UTC(2015, 0, 1, 0, 0, second)).toISOString().slice(0, 19);
  const place = (): string =>
    [random.between(-74.02, -73.9), random.between(40.7, 40.8)].map((each) => each.toFixed(6)).join();
  const trip = (row: number): string =>
    [1, time(row), time(row + 600), 1, row % 50 === 49 ? '0,0' : place(), place(), 12.5].join();
  return saved(`log-${rows}.csv`, [HEADER, ...Array.from({ length: rows }, (_, row) => trip(row))]);
}

function matrixOf(requests: number): string {
  const all = Array.from({ length: 2 * requests + 1 }, (_, index) => index);
  return saved(
    `matrix-${requests}.csv`,
    all.map((from) => all.map((to) => (to === from ? 0 : random.between(8, 15).toFixed(2))).join()),
  );
}

async function millisecondsOf(file: string, options: ReadInstanceOptions): Promise<number> {
  const began = performance.now();
  await readInstance(file, { ...options, onNotice: () => undefined });
  return performance.now() - began;
}

async function compare(what: string, ...sizes: [string, ReadInstanceOptions][]): Promise<string[]> {
  const [small, large]: number[][] = [[], []];
  await millisecondsOf(...sizes[0]);
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    small.push(await millisecondsOf(...sizes[0]));
    large.push(await millisecondsOf(...sizes[1]));
  }
  const ratios = large.map((time, repeat) => time / small[repeat]);
  return [what, spread(small, 0), spread(large, 0), spread(ratios, 1), peakMegabytes().toFixed(0)];
}

try {
  const [short, long] = [logOf(5000), logOf(50_000)];
  printTable(
    ['Read', 'Small, ms', 'Ten times as large, ms', 'Ratio', 'Peak MB so far'],
    [
      await compare(
        '5,000 and 50,000 rows, of which a fifth is kept',
        [short, { first: 1000 }],
        [long, { first: 10_000 }],
      ),
      await compare(
        'A CSV matrix of 633 and 1,999 locations',
        [short, { first: 316, matrix: matrixOf(316) }],
        [short, { first: 999, matrix: matrixOf(999) }],
      ),
    ],
  );
} finally {
  rmSync(folder, { recursive: true });
}
