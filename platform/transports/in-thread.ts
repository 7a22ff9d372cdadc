import { Channel } from '../support/channel.js';
import type { Catalogue } from '../modules/catalogue.js';
import { Container } from '../containers/container.js';
import type { Turn } from '../agent/turn.js';
import type { Transport } from './transport.js';

/** A container on the platform's own thread. */
export function inThreadTransport(catalogue: Catalogue): Transport {
  const container = new Container(catalogue);
  const turns = new Channel<Turn>();
  turns.values.subscribe((turn) => container.run(turn));
  return {
    name: 'thread 1',
    reports: container.reports.values,
    send: (turn) => turns.send(turn),
    interrupt: () => container.interrupt(),
    close: () => Promise.resolve(),
  };
}
