// Eight agents under lns-ma's default protocol against one agent, at equal evaluations.
import { solve } from 'sac-ma';
import { gapOf, verified, type Case } from './families.js';
import { mean, printTable } from './measure.js';

const EVALUATIONS = 200_000;
const REQUESTS = { fewest: 50, most: 200 };

/** NaN if it leaves a request out. */
async function gapWith(agents: number, each: Case, seed: number): Promise<number> {
  const options = { algorithm: 'lns-ma', agents, seed, evaluations: EVALUATIONS } as const;
  const { valid, profit } = verified(each, (await solve(each.instance, options)).solution);
  return valid ? gapOf(profit, each.known) : NaN;
}

export async function compareWithOneChain(
  families: ReadonlyMap<string, readonly Case[]>,
  seeds: readonly number[],
): Promise<void> {
  const pairs: { family: string; chain: number; society: number }[] = [];
  for (const [family, cases] of families) {
    for (const each of cases) {
      const { length } = each.instance.requests;
      if (length < REQUESTS.fewest || length > REQUESTS.most) continue;
      for (const seed of seeds) {
        const [chain, society] = [await gapWith(1, each, seed), await gapWith(8, each, seed)];
        console.error(each.name, chain.toFixed(3), society.toFixed(3));
        pairs.push({ family, chain, society });
      }
    }
  }
  const rowOf = (name: string, runs: typeof pairs): (string | number)[] => {
    const both = runs.filter(({ chain, society }) => !Number.isNaN(chain + society));
    const [chain, society] = [mean(both.map((run) => run.chain)), mean(both.map((run) => run.society))];
    const short = (side: 'chain' | 'society'): number => runs.filter((run) => Number.isNaN(run[side])).length;
    const gaps = [`${chain.toFixed(2)}%`, `${society.toFixed(2)}%`, (society / chain).toFixed(2)];
    return [name, runs.length, ...gaps, `${short('chain')}, ${short('society')}`];
  };
  const names = [...new Set(pairs.map(({ family }) => family))];
  printTable(
    ['Family', 'Pairs', 'One chain', 'Eight agents', 'Ratio', 'Runs short of requests'],
    [
      ...names.map((name) =>
        rowOf(
          name,
          pairs.filter(({ family }) => family === name),
        ),
      ),
      rowOf('All', pairs),
    ],
  );
}
