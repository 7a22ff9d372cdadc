import { reasonOf } from '../../platform/support/errors.js';
import {
  and,
  type AclMessage,
  type Behaviour,
  type Cancellable,
  type Context,
  type Template,
} from '../../platform/index.js';

/** Throw it in a responder to answer REFUSE, or REJECT-PROPOSAL to a proposal. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}

/** Throw it in a responder to answer NOT-UNDERSTOOD. */
export class NotUnderstood extends Error {
  override readonly name = 'NotUnderstood';
}

/** Throw it in a responder to answer FAILURE and live on. Any other error also fails the agent. */
export class Failure extends Error {
  override readonly name = 'Failure';
}

export interface Responder {
  /** Narrows which openings it answers, by ontology for instance. */
  readonly template?: Template;
}

/** Runs one step of a responder, and answers for it if it throws. */
export async function respond<Result>(
  agent: Context,
  question: AclMessage,
  step: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await step();
  } catch (error) {
    const content = { reason: reasonOf(error) };
    if (error instanceof Refusal) {
      agent.reply(question, {
        performative: question.performative === 'propose' ? 'reject-proposal' : 'refuse',
        content,
      });
    } else {
      agent.reply(question, {
        performative: error instanceof NotUnderstood ? 'not-understood' : 'failure',
        content,
      });
      // A fault in the code must not pass for an ordinary answer.
      if (!(error instanceof NotUnderstood || error instanceof Failure)) throw error;
    }
    return undefined;
  }
}

/** For the protocols in which a responder hears from the initiator again. */
export function withinConversation(agent: Context, opening: AclMessage, behaviour: Behaviour): unknown {
  if (opening.conversationId !== undefined)
    return agent.converse(opening.conversationId, async (talk) => {
      await behaviour(talk);
      // Left unread, a duplicate of the opening would go back to the agent and be served as a new one.
      while (talk.poll({ performative: opening.performative, sender: opening.sender }));
    });
  return agent.reply(opening, {
    performative: 'not-understood',
    content: { reason: 'the message needs a conversationId' },
  });
}

/** Answers each opening in a behaviour of its own, so that a slow one holds up no other. */
export function serve<Content>(
  agent: Context,
  opening: Template,
  { template }: Responder,
  answer: (context: Context, message: AclMessage<Content>) => unknown,
): Cancellable {
  return agent.start((server) => {
    server.on<Content>(template ? and(opening, template) : opening, (message) => {
      server.start((context) => answer(context, message));
    });
  });
}
