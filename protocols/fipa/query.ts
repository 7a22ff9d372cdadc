// FIPA Query (SC00027): QUERY-IF or QUERY-REF, then REFUSE, FAILURE or INFORM. An AGREE may come first.
import { and, or, type AclMessage, type Cancellable, type Context } from '../../platform/index.js';
import type { Answer } from './answer.js';
import { askOne, type RequestOptions } from './request.js';
import { respond, serve, type Responder } from './responder.js';

const PROTOCOL = 'fipa-query';

/** Asks whether something holds. */
export function queryIf(agent: Context, options: RequestOptions): Promise<Answer<boolean>> {
  return askOne(agent, 'query-if', PROTOCOL, options);
}

/** Asks for something. */
export function queryRef<Result = unknown>(agent: Context, options: RequestOptions): Promise<Answer<Result>> {
  return askOne(agent, 'query-ref', PROTOCOL, options);
}

export interface QueryResponder<Content> extends Responder {
  /** If given, it runs first and an AGREE follows, which starts the asker's `workTimeout`. Throw a `Refusal` to decline. */
  readonly consider?: (query: AclMessage<Content>, context: Context) => unknown;
  /** Its result is the content of the INFORM. */
  readonly answer: (query: AclMessage<Content>, context: Context) => unknown;
}

export function serveQueries<Content = unknown>(
  agent: Context,
  responder: QueryResponder<Content>,
): Cancellable {
  const opening = and(
    { protocol: PROTOCOL },
    or({ performative: 'query-if' }, { performative: 'query-ref' }),
  );
  return serve<Content>(agent, opening, responder, (context, query) =>
    respond(context, query, async () => {
      if (responder.consider) {
        await responder.consider(query, context);
        context.reply(query, { performative: 'agree' });
      }
      context.reply(query, { performative: 'inform', content: await responder.answer(query, context) });
    }),
  );
}
