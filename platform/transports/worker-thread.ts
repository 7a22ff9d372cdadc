import { extname } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { freezeDecoded } from '../acl/content.js';
import { programFile } from '../modules/program-file.js';
import { Channel } from '../support/channel.js';
import { INTERRUPT, type TurnReport } from '../agent/turn.js';
import { reasonOf } from '../support/errors.js';
import { Codec } from './encoding/codec.js';
import { newLine, ThreadLine } from './thread-line.js';
import type { Transport } from './transport.js';

const EXTENSION = extname(import.meta.url);

/** `script` lacks its extension. */
export function startWorker(script: URL, workerData: unknown): Worker {
  // A run on one thread need not load it.
  const threads = process.getBuiltinModule('node:worker_threads');
  return new threads.Worker(programFile(script), {
    workerData,
    // Only the TypeScript sources need the parent's loader; some flags, such as --eval, would break a worker.
    execArgv: EXTENSION === '.js' ? [] : undefined,
  });
}

/** A container on a new worker thread, which loads `modules` for itself. */
export function workerThreadTransport(
  name: string,
  modules: readonly string[],
  hasOwnCore: boolean,
): Transport {
  const setup = newLine(hasOwnCore);
  const worker = startWorker(new URL('./worker-main', import.meta.url), { modules, setup });
  const reports = new Channel<TurnReport>();
  const codec = new Codec();
  const line = new ThreadLine(setup, 'platform', worker, (frame) => reports.send(codec.decodeReport(frame)));
  const fail = (error: Error): void => {
    line.takeFrame();
    reports.fail(error);
  };
  worker.on('message', ({ report }: { report?: TurnReport }) => {
    if (!report) return;
    for (const effect of report.effects) freezeDecoded(effect);
    reports.send(report);
  });
  worker.on('error', (error) => fail(new Error(reasonOf(error), { cause: error })));
  worker.on('exit', (code) => fail(new Error(`its thread exited with code ${code}`)));
  return {
    name,
    reports: reports.values,
    send: (turn) => line.send(codec.encodeTurn(turn)),
    interrupt: () => worker.postMessage(INTERRUPT),
    close: async () => {
      reports.close();
      await worker.terminate();
    },
  };
}
