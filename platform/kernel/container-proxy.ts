import type { AclMessage } from '../acl/message.js';
import type { StartOrder, StopOrder, Turn, TurnReport } from '../agent/turn.js';
import { IdTable } from '../support/id-table.js';
import { append, NONE } from '../support/lists.js';
import type { Transport } from '../transports/transport.js';

/** The platform's view of one container. It gathers the work for the container's next turn. */
export class ContainerProxy {
  /** The round of its next timer. */
  wakeAt = Infinity;
  onlyIdleTimers = false;
  busy = false;
  lost = false;
  /** The run's last round is over, so its turns only wind the agents down. */
  timeIsUp = false;
  /** Whether its next turn asks what each agent waits for. */
  inspect = false;
  /** From its last report, until the kernel has taken them over. */
  depths: TurnReport['depths'] = undefined;
  private orders: Turn['orders'] = NONE;
  private messages: AclMessage[] = NONE;
  private recipients: number[] = NONE;
  /** The names of its agents that have ended. Each stays for a further turn, which may return its mail. */
  private endedSinceDispatch: IdTable<string> | undefined = undefined;
  private endedBefore: IdTable<string> | undefined = undefined;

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

  get hasMail(): boolean {
    return this.messages.length > 0;
  }

  get hasOrders(): boolean {
    return this.orders.length > 0;
  }

  private get hasWorkGathered(): boolean {
    return this.hasMail || this.hasOrders || this.inspect;
  }

  order(order: StartOrder | StopOrder): void {
    this.orders = append(this.orders, order);
  }

  deliver(message: AclMessage, agent: number): void {
    this.messages = append(this.messages, message);
    this.recipients = append(this.recipients, agent);
  }

  noteEnded(agent: number, name: string): void {
    (this.endedSinceDispatch ??= new IdTable()).add(agent, name);
  }

  nameOfEnded(agent: number): string | undefined {
    return this.endedSinceDispatch?.get(agent) ?? this.endedBefore?.get(agent);
  }

  dispatch(round: number): void {
    const { orders, messages, recipients, inspect } = this;
    const turn: Turn = { round, orders, messages, recipients, inspect };
    if (this.timeIsUp) turn.timeIsUp = true;
    this.orders = this.messages = this.recipients = NONE;
    this.inspect = false;
    this.busy = true;
    this.endedBefore = this.endedSinceDispatch;
    this.endedSinceDispatch = undefined;
    this.transport.send(turn);
  }
}
