// What a candidate of the paper's search costs on long routes that refuel, beside one on 40 generated requests.
//   node dist/scenarios/benchmarks/long-routes.js FILE [REQUESTS VEHICLES]
// With REQUESTS, that many of the file's requests are taken at even steps, which keeps its share of parcels.
import { createInstance, generate, readInstance, solve, type Instance } from 'sac-ma';
import { freshProcessArgs, inFreshProcess, peakMegabytes, printTable, spread } from './measure.js';

const REPEATS = 5;
/** Each agent makes the paper's 90,000 candidates. */
const AGENTS = 10;
const EVALUATIONS = AGENTS * 90_000;

interface Cost {
  microseconds: number;
  stops: number;
  refuels: number;
  megabytes: number;
}

async function instanceOf([file, requests, vehicles]: readonly (string | undefined)[]): Promise<Instance> {
  if (file === undefined) return generate({ requests: 40 });
  const whole = await readInstance(file);
  if (requests === undefined) return whole;
  const step = whole.requests.length / Number(requests);
  return createInstance({
    ...whole,
    fleet: { ...whole.fleet, vehicles: Number(vehicles) },
    requests: Array.from(
      { length: Number(requests) },
      (_, index) => whole.requests[Math.floor(index * step)],
    ),
  });
}

/** By CPU time, after a short run that warms the code up. */
async function measure(instance: Instance, seed: number): Promise<Cost> {
  const options = { algorithm: 'sac-ma', agents: AGENTS, threads: 1, seed } as const;
  await solve(instance, { ...options, evaluations: EVALUATIONS / 10 });
  const before = process.cpuUsage();
  const { routes } = (await solve(instance, { ...options, evaluations: EVALUATIONS })).solution;
  const { user, system } = process.cpuUsage(before);
  const nodes = routes.flatMap((route) => route.nodes);
  return {
    microseconds: (user + system) / EVALUATIONS,
    stops: nodes.filter((node) => node > 0).length / routes.length,
    refuels: nodes.filter((node) => node < 0).length / routes.length,
    megabytes: peakMegabytes(),
  };
}

async function compare(args: readonly string[]): Promise<void> {
  const short: Cost[] = [];
  const long: Cost[] = [];
  for (let seed = 1; seed <= REPEATS; seed++) {
    short.push(await inFreshProcess<Cost>(import.meta.url, seed));
    long.push(await inFreshProcess<Cost>(import.meta.url, seed, ...args));
  }
  const row = (title: string, figure: keyof Cost, digits: number): string[] => [
    title,
    ...[short, long].map((costs) =>
      spread(
        costs.map((cost) => cost[figure]),
        digits,
      ),
    ),
  ];
  const ratios = long.map(({ microseconds }, index) => microseconds / short[index].microseconds);
  printTable(
    ['Median (range)', '40 generated requests', args.join(' ')],
    [
      row('Stops in a route', 'stops', 0),
      row('Refuels in a route', 'refuels', 1),
      row('A candidate, µs', 'microseconds', 2),
      ['Ratio', '1', spread(ratios, 2)],
      row('Peak memory, MB', 'megabytes', 0),
    ],
  );
}

const fresh = freshProcessArgs();
const args = process.argv.slice(2);
if (fresh) {
  console.log(JSON.stringify(await measure(await instanceOf(fresh.slice(1)), Number(fresh[0]))));
} else if (args.length === 1 || args.length === 3) {
  await compare(args);
} else {
  console.error('usage: long-routes.js FILE [REQUESTS VEHICLES]');
  process.exitCode = 2;
}
