// What a second thread gains in the paper's run (40 requests, 100 agents), and costs where 100 agents only exchange requests.
//   node dist/scenarios/benchmarks/threads.js [REPEATS] [paper] [mesh]
import { generate, solve, type SolveOptions } from 'sac-ma';
import { freshProcessArgs, inFreshProcess, peakMegabytes, printTable, spread } from './measure.js';
import { timeMesh } from './message-workloads.js';

const MESH_REQUESTS = 500_000;

interface Figures {
  seconds: number;
  /** Candidates, or requests. */
  work: number;
  megabytes: number;
}

type Row<Trial> = [title: string, figure: (trial: Trial) => number, digits?: number];

function printTrials<Trial>(title: string, trials: readonly Trial[], rows: readonly Row<Trial>[]): void {
  printTable(
    [title, 'Median (range)'],
    rows.map(([name, figure, digits = 2]) => [name, spread(trials.map(figure), digits)]),
  );
}

async function comparePaper(repeats: number): Promise<void> {
  const run = (threads: number, seed: number, clock = 'lockstep'): Promise<Figures> =>
    inFreshProcess(import.meta.url, 'paper', threads, seed, clock);
  const trials: { one: Figures; two: Figures; free: Figures; pair: Figures[] }[] = [];
  for (let seed = 1; seed <= repeats; seed++) {
    // Two unrelated runs at once show what the machine's second core is worth at best.
    trials.push({
      one: await run(1, seed),
      two: await run(2, seed),
      free: await run(2, seed, 'free-running'),
      pair: await Promise.all([run(1, seed), run(1, seed)]),
    });
  }
  printTrials("The paper's run", trials, [
    ['One thread, s', ({ one }) => one.seconds],
    ['Two threads, s', ({ two }) => two.seconds],
    ['Speed-up', ({ one, two }) => one.seconds / two.seconds],
    [
      'Speed-up without the barrier, by evaluations a second',
      ({ one, free }) => free.work / free.seconds / (one.work / one.seconds),
    ],
    [
      'Speed-up of two unrelated processes',
      ({ one, pair }) => one.seconds / pair[0].seconds + one.seconds / pair[1].seconds,
    ],
    ['Peak memory on two threads, MB', ({ two }) => two.megabytes, 0],
  ]);
}

async function compareMesh(repeats: number): Promise<void> {
  const run = (threads: number): Promise<Figures> => inFreshProcess(import.meta.url, 'mesh', threads);
  const trials: { one: Figures; two: Figures }[] = [];
  while (trials.length < repeats) trials.push({ one: await run(1), two: await run(2) });
  printTrials(`A mesh of ${MESH_REQUESTS.toLocaleString('en')} requests`, trials, [
    ['One thread, s', ({ one }) => one.seconds],
    ['Two threads, s', ({ two }) => two.seconds],
    ['Times slower on two', ({ one, two }) => two.seconds / one.seconds],
    ['Peak memory on two threads, MB', ({ two }) => two.megabytes, 0],
  ]);
}

async function measure([part, ...settings]: readonly string[]): Promise<Omit<Figures, 'megabytes'>> {
  const [threads, seed] = settings.map(Number);
  if (part === 'mesh') return { seconds: await timeMesh(MESH_REQUESTS, threads), work: MESH_REQUESTS };
  const clock = settings[2] as SolveOptions['clock'];
  const { seconds, solution } = await solve(generate({ requests: 40, seed }), { threads, seed, clock });
  return { seconds, work: solution.run.evaluations };
}

const args = freshProcessArgs();
if (args) {
  console.log(JSON.stringify({ ...(await measure(args)), megabytes: peakMegabytes() } satisfies Figures));
} else {
  const words = process.argv.slice(2);
  const repeats = words.map(Number).find(Number.isInteger) ?? 5;
  const isWanted = (part: string): boolean => words.includes(part) || words.every((word) => Number(word) > 0);
  if (isWanted('paper')) await comparePaper(repeats);
  if (isWanted('mesh')) await compareMesh(repeats);
}
