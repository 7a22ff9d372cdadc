import { availableParallelism } from 'node:os';
import { startSpareWorkers } from '../../platform/transports/start-worker.js';
import { SHORTEST_SHARED_SECONDS } from '../lab/solve/short-limit.js';
import type { Flags } from './flags.js';

/** More would hold up the thread that starts them, and a run may have no more agents than this. */
const MOST_THREADS = 4;

interface PlacementFlags {
  threads?: number;
  agents?: number;
  timeLimit?: number;
  nats?: string;
}

/** Starts the threads that a `solve` is all but sure to need. The flags are not checked yet, and a wrong guess changes no result. */
export function startThreadsEarly(flags: Flags): void {
  const { threads, agents = Infinity, timeLimit = 0, nats } = flags as PlacementFlags;
  const mayBeBrief = threads === undefined && timeLimit < SHORTEST_SHARED_SECONDS;
  if (nats !== undefined || mayBeBrief || threads === 1) return;
  startSpareWorkers(Math.min(threads ?? Infinity, agents, availableParallelism(), MOST_THREADS) - 1);
}
