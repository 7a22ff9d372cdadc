// FIPA Request (SC00026): REQUEST, then REFUSE, or AGREE and then INFORM or FAILURE.
import { giveUpOn } from '../../platform/agent/for-protocols.js';
import type { AclMessage, Cancellable, Context, Performative } from '../../platform/index.js';
import {
  answerFrom,
  deadlineOf,
  firstPhase,
  nextReply,
  openWith,
  receiveBy,
  type Answer,
  type Opening,
  type PhaseTimeouts,
} from './answer.js';
import { respond, serve, type Responder } from './responder.js';

const PROTOCOL = 'fipa-request';

export interface RequestOptions extends Opening, PhaseTimeouts {
  readonly to: string;
  readonly onAgree?: (agreement: AclMessage) => void;
}

/** One question and its final answer, which an AGREE may precede. */
export function askOne<Result>(
  agent: Context,
  performative: Performative,
  protocol: string,
  options: RequestOptions,
): Promise<Answer<Result>> {
  const { to, timeout, workTimeout } = options;
  return openWith(agent, performative, protocol, [to], firstPhase(options), async (talk, question) => {
    const overall = deadlineOf(talk, timeout);
    let reply = await nextReply(talk, question);
    if (reply?.performative === 'agree') options.onAgree?.(reply);
    // Set once, so that a repeated AGREE buys no time.
    const deadline = workTimeout === undefined ? overall : deadlineOf(talk, workTimeout);
    while (reply?.performative === 'agree')
      reply = await receiveBy(talk, { inReplyTo: question.replyWith }, deadline);
    if (!reply) giveUpOn(talk, question);
    return answerFrom<Result>(to, reply);
  });
}

export function request<Result = unknown>(agent: Context, options: RequestOptions): Promise<Answer<Result>> {
  return askOne(agent, 'request', PROTOCOL, options);
}

export interface RequestResponder<Content> extends Responder {
  /** Runs before the AGREE. Throw a `Refusal` or `NotUnderstood` to decline. */
  readonly consider?: (request: AclMessage<Content>, context: Context) => unknown;
  /** Its result is the content of the INFORM. */
  readonly perform: (request: AclMessage<Content>, context: Context) => unknown;
}

/** Answers one REQUEST that the agent has already received. */
export function answerRequest<Content>(
  agent: Context,
  message: AclMessage<Content>,
  responder: RequestResponder<Content>,
): Promise<void> {
  return respond<undefined>(agent, message, async () => {
    await responder.consider?.(message, agent);
    agent.reply(message, { performative: 'agree' });
    agent.reply(message, { performative: 'inform', content: await responder.perform(message, agent) });
  });
}

export function serveRequests<Content = unknown>(
  agent: Context,
  responder: RequestResponder<Content>,
): Cancellable {
  return serve<Content>(
    agent,
    { performative: 'request', protocol: PROTOCOL },
    responder,
    (context, message) => answerRequest(context, message, responder),
  );
}
