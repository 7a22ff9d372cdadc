import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { freezeDecoded } from '../acl/content.js';
import { Catalogue } from '../modules/catalogue.js';
import { Container } from '../containers/container.js';
import { INTERRUPT, type Turn } from '../agent/turn.js';

const port = parentPort as MessagePort;
const catalogue = new Catalogue();
await catalogue.load(workerData as string[]);

const container = new Container(catalogue);
container.reports.values.subscribe((report) => port.postMessage(report));
port.on('message', (turn: Turn | typeof INTERRUPT) => {
  if (turn === INTERRUPT) {
    container.interrupt();
    return;
  }
  freezeDecoded(turn.orders);
  freezeDecoded(turn.messages);
  container.run(turn);
});
