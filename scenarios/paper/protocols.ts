// All protocols under both searches, at equal evaluations, also with a fifth of their messages lost.
import { builtInProtocols } from '../../protocols/index.js';
import type { Table } from '../lab/report/table.js';
import { againstControl } from './against-control.js';
import { sampleOf, TANKS } from './rows.js';
import type { Study } from './study.js';

const AGENTS = 10;
const CONTROL = 'independent';
/** For each of Iter's iterations. Small budgets, since with large ones all rivals reach the same answers. */
export const EVALUATIONS = { 'sac-ma': 200, 'lns-ma': 3 };

export const protocols: Study = async (bench) => {
  const tables: Table[] = [];
  for (const algorithm of ['sac-ma', 'lns-ma'] as const) {
    const name = `protocols-${algorithm}`;
    const analysis = await bench.analysis(name, ({ seeds, iterations }) => ({
      ...sampleOf(seeds, TANKS.paper),
      algorithms: [algorithm],
      protocols: builtInProtocols.map((protocol) => protocol.name),
      settings: { agents: AGENTS },
      faults: [{}, { loss: 0.2 }],
      evaluations: EVALUATIONS[algorithm] * iterations,
    }));
    tables.push(
      againstControl(analysis, {
        name,
        setting: `${algorithm}, ${AGENTS} agents and ${analysis.observations[0].evaluations} evaluations.`,
        kind: { key: 'protocol', title: 'Protocol' },
        beside: { key: 'messages', title: 'Messages', digits: 0, of: (run) => run.cooperationMessages },
        control: CONTROL,
        // Without messages there is nothing to lose, so the control's lossy twin is left out.
        tested: analysis.rivals.filter((rival) => !rival.startsWith(CONTROL)),
      }),
    );
  }
  return { title: 'Protocols', tables };
};
