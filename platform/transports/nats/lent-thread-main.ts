// A thread that hosts the agents of one remote run. It is told the run's modules, and then gets its turns as text.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Catalogue } from '../../modules/catalogue.js';
import { Container } from '../../containers/container.js';
import { loadModule } from '../../modules/load-module.js';
import { INTERRUPT } from '../../agent/turn.js';
import { reasonOf } from '../../support/errors.js';
import { decodeTurn, encodeReport } from './wire.js';

const port = parentPort as MessagePort;
for (const module of workerData as string[]) await loadModule(module);
const catalogue = new Catalogue();
const container = new Container(catalogue);
container.reports.values.subscribe((report) => port.postMessage(encodeReport(report)));

function take(text: string): void {
  try {
    container.run(decodeTurn(text));
  } catch (error) {
    throw new Error(`what arrived is not valid: ${reasonOf(error)}`, { cause: error });
  }
}

let loaded: Promise<void> | undefined;
port.on('message', (message: string[] | string) => {
  // A rejection ends the thread, and with it the link.
  if (message === INTERRUPT) container.interrupt();
  else if (typeof message === 'string') void loaded?.then(() => take(message));
  else loaded = catalogue.load(message);
});
