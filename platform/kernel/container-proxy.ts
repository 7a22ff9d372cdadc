import type { Turn } from '../agent/turn.js';
import type { Transport } from '../transports/transport.js';
import { Roster } from '../transports/roster.js';

const emptyTurn = (): Turn => ({ round: 0, orders: [], messages: [], recipients: [], inspect: false });

/** The platform's view of one container. */
export class ContainerProxy {
  /** The work gathered for its next turn. */
  turn = emptyTurn();
  /** The round of its next timer. */
  wakeAt = Infinity;
  busy = false;
  lost = false;
  readonly roster = new Roster();

  constructor(readonly transport: Transport) {}

  /** The first round in which it can take a turn and has something to do. */
  get nextRound(): number {
    if (this.lost || this.busy) return Infinity;
    const { orders, messages, inspect } = this.turn;
    return orders.length > 0 || messages.length > 0 || inspect ? 0 : this.wakeAt;
  }

  dispatch(round: number): void {
    const { turn } = this;
    turn.round = round;
    this.turn = emptyTurn();
    this.busy = true;
    this.roster.noteTurn(turn);
    this.transport.send(turn);
  }
}
