// What the FIPA conversations tell the platform, so that it need not remember every question for ever.
import type { AclMessage } from '../acl/message.js';
import { Context } from './context.js';

/** A new id by which the agent later knows a reply that comes after the conversation's end. */
export function newConversationId(context: Context): string {
  return Context.scopeOf(context).runtime.useConversations().sign(context.newId());
}

/** The agent no longer waits for the answer. */
export function giveUpOn(context: Context, { receivers, replyWith }: AclMessage): void {
  const { runtime, closed } = Context.scopeOf(context);
  if (!closed && replyWith !== undefined)
    runtime.container.record({ type: 'gave-up', agent: runtime.order.agent, receivers, replyWith });
}
