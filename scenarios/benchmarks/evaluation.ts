// The speed of the paper's search beside the plain checker, and how both searches grow.
//   node dist/scenarios/benchmarks/evaluation.js
import { judge } from '../green-sarp/checker/checker.js';
import { Annealing } from '../../agents/index.js';
import { CrossingNeighbourhood } from '../green-sarp/search/paper/crossing-neighbourhood.js';
import { modelOf } from '../green-sarp/search/routing/model.js';
import { Random } from '../../platform/index.js';
import { generate, solve, type Algorithm, type Instance, type Solution } from 'sac-ma';
import { freshProcessArgs, inFreshProcess, peakMegabytes, printTable, spread } from './measure.js';

const PAPER = { initialTemperature: 12, finalTemperature: 0.001, cooling: 0.9, iterations: 1000 };
const ODDS = { permutation: 1, swap: 1, reverse: 1, insertion: 1, crossover: 1 };
const REPEATS = 7;
/** The checker is too slow to get every candidate of a chain. */
const CHECKED_ONE_IN = 10;

/** Writes down the routes that some of its candidates change, which is all that the checker has to look at. */
class Recording extends CrossingNeighbourhood {
  readonly candidatesSeen: Solution[] = [];
  private proposed = 0;

  override proposeUnlessBelow(): number {
    const delta = super.proposeUnlessBelow(-Infinity);
    if (this.proposed++ % CHECKED_ONE_IN === 0) {
      const changed = this.candidates.slice(0, this.touched.length);
      this.candidatesSeen.push({
        routes: changed.map((vehicle) => ({ nodes: vehicle.write(this.model).route })),
      });
    }
    return delta;
  }
}

function chain<Kind extends CrossingNeighbourhood>(
  instance: Instance,
  Neighbours: new (...args: ConstructorParameters<typeof CrossingNeighbourhood>) => Kind,
  seed: number,
): { neighbours: Kind; perSecond: number } {
  const random = new Random(seed);
  const neighbours = new Neighbours(
    modelOf(instance),
    random.shuffled(instance.requests.map((_, index) => index + 1)),
    random,
    ODDS,
  );
  const search = new Annealing(neighbours, PAPER, random);
  const began = performance.now();
  while (search.progress < 1) search.step();
  return { neighbours, perSecond: (1000 * search.evaluations) / (performance.now() - began) };
}

function compareWithChecker(): void {
  const instance = generate({ requests: 40 });
  const seeds = Array.from({ length: REPEATS }, (_, index) => index + 1);
  // Two chains to warm up, and all the timed ones before a subclass makes the calls polymorphic.
  const search = [0, 0, ...seeds]
    .map((seed) => chain(instance, CrossingNeighbourhood, seed).perSecond)
    .slice(2);
  const checker = seeds.map((seed) => {
    const { candidatesSeen } = chain(instance, Recording, seed).neighbours;
    const began = performance.now();
    for (const candidate of candidatesSeen) judge(instance, candidate);
    return (1000 * candidatesSeen.length) / (performance.now() - began);
  });
  printTable(
    ['At 40 requests, on one core', 'Median (range)'],
    [
      ['Candidates a second: draw, correct, activate and price', spread(search, 0)],
      ['The checker on the same changed routes', spread(checker, 0)],
      [
        'Times faster',
        spread(
          search.map((rate, index) => rate / checker[index]),
          0,
        ),
      ],
    ],
  );
}

interface Growth {
  startSeconds: number;
  microseconds: number;
  megabytes: number;
}

/** A run of one evaluation gives the cost of starting; a longer one, less that, the cost of a candidate. */
async function measureGrowth(algorithm: Algorithm, requests: number): Promise<Growth> {
  const instance = generate({ requests });
  // For sac-ma, a third of its usual run, with levels of the usual length.
  const budget =
    algorithm === 'sac-ma' ? { evaluations: 3_000_000, iterations: 1000 } : { evaluations: 100_000 };
  const { evaluations } = budget;
  const start = await solve(instance, { algorithm, threads: 1, evaluations: 1 });
  const whole = await solve(instance, { algorithm, threads: 1, ...budget });
  return {
    startSeconds: start.seconds,
    microseconds: (1e6 * (whole.seconds - start.seconds)) / evaluations,
    megabytes: peakMegabytes(),
  };
}

const args = freshProcessArgs();
if (args) {
  console.log(JSON.stringify(await measureGrowth(args[0] as Algorithm, Number(args[1]))));
} else {
  compareWithChecker();
  const rows: string[][] = [];
  for (const algorithm of ['sac-ma', 'lns-ma']) {
    for (const requests of [40, 400, 4000]) {
      const { startSeconds, microseconds, megabytes } = await inFreshProcess<Growth>(
        import.meta.url,
        algorithm,
        requests,
      );
      rows.push([
        algorithm,
        requests.toLocaleString('en'),
        startSeconds.toFixed(2),
        microseconds.toFixed(1),
        megabytes.toFixed(0),
      ]);
    }
  }
  console.log();
  printTable(['Algorithm', 'Requests', 'Start and finish, s', 'A candidate, µs', 'Peak memory, MB'], rows);
}
