import { matches, type Template } from '../acl/template.js';
import type { PlatformEvent } from './events.js';

/** An event is kept if it meets every condition that is given. */
export interface TraceSelection {
  /** What any of them sends, receives or suffers. */
  readonly agents?: readonly string[];
  /** A conversation's id, or its start. */
  readonly conversation?: string;
  readonly fromRound?: number;
  readonly toRound?: number;
  /** Narrows the messages; an agent's failure is kept regardless. */
  readonly template?: Template;
}

/**
 * Gives an event as the selection sees it, or undefined. Of a message to many from an agent that is not
 * selected, only the selected receivers remain.
 */
export function traceFilter(selection: TraceSelection): (event: PlatformEvent) => PlatformEvent | undefined {
  const { agents, conversation, fromRound = 0, toRound = Infinity, template = {} } = selection;
  const isSelected = (name: string): boolean => !agents || agents.includes(name);
  return (event) => {
    if (event.round < fromRound || event.round > toRound) return undefined;
    if (!('message' in event)) {
      return conversation === undefined && ('agent' in event ? isSelected(event.agent) : !agents)
        ? event
        : undefined;
    }
    const { message } = event;
    if (!matches(template, message)) return undefined;
    if (conversation !== undefined && !message.conversationId?.startsWith(conversation)) return undefined;
    if (isSelected(message.sender)) return event;
    if (event.type !== 'message') return isSelected(event.receiver) ? event : undefined;
    const receivers = message.receivers.filter(isSelected);
    return receivers.length > 0 ? { ...event, message: { ...message, receivers } } : undefined;
  };
}
