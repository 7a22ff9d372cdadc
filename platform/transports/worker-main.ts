import { once } from 'node:events';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { Catalogue } from '../modules/catalogue.js';
import { Container } from '../containers/container.js';
import { INTERRUPT, type Effect } from '../agent/turn.js';
import { Codec } from './encoding/codec.js';
import { ThreadLine, type LineSetup } from './thread-line.js';

/** Nothing checks what an agent logs, so it may be no plain data, but an Error for one. Node can clone that. */
const logsAnObject = (effect: Effect): boolean =>
  effect.type === 'log' && (typeof effect.text !== 'string' || typeof effect.level !== 'string');

const port = parentPort as MessagePort;
const [{ modules, setup }] = (await once(port, 'message')) as [{ modules: string[]; setup: LineSetup }];
const catalogue = new Catalogue();
await catalogue.load(modules);

const container = new Container(catalogue);
const codec = new Codec();
const line = new ThreadLine(setup, 'container', port, (frame) => container.run(codec.decodeTurn(frame)));
container.reports.values.subscribe((report) => {
  if (report.effects.some(logsAnObject)) port.postMessage({ report });
  else line.send(codec.encodeReport(report));
});
port.on('message', (message) => {
  if (message === INTERRUPT) container.interrupt();
});
