// When does cooperation pay? One long chain, independent agents and every protocol, on both problems.
//   node dist/scenarios/benchmarks/cooperation.js OUT [--budget evaluations|time]... [--problem NAME]...
//     [--instances 30] [--agents 2,8,32] [--scale 1]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { experiment, holm, pairedTest, type Observation, type ProblemPlan } from 'sac-ma';
import { builtInProtocols, recombiningProtocols } from 'sac-ma/protocols';
import { mean, printTable } from './measure.js';

interface Subject {
  readonly algorithm: string;
  readonly better: 1 | -1;
  /** For the whole society. */
  readonly evaluations: number;
  readonly seconds: number;
  /** The generator's options for the instance with this index. Sizes grow from 30 to 88, and then repeat. */
  generate(index: number): Record<string, number>;
}

const sizeOf = (index: number): number => 30 + 2 * (index % 30);

const SUBJECTS: Record<string, Subject | undefined> = {
  'green-sarp': {
    algorithm: 'lns-ma',
    better: 1,
    evaluations: 16_000,
    seconds: 0.4,
    generate: (index) => ({ requests: sizeOf(index), seed: 1001 + index }),
  },
  'flow-shop': {
    algorithm: 'iterated-greedy',
    better: -1,
    evaluations: 64_000,
    seconds: 0.25,
    generate: (index) => ({ jobs: sizeOf(index), machines: index % 2 === 0 ? 10 : 20, seed: 1001 + index }),
  },
};
const CONTROL = 'independent';
const PROTOCOLS = [...builtInProtocols, ...recombiningProtocols].map(({ name }) => name);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    budget: { type: 'string', multiple: true, default: ['evaluations', 'time'] },
    problem: { type: 'string', multiple: true, default: Object.keys(SUBJECTS) },
    instances: { type: 'string', default: '30' },
    agents: { type: 'string', default: '2,8,32' },
    scale: { type: 'string', default: '1' },
  },
});
const [out = 'cooperation-results'] = positionals;
const sizes = values.agents.split(',').map(Number);

/** The runs of one plan. A thread does one run at a time, so a time limit is also its CPU time. */
async function runsOf(
  problem: string,
  subject: Subject,
  budget: string,
  rivals: { agents: number; protocols: string[] },
): Promise<readonly Observation[]> {
  const { agents, protocols } = rivals;
  const scale = Number(values.scale);
  const plan: ProblemPlan = {
    format: 'sac-ma-plan/1',
    problem,
    instances: Array.from({ length: Number(values.instances) }, (_, index) => ({
      generate: subject.generate(index),
    })),
    algorithms: [subject.algorithm],
    protocols,
    settings: { agents, ...(budget === 'time' && { timeLimit: scale * subject.seconds }) },
    ...(budget !== 'time' && { evaluations: Math.ceil(scale * subject.evaluations) }),
    seeds: 1,
  };
  const folder = join(out, `${problem}-${budget}-${agents}`);
  const { analysis, withFailures } = await experiment(plan, { out: folder, onNotice: () => undefined });
  if (!analysis || withFailures) throw new Error(`runs failed or are missing; see ${folder}`);
  return analysis.observations;
}

/** For each row of values, whether it is significantly better (−1) or worse (1) than the control's, pair by pair. */
function verdicts(rows: readonly number[][], controlOf: (row: number) => number[]): number[] {
  const tests = rows.map((gaps, row) => pairedTest(gaps.map((gap, index) => gap - controlOf(row)[index])));
  return holm(tests.map(({ p }) => p)).map((p, row) => (p < 0.05 ? Math.sign(tests[row].effect) : 0));
}

async function study(problem: string, subject: Subject, budget: string): Promise<void> {
  const chain = await runsOf(problem, subject, budget, { agents: 1, protocols: [CONTROL] });
  const cells: { agents: number; protocol: string; runs: Observation[] }[] = [];
  for (const agents of sizes) {
    const runs = await runsOf(problem, subject, budget, { agents, protocols: PROTOCOLS });
    for (const protocol of PROTOCOLS)
      cells.push({ agents, protocol, runs: runs.filter(({ factors }) => factors.protocol === protocol) });
  }
  const worthOn = (runs: readonly Observation[], instance: string): number =>
    subject.better * (runs.find((run) => run.instance === instance)?.value ?? NaN);
  const gapsOf = (runs: readonly Observation[]): number[] =>
    chain.map(({ instance }) => {
      const best = Math.max(worthOn(chain, instance), ...cells.map((cell) => worthOn(cell.runs, instance)));
      return (100 * (best - worthOn(runs, instance))) / Math.abs(best);
    });
  const gaps = cells.map(({ runs }) => gapsOf(runs));
  const controlOf = (row: number): number[] =>
    gaps[cells.findIndex(({ agents, protocol }) => agents === cells[row].agents && protocol === CONTROL)];
  const chainGaps = gapsOf(chain);
  const [toChain, toControl] = [verdicts(gaps, () => chainGaps), verdicts(gaps, controlOf)];
  const cpuOf = (runs: readonly Observation[]): number => mean(runs.map(({ cpuSeconds }) => cpuSeconds));

  const show = (protocol: string, agents: number): string => {
    const row = cells.findIndex((cell) => cell.agents === agents && cell.protocol === protocol);
    const marks = `${['C', '', 'c'][toChain[row] + 1]}${['I', '', 'i'][toControl[row] + 1]}`;
    return `${mean(gaps[row]).toFixed(2)} ${marks}`.trim();
  };
  const cpu = sizes.map((size) => cpuOf(cells.flatMap(({ agents, runs }) => (agents === size ? runs : []))));
  console.log(`\n${problem}, equal ${budget}`);
  printTable(
    ['Mean gap, %', ...sizes.map((agents) => `${agents} agents`)],
    [
      ['One chain', ...sizes.map(() => mean(chainGaps).toFixed(2))],
      ...PROTOCOLS.map((protocol) => [`\`${protocol}\``, ...sizes.map((agents) => show(protocol, agents))]),
      ["CPU time over the chain's", ...cpu.map((seconds) => (seconds / cpuOf(chain)).toFixed(1))],
    ],
  );
}

for (const budget of values.budget) {
  if (!['evaluations', 'time'].includes(budget)) throw new Error('--budget is evaluations or time');
  for (const problem of values.problem) {
    const subject = SUBJECTS[problem];
    if (!subject)
      throw new Error(`unknown problem ${problem}; there are ${Object.keys(SUBJECTS).join(', ')}`);
    await study(problem, subject, budget);
  }
}
console.log('\nC, I: better than the chain, or than independent agents. c, i: worse. Wilcoxon, Holm, 5%.');
