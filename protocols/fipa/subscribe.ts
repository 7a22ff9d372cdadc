// FIPA Subscribe (SC00035): SUBSCRIBE, then REFUSE, or AGREE and INFORMs until a FAILURE or a CANCEL.
import type { Observable } from 'rxjs';
import { reasonOf } from '../../platform/support/errors.js';
import { AMS, or, type AclMessage, type Cancellable, type Context } from '../../platform/index.js';
import { ask, openWith, receiveBy, setback, type Opening, type Setback } from './answer.js';
import { respond, serve, withinConversation, type Responder } from './responder.js';

const PROTOCOL = 'fipa-subscribe';

export interface SubscribeOptions<Update> extends Opening {
  readonly to: string;
  readonly onUpdate: (update: Update) => unknown;
}

export type SubscriptionEnd = { readonly status: 'cancelled'; readonly responder: string } | Setback;

export interface Subscription extends Cancellable {
  readonly ended: Promise<SubscriptionEnd>;
}

/** The timeout bounds the waits for the first answer and for the confirmation of a CANCEL. */
export function subscribe<Update = unknown>(agent: Context, options: SubscribeOptions<Update>): Subscription {
  const { to } = options;
  let cancel = (): void => undefined;
  const follow = async (talk: Context, question: AclMessage): Promise<SubscriptionEnd> => {
    const cancelled = new Promise<'cancelled'>((resolve) => (cancel = () => resolve('cancelled')));
    const listening = talk.start(async (context) => {
      for (let deadline = question.replyBy; ; deadline = undefined) {
        const reply = await receiveBy(context, {}, deadline);
        if (reply?.performative === 'inform') await options.onUpdate(reply.content as Update);
        else if (reply?.performative !== 'agree') return setback(to, reply);
      }
    });
    const end = await Promise.race([cancelled, listening.done as Promise<Setback>]);
    if (end !== 'cancelled') return end;
    listening.cancel();

    // With the SUBSCRIBE's own replyWith, so that one answer settles both.
    const farewell = ask(talk, { ...question, performative: 'cancel', content: undefined }, options.timeout);
    const answers = or(
      { performative: 'failure' },
      { performative: 'inform', inReplyTo: farewell.replyWith },
    );
    const reply = await receiveBy(talk, answers, farewell.replyBy);
    return reply?.performative === 'inform' ? { status: 'cancelled', responder: to } : setback(to, reply);
  };
  const task = agent.start((context) => openWith(context, 'subscribe', PROTOCOL, [to], options, follow));
  return { ended: task.done as Promise<SubscriptionEnd>, cancel: () => cancel() };
}

export interface SubscriptionResponder<Content> extends Responder {
  /** Each value is sent as an INFORM; an error or the end, as a FAILURE. Throw a `Refusal` to decline. */
  readonly updates: (subscription: AclMessage<Content>, context: Context) => Observable<unknown>;
}

async function publish(talk: Context, subscription: AclMessage, updates: Observable<unknown>): Promise<void> {
  const { sender, replyTo, conversationId, ontology } = subscription;
  talk.reply(subscription, { performative: 'agree' });
  const sourceEnded = new Promise<string>((resolve) => {
    const feed = updates.subscribe({
      next: (content) => {
        try {
          // Not a reply: the SUBSCRIBE stays open, so the AMS answers it if this agent dies.
          talk.send({
            performative: 'inform',
            receivers: replyTo ?? [sender],
            protocol: PROTOCOL,
            conversationId,
            ontology,
            content,
          });
        } catch (error) {
          resolve(reasonOf(error));
        }
      },
      error: (error: unknown) => resolve(reasonOf(error)),
      complete: () => resolve('there will be no more updates'),
    });
    talk.defer(() => feed.unsubscribe());
  });
  const end = await Promise.race([
    sourceEnded,
    talk.receive(or({ performative: 'cancel' }, { performative: 'failure', sender: AMS })),
  ]);
  if (typeof end === 'string')
    talk.reply(subscription, { performative: 'failure', content: { reason: end } });
  else if (end.performative === 'cancel') talk.reply(end, { performative: 'inform' });
}

export function serveSubscriptions<Content = unknown>(
  agent: Context,
  responder: SubscriptionResponder<Content>,
): Cancellable {
  return serve<Content>(
    agent,
    { performative: 'subscribe', protocol: PROTOCOL },
    responder,
    (context, subscription) =>
      withinConversation(context, subscription, (talk) =>
        respond(talk, subscription, () => publish(talk, subscription, responder.updates(subscription, talk))),
      ),
  );
}
