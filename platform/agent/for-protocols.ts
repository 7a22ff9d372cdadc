// What the protocols tell the platform of an agent.
import type { AclMessage } from '../acl/message.js';
import { guard } from '../observe/guard.js';
import { Observable, Subscriber } from '../support/rx.js';
import { Context } from './context.js';
import { StreamOwner } from './stream-owner.js';

/** A new id by which the agent later knows a reply that comes after the conversation's end. */
export function newConversationId(context: Context): string {
  return Context.scopeOf(context).runtime.useConversations().sign(context.newId());
}

/** The agent no longer waits for the answer, so the platform need not remember the question for ever. */
export function giveUpOn(context: Context, { receivers, replyWith, conversationId }: AclMessage): void {
  const { runtime } = Context.scopeOf(context);
  if (runtime.root.closed || replyWith === undefined) return;
  runtime.container.record({ type: 'gave-up', agent: runtime.order.agent, receivers, replyWith });
  if (conversationId !== undefined) runtime.useConversations().noteAbandoned(conversationId);
}

/** For an act outside the platform that changes the run. An agent that is not awake for it is failed. */
export function mayChangeTheRun(context: Context): boolean {
  return Context.scopeOf(context).runtime.checkAwake() === undefined;
}

/** The source, such that any error downstream of it fails this agent. */
export function ownStream<Value>(context: Context, source: Observable<Value>): Observable<Value> {
  const owner = new StreamOwner(Context.scopeOf(context).runtime);
  const owned = new Observable<Value>((subscriber) => {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- It can be closed while the source still emits at once.
    const relay = new Subscriber<Value>({
      next: (value: Value) => owner.run(() => subscriber.next(value)),
      error: (error: unknown) => owner.run(() => subscriber.error(error)),
      complete: () => owner.run(() => subscriber.complete()),
    });
    subscriber.add(relay);
    source.subscribe(relay);
  });
  return guard(owned, (error) => owner.fail(error));
}
