import { freezeDecoded } from '../acl/content.js';
import { Channel } from '../support/channel.js';
import { INTERRUPT, type TurnReport } from '../agent/turn.js';
import { reasonOf } from '../support/errors.js';
import { Codec } from './encoding/codec.js';
import { takeContainerWorker } from './start-worker.js';
import { newLine, ThreadLine } from './thread-line.js';
import type { Transport } from './transport.js';

/** A container on a new worker thread, which loads `modules` for itself. */
export function workerThreadTransport(
  name: string,
  modules: readonly string[],
  hasOwnCore: boolean,
): Transport {
  const setup = newLine(hasOwnCore);
  const worker = takeContainerWorker();
  worker.postMessage({ modules, setup });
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
