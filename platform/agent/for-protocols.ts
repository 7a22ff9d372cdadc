// What the protocols tell the platform of an agent.
import type { AclMessage } from '../acl/message.js';
import { Context } from './context.js';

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
