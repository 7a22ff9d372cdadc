import type { Turn, TurnReport } from '../agent/turn.js';
import type { Transport } from '../transports/transport.js';
import { Roster } from '../transports/roster.js';

const emptyTurn = (): Turn => ({ round: 0, orders: [], messages: [], recipients: [], inspect: false });

/** The platform's view of one container. */
export class ContainerProxy {
  /** The work gathered for its next turn. */
  turn = emptyTurn();
  /** The round of its next timer. */
  wakeAt = Infinity;
  onlyIdleTimers = false;
  busy = false;
  lost = false;
  /** The run's last round is over, so its turns only wind the agents down. */
  timeIsUp = false;
  /** From its last report, until the kernel has taken them over. */
  depths: TurnReport['depths'];
  readonly roster = new Roster();

  constructor(readonly transport: Transport) {}

  /** The first round in which it can take a turn and has something to do. */
  get nextRound(): number {
    if (this.lost || this.busy) return Infinity;
    if (this.hasWorkGathered) return 0;
    return this.timeIsUp ? Infinity : this.wakeAt;
  }

  /** Whether it has work to come, other than timers that repeat idly. */
  get expectsWork(): boolean {
    return this.onlyIdleTimers ? this.hasWorkGathered && !this.lost : this.nextRound < Infinity;
  }

  private get hasWorkGathered(): boolean {
    const { orders, messages, inspect } = this.turn;
    return orders.length > 0 || messages.length > 0 || inspect;
  }

  dispatch(round: number): void {
    const { turn } = this;
    turn.round = round;
    if (this.timeIsUp) turn.timeIsUp = true;
    this.turn = emptyTurn();
    this.busy = true;
    this.roster.noteTurn(turn);
    this.transport.send(turn);
  }
}
