// A process that runs one job after another, so that a crash costs one run and CPU time is that run's own.
import { reasonOf, StallError } from '../../../platform/support/errors.js';
import { placeOf } from '../../../platform/support/thrown.js';
import type { Progress } from '../../green-sarp/solve/options.js';
import { solve } from '../../green-sarp/solve/solve.js';
import type { Job, RunOutcome } from './stored-run.js';

const WARM_UP_SECONDS = 0.3;
const warm = new Set<string | undefined>();

/** Otherwise the first rival would be charged for compiling the search. */
async function warmUp({ instance, options: { algorithm } }: Job): Promise<void> {
  if (warm.has(algorithm)) return;
  warm.add(algorithm);
  await solve(instance, { algorithm, agents: 2, threads: 1, timeLimit: WARM_UP_SECONDS });
}

/** One line, and the place apart from it, so that a table can gather the runs with one cause. */
function failed(error: unknown): RunOutcome {
  if (error instanceof StallError && error.waiters.length > 0) {
    const [{ agent, waitsFor, nearMisses = [] }] = error.waiters;
    const unread = nearMisses.length > 0 ? `; unread: ${nearMisses[0]}` : '';
    return { status: 'failed', reason: `it stalled: ${agent} waits for ${waitsFor}${unread}` };
  }
  const place = placeOf(error);
  return { status: 'failed', reason: reasonOf(error).replace(` (at ${String(place)})`, ''), place };
}

async function perform({ instance, options }: Job): Promise<RunOutcome> {
  const curve: [number, number][] = [];
  const onProgress = ({ evaluations, profit, missing }: Progress): void => {
    if (missing === 0 && profit > (curve.at(-1)?.[1] ?? -Infinity)) curve.push([evaluations, profit]);
  };
  try {
    await warmUp({ instance, options });
    const before = process.cpuUsage();
    const { solution, seconds } = await solve(instance, { ...options, onProgress });
    const { user, system } = process.cpuUsage(before);
    // A failure's place is not enumerable, and so would not leave this process.
    const places = solution.run.failures.map(({ place }) => place ?? null);
    const times = { cpuSeconds: (user + system) / 1e6, wallSeconds: seconds };
    return { status: 'done', solution, ...times, curve, ...(places.some(Boolean) && { places }) };
  } catch (error) {
    return failed(error);
  }
}

// Ctrl-C reaches the whole process group; the experiment decides what follows.
process.on('SIGINT', () => undefined);
// The run may still be under way, so the process can serve no other.
process.on('uncaughtException', (error) =>
  process.send?.({ lastWord: failed(error) }, () => process.exit(1)),
);
process.on('disconnect', () => process.exit());
process.on(
  'message',
  (job: Job) =>
    void perform(job).then((outcome) => process.send?.(outcome, undefined, undefined, () => undefined)),
);
