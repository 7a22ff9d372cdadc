import type { Observable } from 'rxjs';
import type { Catalogue } from '../modules/catalogue.js';
import { Container } from '../containers/container.js';
import type { Turn, TurnReport } from '../agent/turn.js';
import type { Transport } from './transport.js';

/** A container never reports before `run` has returned, so a turn can be a plain call. */
class InThreadTransport implements Transport {
  readonly name = 'thread 1';
  readonly reports: Observable<TurnReport>;

  constructor(private readonly container: Container) {
    this.reports = container.reports.values;
  }

  send(turn: Turn): void {
    this.container.run(turn);
  }

  interrupt(): void {
    this.container.interrupt();
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}

/** A container on the platform's own thread. */
export function inThreadTransport(catalogue: Catalogue): Transport {
  return new InThreadTransport(new Container(catalogue));
}
