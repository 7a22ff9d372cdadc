// Failures and warnings, as tables and as a sentence.
import { tableOf, type Table } from '../../report/table.js';
import type { Observation } from '../analysis.js';
import { failureText } from '../failures.js';

interface Trouble {
  readonly agent?: string;
  readonly reason: string;
  readonly place?: string;
}

interface Row extends Trouble {
  /** The first is the example. */
  readonly runs: Observation[];
}

/** These differ from seed to seed. */
const CONVERSATION_ID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;

/** A row for each rival and cause, however many runs and agents it struck. */
function rowsOf(
  observations: readonly Observation[],
  troublesOf: (run: Observation) => readonly Trouble[],
): Row[] {
  const rows = new Map<string, Row>();
  for (const run of observations) {
    for (const trouble of troublesOf(run)) {
      const key = JSON.stringify([
        run.rival,
        trouble.agent === undefined,
        trouble.reason.replace(CONVERSATION_ID, ''),
        trouble.place,
      ]);
      const row = rows.get(key) ?? { ...trouble, runs: [] };
      if (row.runs.at(-1) !== run) row.runs.push(run);
      rows.set(key, row);
    }
  }
  return [...rows.values()];
}

const WHERE = [
  { key: 'rival', title: 'Rival', value: ({ runs }: Row) => runs[0].rival },
  { key: 'runs', title: 'Runs', digits: 0, value: ({ runs }: Row) => runs.length },
  { key: 'instance', title: 'First on', value: ({ runs }: Row) => runs[0].instance },
  { key: 'seed', title: 'Seed', digits: 0, value: ({ runs }: Row) => runs[0].seed },
];

/** The tables `failures` and `warnings`, each only if it has a row. */
export function troubleTables(observations: readonly Observation[]): Table[] {
  return [
    tableOf(
      'failures',
      'Failures that the plan did not ask for. A run that lost only some agents counts with what the others found.',
      rowsOf(observations, ({ failures = [] }) => failures),
      [
        ...WHERE,
        { key: 'agent', title: 'Agent', value: (row) => row.agent ?? '(the whole run)' },
        { key: 'place', title: 'Place', value: (row) => row.place },
        { key: 'reason', title: 'Reason', value: (row) => row.reason },
      ],
    ),
    tableOf(
      'warnings',
      'Warnings of the runs.',
      rowsOf(observations, ({ warnings = [] }) => warnings.map((reason) => ({ reason }))),
      [...WHERE, { key: 'warning', title: 'Warning', value: (row) => row.reason }],
    ),
  ].filter(({ rows }) => rows.length > 0);
}

/** One line for the runs that failed, and one for those in which an agent did. */
export function failureLines(observations: readonly Observation[]): string[] {
  return [true, false].flatMap((isWhole) => {
    const struck = observations.filter(
      ({ status, failures = [] }) => failures.length > 0 && (status === 'failed') === isWhole,
    );
    if (struck.length === 0) return [];
    const [{ rival, instance, seed, failures = [] }] = struck;
    const what = isWhole ? 'failed' : 'had an agent fail unplanned';
    return `${struck.length} ${struck.length === 1 ? 'run' : 'runs'} ${what}, such as ${rival}${rival === instance ? '' : ` on ${instance}`} with seed ${seed}: ${failureText(failures[0])}`;
  });
}
