import { inspect } from 'node:util';
import { giveUpOn, newConversationId } from '../../platform/agent/for-protocols.js';
import {
  AMS,
  type AclMessage,
  type Context,
  type DeliveryFailure,
  type MessageDraft,
  type Performative,
  type Template,
} from '../../platform/index.js';

/** How a conversation with one responder ended. */
export type Answer<Content = unknown> =
  { readonly status: 'informed'; readonly responder: string; readonly content: Content } | Setback;

export interface Setback {
  readonly status: 'refused' | 'failed' | 'not-understood' | 'timed-out';
  readonly responder: string;
  readonly reason: string;
}

/** What every initiator takes. */
export interface Opening {
  readonly content?: unknown;
  readonly ontology?: string;
  /** Rounds to wait after each question or award. Without it, only an answer or the responder's end ends the wait. */
  readonly timeout?: number;
  /** The default is a new id. */
  readonly conversationId?: string;
}

/** Separate deadlines, in rounds, for the protocols that lead to work. `Infinity` sets none. */
export interface PhaseTimeouts {
  /** For the first reply: a bid, an AGREE or a refusal. The default is `timeout`. */
  readonly replyTimeout?: number;
  /** For the result, from the award or the AGREE. Without it, `timeout` applies. */
  readonly workTimeout?: number;
}

/** The opening whose question is due when the first reply is. */
export function firstPhase(options: Opening & PhaseTimeouts): Opening {
  for (const name of ['replyTimeout', 'workTimeout'] as const) {
    const rounds: unknown = options[name];
    if (rounds !== undefined && !(typeof rounds === 'number' && rounds >= 0))
      throw new RangeError(
        `${name} must be a number of rounds from 0, or Infinity; found ${inspect(rounds)}`,
      );
  }
  const { content, ontology, conversationId, timeout, replyTimeout = timeout } = options;
  return { content, ontology, conversationId, timeout: replyTimeout };
}

export function deadlineOf(agent: Context, timeout: number | undefined): number | undefined {
  return timeout === undefined || timeout === Infinity ? undefined : agent.round + timeout;
}

/** Sends a question whose answer is due in `timeout` rounds. */
export function ask(agent: Context, draft: MessageDraft, timeout: number | undefined): AclMessage {
  // A spread that adds a field gives each draft a shape of its own, which slows all code that reads drafts.
  return agent.send(Object.assign({}, draft, { replyBy: deadlineOf(agent, timeout) }));
}

/** Opens a conversation with a question, and holds it while `carryOn` runs. */
export function openWith<Result>(
  agent: Context,
  performative: Performative,
  protocol: string,
  receivers: readonly string[],
  { content, ontology, timeout, conversationId = newConversationId(agent) }: Opening,
  carryOn: (talk: Context, question: AclMessage) => Promise<Result>,
): Promise<Result> {
  return agent.converse(conversationId, async (talk) => {
    if (receivers.includes(agent.name))
      throw new Error(`${agent.name} cannot take both roles in one conversation`);
    const draft = {
      performative,
      receivers,
      protocol,
      conversationId,
      replyWith: conversationId,
      content,
      ontology,
    };
    const question = ask(talk, draft, timeout);
    let isCancelled = true;
    talk.defer(() => isCancelled && giveUpOn(talk, question));
    const result = await carryOn(talk, question);
    isCancelled = false;
    return result;
  });
}

/** A matching message, or undefined once the deadline's round has passed without one. */
export function receiveBy(
  agent: Context,
  template: Template,
  deadline = Infinity,
): Promise<AclMessage | undefined> {
  const left = deadline - agent.round;
  return left > 0 ? agent.receive(template, left) : Promise.resolve(agent.poll(template));
}

export function nextReply(agent: Context, question: AclMessage): Promise<AclMessage | undefined> {
  return receiveBy(agent, { inReplyTo: question.replyWith }, question.replyBy);
}

/** Who a reply speaks for: the AMS answers in place of an agent that is gone. */
export function responderOf(reply: AclMessage): string {
  return reply.sender === AMS ? (reply.content as DeliveryFailure).receiver : reply.sender;
}

function reasonIn({ content, performative }: AclMessage): string {
  const reason = (content as { reason?: unknown } | null | undefined)?.reason ?? content;
  return typeof reason === 'string' ? reason : `${performative} without a reason`;
}

/** Reads a reply that is not the hoped-for one. */
export function setback(responder: string, reply: AclMessage | undefined): Setback {
  switch (reply?.performative) {
    case undefined:
      return { status: 'timed-out', responder, reason: 'no answer came in time' };
    case 'refuse':
    case 'reject-proposal':
      return { status: 'refused', responder, reason: reasonIn(reply) };
    case 'failure':
      return { status: 'failed', responder, reason: reasonIn(reply) };
    case 'not-understood':
      return { status: 'not-understood', responder, reason: reasonIn(reply) };
    default:
      return {
        status: 'failed',
        responder,
        reason: `the protocol allows no ${String(reply?.performative)} here`,
      };
  }
}

export function answerFrom<Content>(responder: string, reply: AclMessage | undefined): Answer<Content> {
  if (reply?.performative !== 'inform') return setback(responder, reply);
  return { status: 'informed', responder, content: reply.content as Content };
}
