import { instanceBlocks, type Analysis, type Observation } from '../lab/experiment/analysis.js';
import { testPair, withHolm, type PairedTest } from '../lab/experiment/comparisons.js';
import { shiftColumns } from '../lab/experiment/output/tables.js';
import { tooFewPairsNote } from '../lab/statistics/reach.js';
import { mean } from '../lab/statistics/summary.js';
import { tableOf, type Table } from '../lab/report/table.js';

type Row = Partial<PairedTest> & { readonly rival: string; readonly holmP?: number };

export interface ControlTable {
  readonly name: string;
  /** The caption's first sentence. */
  readonly setting: string;
  /** What the rivals are, for the first column. */
  readonly kind: { readonly key: string; readonly title: string };
  /** A figure of the runs whose mean stands beside the gap. */
  readonly beside: {
    readonly key: string;
    readonly title: string;
    readonly digits: number;
    readonly of: (run: Observation) => number;
  };
  readonly control: string;
  readonly tested: readonly string[];
}

/** Tests some rivals against a control. An instance is one pair, however many seeds it had. */
export function againstControl(
  analysis: Analysis,
  { name, setting, kind, beside, control, tested }: ControlTable,
): Table {
  const { rivals, observations } = analysis;
  const blocks = instanceBlocks(analysis);
  const tests = withHolm(
    tested.map((rival) => ({ rival, ...testPair(blocks, rivals.indexOf(rival), rivals.indexOf(control)) })),
  );
  const meanOf = (figure: (run: Observation) => number) => (row: Row) =>
    mean(observations.filter(({ rival }) => rival === row.rival).map(figure));
  const caption = `${setting} Each is tested against ${control} by Wilcoxon's test over ${blocks.length} instances. The gain is the Hodges-Lehmann estimate, in points of gap; its interval goes with the uncorrected p.${tooFewPairsNote(tests.length, blocks.length)}`;
  return tableOf<Row>(
    name,
    caption,
    [{ rival: control }, ...tests],
    [
      { ...kind, value: (row) => row.rival },
      { key: 'gap', title: 'Gap, %', digits: 2, value: meanOf((run) => run.gap) },
      { ...beside, value: meanOf(beside.of) },
      ...shiftColumns('gain', 'Gain'),
      { key: 'pairs', title: 'Pairs', digits: 0, value: (row) => row.pairs },
      { key: 'p', title: 'p', digits: 4, value: (row) => row.p },
      { key: 'holm_p', title: 'p, Holm', digits: 4, value: (row) => row.holmP },
    ],
  );
}
