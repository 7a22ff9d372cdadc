// The ablation that the paper lacks: crossover, cooperation and the shared stop, each on and off; and the two
// readings of its "nearest station".
import type { Observation } from '../lab/experiment/analysis.js';
import { pairedTest, withHolm, type PairedTest } from '../lab/experiment/comparisons.js';
import { shiftColumns } from '../lab/experiment/output/tables.js';
import { tooFewPairsNote } from '../lab/statistics/reach.js';
import { mean } from '../lab/statistics/summary.js';
import { tableOf, type Table } from '../lab/report/table.js';
import { againstControl } from './against-control.js';
import { sampleOf, TANKS } from './rows.js';
import type { Bench, Study } from './study.js';

const STATION_CHOICE = 'station-choice';

const IS_ON = {
  crossover: ({ factors }: Observation) => factors.odds === JSON.stringify({ crossover: 1 }),
  cooperation: ({ factors }: Observation) => factors.avoid === 'true',
  'shared stop': ({ factors }: Observation) => factors.sharedStop === 'true',
};

/** What switching a part on does. The estimate and its interval are in percent. */
export interface Effect extends PairedTest {
  readonly part: keyof typeof IS_ON;
  readonly measure: 'profit' | 'evaluations';
  readonly holmP: number;
}

async function runAblation(bench: Bench): Promise<readonly Observation[]> {
  const { observations } = await bench.analysis('ablation', ({ seeds, iterations }) => ({
    ...sampleOf(seeds, TANKS.paper),
    protocols: [{ protocol: 'paper', parameters: { avoid: [true, false], sharedStop: [true, false] } }],
    settings: { iterations, odds: [{ crossover: 1 }, { crossover: 0 }] },
  }));
  return observations;
}

/** Each instance gives one pair, however many seeds it had: the four rivals that have the part against the four that lack it. */
export async function mainEffects(bench: Bench): Promise<Effect[]> {
  const observations = await runAblation(bench);
  const blocks = [...new Set(observations.map(({ instance }) => instance))].map((instance) =>
    observations.filter((run) => run.instance === instance),
  );
  return withHolm(
    (Object.keys(IS_ON) as Effect['part'][]).flatMap((part) =>
      (['profit', 'evaluations'] as const).map((measure) => {
        const changes = blocks.map((runs) => {
          const [on, off] = [true, false].map((state) =>
            mean(runs.filter((run) => IS_ON[part](run) === state).map((run) => run[measure])),
          );
          return 100 * (on / off - 1);
        });
        return { part, measure, ...pairedTest(changes) };
      }),
    ),
  );
}

/** On the short range, since with the paper's hardly a vehicle refuels. */
async function stationChoice(bench: Bench): Promise<Table> {
  const analysis = await bench.analysis(STATION_CHOICE, ({ seeds, iterations }) => ({
    ...sampleOf(seeds, TANKS.short),
    settings: { iterations, stationChoice: ['least-detour', 'nearest'] },
  }));
  const [control, ...tested] = analysis.rivals;
  return againstControl(analysis, {
    name: STATION_CHOICE,
    setting: 'Which station a vehicle takes, with a range of 50 so that fuel binds.',
    kind: { key: 'station_choice', title: 'Choice' },
    beside: { key: 'refuels', title: 'Refuels', digits: 2, of: (run) => run.refuels },
    control,
    tested,
  });
}

export const ablation: Study = async (bench) => {
  const observations = await runAblation(bench);
  const rivals = [...new Set(observations.map(({ rival }) => rival))].map((rival) =>
    observations.filter((run) => run.rival === rival),
  );
  const meanOf = (figure: 'gap' | 'evaluations' | 'cpuSeconds') => (runs: Observation[]) =>
    mean(runs.map((run) => run[figure]));
  const combinations = tableOf(
    'ablation',
    `Means over ${new Set(observations.map(({ instance }) => instance)).size} instances. Cooperation is the avoiding of reported solutions.`,
    rivals,
    [
      ...Object.entries(IS_ON).map(([part, isOn]) => ({
        key: part.replace(' ', '_'),
        title: part,
        value: ([run]: Observation[]) => (isOn(run) ? 'on' : 'off'),
      })),
      { key: 'gap', title: 'Gap, %', digits: 2, value: meanOf('gap') },
      { key: 'evaluations', title: 'Evaluations', digits: 0, value: meanOf('evaluations') },
      { key: 'cpu_seconds', title: 'CPU, s', digits: 2, value: meanOf('cpuSeconds') },
    ],
  );
  const tests = await mainEffects(bench);
  const effects = tableOf(
    'effects',
    `What switching each part on does, by Wilcoxon's test over the instances. The change is the Hodges-Lehmann estimate; its interval goes with the uncorrected p.${tooFewPairsNote(tests.length, tests[0].pairs)}`,
    tests,
    [
      { key: 'part', title: 'Part', value: (row) => row.part },
      { key: 'measure', title: 'Measure', value: (row) => row.measure },
      ...shiftColumns('change', 'Change, %'),
      { key: 'pairs', title: 'Pairs', digits: 0, value: (row) => row.pairs },
      { key: 'p', title: 'p', digits: 4, value: (row) => row.p },
      { key: 'holm_p', title: 'p, Holm', digits: 4, value: (row) => row.holmP },
    ],
  );
  const stations = bench.offers(STATION_CHOICE) ? [await stationChoice(bench)] : [];
  return { title: 'Ablation', tables: [combinations, effects, ...stations] };
};
