import { Context } from './context.js';

/** A new id by which the agent later knows a reply that comes after the conversation's end. */
export function newConversationId(context: Context): string {
  return Context.scopeOf(context).cell.useConversations().sign(context.newId());
}
