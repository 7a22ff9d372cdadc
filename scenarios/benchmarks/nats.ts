// Containers beside local threads, and what the protocols put on the network. It needs nats-server on the PATH.
//   node dist/scenarios/benchmarks/nats.js [speed] [traffic] [broadcasts] [ten]
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { builtInProtocols } from '../../protocols/built-in.js';
import { generate, solve, type SolveOptions } from 'sac-ma';
import { CLI, freshProcessArgs, inFreshProcess, peakMegabytes, printTable, spread } from './measure.js';

const [PORT, MONITOR_PORT] = ['24222', '28222'];
const nats = { url: `nats://127.0.0.1:${PORT}`, patience: 120 };

interface Figures {
  seconds: number;
  /** Of the Master's process. */
  cpuSeconds: number;
  megabytes: number;
  rounds: number;
  messages: number;
  profit: number;
}

const run = (options: SolveOptions): Promise<Figures> =>
  inFreshProcess(import.meta.url, JSON.stringify(options));

/** Runs `work` while the programs do. */
async function beside(commands: string[][], work: () => Promise<void>): Promise<void> {
  const children: ChildProcess[] = [];
  try {
    for (const [program, ...args] of commands) {
      const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
      children.push(child);
      for await (const line of createInterface(child.stderr)) if (line.includes('is ready')) break;
      child.stderr.resume();
    }
    await work();
  } finally {
    await Promise.all(children.filter((child) => child.kill()).map((child) => once(child, 'exit')));
  }
}

function withContainers(threads: number, work: () => Promise<void>): Promise<void> {
  const container = [process.execPath, CLI, 'container', '--nats', nats.url, '--threads', String(threads)];
  return beside([container, container], work);
}

async function speed(): Promise<void> {
  const trials: Figures[][] = [];
  for (let seed = 1; seed <= 5; seed++)
    trials.push([await run({ seed, threads: 2 }), await run({ seed, nats, containers: 2 })]);
  if (trials.some(([local, remote]) => local.profit !== remote.profit)) throw new Error('the answers differ');
  const row = (title: string, figure: (pair: Figures[]) => number): string[] => [
    title,
    spread(trials.map(figure), 2),
  ];
  printTable(
    ['Figure', 'Median (range)'],
    [
      row('Two local threads, s', ([local]) => local.seconds),
      row('Two one-thread containers, s', ([, remote]) => remote.seconds),
      row('Ratio', ([local, remote]) => remote.seconds / local.seconds),
    ],
  );
}

async function bytesSoFar(): Promise<number> {
  const response = await fetch(`http://127.0.0.1:${MONITOR_PORT}/varz`);
  return ((await response.json()) as { in_bytes: number }).in_bytes;
}

async function metered(
  protocol: string,
  agents: number,
  cooling?: number,
): Promise<Figures & { kilobytes: number }> {
  const before = await bytesSoFar();
  const figures = await run({
    protocol,
    agents,
    cooling,
    iterations: 50,
    nonImproving: null,
    nats,
    containers: 2,
  });
  return { ...figures, kilobytes: ((await bytesSoFar()) - before) / 1000 };
}

/** Messages, kilobytes through the server, and milliseconds of the Master's CPU, each for a mean round. */
async function perRound(protocol: string, agents: number): Promise<string> {
  const { rounds, messages, kilobytes, cpuSeconds } = await metered(protocol, agents);
  const totals = [messages, kilobytes, 1000 * cpuSeconds];
  return totals
    .map((total) => (total / rounds).toLocaleString('en', { maximumSignificantDigits: 2 }))
    .join(' / ');
}

async function traffic(protocols: readonly string[], sizes: readonly number[]): Promise<void> {
  const rows: string[][] = [];
  for (const protocol of protocols) {
    rows.push([`\`${protocol}\``]);
    for (const agents of sizes) rows[rows.length - 1].push(await perRound(protocol, agents));
  }
  printTable(['Messages / kB / ms', ...sizes.map((agents) => `${agents} agents`)], rows);
}

/** What the broadcasts of 1,000 agents add to the traffic of as many that keep to themselves, in a run of few levels. */
async function broadcasts(): Promise<void> {
  const [silent, paper] = [await metered('independent', 1000, 0.3), await metered('paper', 1000, 0.3)];
  const [least, kilobytes] = [silent, paper].map((each) => each.kilobytes / each.rounds);
  printTable(
    ['1,000 agents', 'Figure'],
    [
      ['`independent`, kB a round', least.toFixed(0)],
      ['`paper`, kB a round', kilobytes.toFixed(0)],
      ['Ratio', (kilobytes / least).toFixed(2)],
      ["Peak memory of `paper`'s Master, MB", paper.megabytes.toFixed(0)],
    ],
  );
}

const args = freshProcessArgs();
if (args) {
  const before = process.cpuUsage();
  const { seconds, solution } = await solve(generate({ requests: 40 }), JSON.parse(args[0]) as SolveOptions);
  const { user, system } = process.cpuUsage(before);
  const {
    profit,
    run: { rounds, messages },
  } = solution;
  const figures: Figures = {
    seconds,
    cpuSeconds: (user + system) / 1e6,
    megabytes: peakMegabytes(),
    rounds,
    messages: messages.total,
    profit,
  };
  console.log(JSON.stringify(figures));
} else {
  const parts = process.argv.length > 2 ? process.argv.slice(2) : ['speed', 'traffic', 'broadcasts', 'ten'];
  const all = builtInProtocols.map(({ name }) => name);
  await beside([['nats-server', '-a', '127.0.0.1', '-p', PORT, '-m', MONITOR_PORT]], async () => {
    if (parts.includes('speed')) await withContainers(1, speed);
    if (parts.includes('traffic')) await withContainers(1, () => traffic(all, [10, 100, 1000]));
    if (parts.includes('broadcasts')) await withContainers(1, broadcasts);
    // Ten threads put on the network what ten one-thread machines would.
    if (parts.includes('ten')) await withContainers(5, () => traffic(['paper', 'gossip'], [100]));
  });
}
