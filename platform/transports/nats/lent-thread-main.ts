// A thread that hosts the agents of one remote run. It is told the run's modules, and then gets its turns as bytes.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Catalogue } from '../../modules/catalogue.js';
import { Container } from '../../containers/container.js';
import { loadModule } from '../../modules/load-module.js';
import { INTERRUPT } from '../../agent/turn.js';
import { reasonOf } from '../../support/errors.js';
import { Codec } from '../encoding/codec.js';
import { postFrame } from '../thread-line.js';
import { checkedTurn } from './checks.js';

const port = parentPort as MessagePort;
for (const module of workerData as string[]) await loadModule(module);
const catalogue = new Catalogue();
const container = new Container(catalogue);
const codec = new Codec();
container.reports.values.subscribe((report) => postFrame(port, codec.encodeReport(report)));

function take(frame: Uint8Array): void {
  try {
    container.run(checkedTurn(codec.decodeTurn(frame)));
  } catch (error) {
    throw new Error(`what arrived is not valid: ${reasonOf(error)}`, { cause: error });
  }
}

let loaded: Promise<void> | undefined;
port.on('message', (message: string[] | Uint8Array | typeof INTERRUPT) => {
  // A rejection ends the thread, and with it the link.
  if (message === INTERRUPT) container.interrupt();
  else if (message instanceof Uint8Array) void loaded?.then(() => take(message));
  else loaded = catalogue.load(message);
});
