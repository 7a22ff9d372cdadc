// The share of CPU time that is not search, in the 100-agent run under the paper's protocol.
//   node dist/scenarios/benchmarks/messaging-share.js
import { readFileSync } from 'node:fs';
import { Session, type Profiler, type Runtime } from 'node:inspector/promises';
import { generate, solve } from 'sac-ma';
import { PACKAGE_ROOT } from '../../platform/support/version.js';
import { printTable } from './measure.js';

const chunkLines = new Map<string, string[]>();

/** A chunk of the build joins many sources, and a comment before each names it. */
function sourceOf({ url, lineNumber }: Runtime.CallFrame): string {
  if (!url.includes('/chunks/')) return url;
  const lines =
    chunkLines.get(url) ??
    readFileSync(new URL(url.replace(/^sac-ma\//, ''), PACKAGE_ROOT), 'utf8').split('\n');
  chunkLines.set(url, lines);
  return lines.slice(0, lineNumber).findLast((line) => /^\/\/ \S+\.[jt]s$/.test(line)) ?? url;
}

/** A sample is search if any frame on its stack is. All else counts against the platform, even garbage collection. */
function tally({ nodes }: Profiler.Profile): Map<string, number> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = new Map<string, number>();
  const visit = (
    { callFrame, hitCount = 0, children = [] }: Profiler.ProfileNode,
    inSearch: boolean,
  ): void => {
    const isSearch = inSearch || sourceOf(callFrame).includes('agents/search/');
    const other =
      callFrame.functionName === '(garbage collector)'
        ? 'Garbage collection'
        : 'Platform, agents, protocol and the rest';
    const part = isSearch ? 'Search' : other;
    if (callFrame.functionName !== '(idle)') samples.set(part, (samples.get(part) ?? 0) + hitCount);
    for (const child of children) visit(byId.get(child) as Profiler.ProfileNode, isSearch);
  };
  visit(nodes[0], false);
  return samples;
}

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.start');
const { solution } = await solve(generate({ requests: 40 }), { threads: 1 });
const samples = tally((await session.post('Profiler.stop')).profile);
const total = [...samples.values()].reduce((sum, count) => sum + count);
printTable(
  ['Part', 'Share of CPU time'],
  [...samples].map(([part, count]) => [part, `${((100 * count) / total).toFixed(1)}%`]),
);
console.log(`\n${solution.run.messages.total.toLocaleString('en')} messages`);
