import { COOPERATION } from '../../../agents/message-counts.js';
import { matches, type AclMessage } from '../../../platform/index.js';

/** Keeps a page quick, whatever the run. */
const MOST_MESSAGES = 20_000;

export interface LoggedMessage {
  readonly round: number;
  readonly performative: string;
  /** An index into `agents`. */
  readonly sender: number;
  /** An index into `groups`. */
  readonly receivers: number;
  /** The start of its id. */
  readonly conversation: string;
  readonly cooperation: boolean;
}

/** A run's messages without their content, compact enough for a page. */
export interface MessageLog {
  readonly agents: string[];
  readonly groups: number[][];
  readonly messages: LoggedMessage[];
  omitted: number;
}

export class MessageLogger {
  readonly log: MessageLog = { agents: [], groups: [], messages: [], omitted: 0 };
  /** Over the whole run: by sender, the messages to each receiver. */
  readonly counts: Map<number, number>[] = [];
  private readonly agentIndex = new Map<string, number>();
  private readonly groupIndex = new Map<string, number>();

  /** Agents are numbered in the order they are first named. */
  indexOf(agent: string): number {
    if (!this.agentIndex.has(agent)) {
      this.agentIndex.set(agent, this.log.agents.push(agent) - 1);
      this.counts.push(new Map());
    }
    return this.agentIndex.get(agent) as number;
  }

  add(round: number, message: AclMessage): void {
    const { log, groupIndex } = this;
    const sender = this.indexOf(message.sender);
    const group = message.receivers.map((receiver) => this.indexOf(receiver));
    const sent = this.counts[sender];
    for (const receiver of group) sent.set(receiver, (sent.get(receiver) ?? 0) + 1);
    if (log.messages.length >= MOST_MESSAGES) {
      log.omitted++;
      return;
    }
    const key = group.join();
    if (!groupIndex.has(key)) groupIndex.set(key, log.groups.push(group) - 1);
    const { performative, conversationId = '' } = message;
    const receivers = groupIndex.get(key) as number;
    log.messages.push({
      round,
      performative,
      sender,
      receivers,
      conversation: conversationId.slice(0, 8),
      cooperation: matches(COOPERATION, message),
    });
  }
}
