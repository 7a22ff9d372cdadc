import type { Solution, Verdict } from 'sac-ma';
import { gapOf, verified, type Case } from './families.js';
import { mean, printTable, timedSolve } from './measure.js';
import { runVroom } from './vroom.js';

const MOST_TRIES = 5;
const SHORTEST_LIMIT = 0.001;
/** VROOM rounds each leg, so it may take a route for the shortest that is longer by a hair. */
const TIE = 0.01;
const OUTCOMES = ['won', 'tied', 'lost', 'too slow'] as const;

interface Attempt {
  readonly verdict: Verdict;
  readonly gap: number;
  readonly seconds: number;
}

function attempt(each: Case, solution: Solution, seconds: number): Attempt {
  const verdict = verified(each, solution);
  return { verdict, gap: gapOf(verdict.profit, each.known), seconds };
}

/**
 * In a new process that lasts no longer than `seconds`, start and exit included. The time limit is lowered until it does,
 * and the first run that fits counts, whatever it found.
 */
function runOurs(each: Case, seconds: number, seed: number): Attempt {
  const flags = { algorithm: 'lns-ma', seed, vehicles: each.instance.fleet.vehicles };
  for (let tries = 1, limit = 0.9 * seconds; ; tries++) {
    const run = timedSolve(each.file, { ...flags, 'time-limit': limit });
    if (run.seconds <= seconds || tries === MOST_TRIES) return attempt(each, run.solution, run.seconds);
    limit = Math.max(SHORTEST_LIMIT, limit - (run.seconds - 0.97 * seconds));
  }
}

/** Serving fewer shortens the routes, so the requests served count first. */
function outcomeOf(ours: Attempt, theirs: Attempt): (typeof OUTCOMES)[number] {
  if (ours.seconds > theirs.seconds) return 'too slow';
  const moreServed = theirs.verdict.unserved.length - ours.verdict.unserved.length;
  const shorter = theirs.verdict.distance - ours.verdict.distance;
  if (moreServed === 0 && Math.abs(shorter) <= TIE) return 'tied';
  return (moreServed || shorter) > 0 ? 'won' : 'lost';
}

function describe({ verdict: { unserved }, gap }: Attempt): string {
  return unserved.length > 0 ? `${unserved.length} unserved` : `${gap.toFixed(2)}%`;
}

/** One row for each file, and the count of each outcome. */
export async function compareWithVroom(
  binary: string,
  cases: readonly Case[],
  seeds: readonly number[],
): Promise<void> {
  const rows: string[][] = [];
  const outcomes: string[] = [];
  for (const each of cases) {
    const { solution, seconds } = await runVroom(binary, each.instance);
    const theirs = attempt(each, solution, seconds);
    const ours = seeds.map((seed) => runOurs(each, seconds, seed));
    const own = ours.map((one) => outcomeOf(one, theirs));
    outcomes.push(...own);
    const times = [seconds, mean(ours.map((one) => one.seconds))].map((time) => time.toFixed(2));
    rows.push([each.name, ...times, describe(theirs), ours.map(describe).join(', '), own.join(', ')]);
  }
  printTable(['File', 'VROOM, s', 'lns-ma, s', "VROOM's gap", "lns-ma's gaps", 'Outcomes'], rows);
  const counts = OUTCOMES.map(
    (outcome) => `${outcomes.filter((each) => each === outcome).length} ${outcome}`,
  );
  console.log(`\nOf ${outcomes.length} runs: ${counts.join(', ')}`);
}
