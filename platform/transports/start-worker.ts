import { extname } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { programFile } from '../modules/program-file.js';

const EXTENSION = extname(import.meta.url);
const CONTAINER_MAIN = new URL('./worker-main', import.meta.url);

/** Started ahead of the run that will need them. */
const spares = new Set<Worker>();

/** `script` lacks its extension. */
export function startWorker(script: URL, workerData?: unknown): Worker {
  // A run on one thread need not load it.
  const threads = process.getBuiltinModule('node:worker_threads');
  return new threads.Worker(programFile(script), {
    workerData,
    // Only the TypeScript sources need the parent's loader; some flags, such as --eval, would break a worker.
    execArgv: EXTENSION === '.js' ? [] : undefined,
  });
}

/** Lets threads boot while this one still loads and reads. One that is never taken does not keep the process alive. */
export function startSpareWorkers(count: number): void {
  while (spares.size < count) {
    const worker = startWorker(CONTAINER_MAIN);
    // The run then starts another, and reports what goes wrong with that one.
    const drop = (): void => void spares.delete(worker);
    worker.on('error', drop).on('exit', drop).unref();
    spares.add(worker);
  }
}

/** A thread for a container, which waits for a first message that says what to load. */
export function takeContainerWorker(): Worker {
  for (const spare of spares) {
    spares.delete(spare);
    spare.ref();
    return spare;
  }
  return startWorker(CONTAINER_MAIN);
}
