// What a second thread gains: 40 requests, 100 agents, the paper's settings.
//   node dist/scenarios/benchmarks/threads.js [REPEATS]
import { generate, solve, type SolveOptions } from 'sac-ma';
import { freshProcessArgs, inFreshProcess, peakMegabytes, printTable, spread } from './measure.js';

interface Figures {
  seconds: number;
  evaluations: number;
  megabytes: number;
}

async function compare(repeats: number): Promise<void> {
  const run = (threads: number, seed: number, clock = 'lockstep'): Promise<Figures> =>
    inFreshProcess(import.meta.url, threads, seed, clock);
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
  printTable(
    ['Figure', 'Median (range)'],
    [
      [
        'One thread, s',
        spread(
          trials.map(({ one }) => one.seconds),
          2,
        ),
      ],
      [
        'Two threads, s',
        spread(
          trials.map(({ two }) => two.seconds),
          2,
        ),
      ],
      [
        'Speed-up',
        spread(
          trials.map(({ one, two }) => one.seconds / two.seconds),
          2,
        ),
      ],
      [
        'Speed-up without the barrier, by evaluations a second',
        spread(
          trials.map(({ one, free }) => free.evaluations / free.seconds / (one.evaluations / one.seconds)),
          2,
        ),
      ],
      [
        'Speed-up of two unrelated processes',
        spread(
          trials.map(({ one, pair }) => one.seconds / pair[0].seconds + one.seconds / pair[1].seconds),
          2,
        ),
      ],
      [
        'Peak memory on two threads, MB',
        spread(
          trials.map(({ two }) => two.megabytes),
          0,
        ),
      ],
    ],
  );
}

const args = freshProcessArgs();
if (args) {
  const [threads, seed] = args.map(Number);
  const clock = args[2] as SolveOptions['clock'];
  const { seconds, solution } = await solve(generate({ requests: 40, seed }), { threads, seed, clock });
  console.log(
    JSON.stringify({
      seconds,
      evaluations: solution.run.evaluations,
      megabytes: peakMegabytes(),
    } satisfies Figures),
  );
} else {
  await compare(Number(process.argv.at(2) ?? 5));
}
