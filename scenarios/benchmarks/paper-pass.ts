// One `sac-ma` run on each of the paper's 15 rows, one after another, with the paper's settings on all cores.
//   node dist/scenarios/benchmarks/paper-pass.js [PASSES]
import { generate, solve } from 'sac-ma';
import { ROWS, TANKS } from '../paper/rows.js';
import { printTable, spread } from './measure.js';

const passes: { seconds: number; evaluations: number }[] = [];
for (let pass = 1; pass <= Number(process.argv.at(2) ?? 3); pass++) {
  const began = performance.now();
  let evaluations = 0;
  for (const { requests, vehicles, seed } of ROWS) {
    const { solution } = await solve(generate({ requests, vehicles, seed, tank: TANKS.paper }), {
      seed: pass,
    });
    evaluations += solution.run.evaluations;
  }
  passes.push({ seconds: (performance.now() - began) / 1000, evaluations });
}
printTable(
  ['Seconds', 'Evaluations'],
  [
    [
      spread(
        passes.map(({ seconds }) => seconds),
        1,
      ),
      spread(
        passes.map(({ evaluations }) => evaluations),
        0,
      ),
    ],
  ],
);
