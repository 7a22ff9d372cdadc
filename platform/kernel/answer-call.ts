import type { AclMessage, ReplyDraft } from '../acl/message.js';
import { reasonOf } from '../support/errors.js';

/** The service's side: runs the action that a request names. Any agent can write to a service, so nothing is trusted. */
export function answerCall(
  message: AclMessage,
  actions: Record<string, (content: Record<string, unknown>) => unknown>,
): ReplyDraft | undefined {
  // Answering a complaint with a complaint would never end.
  if (message.performative === 'not-understood' || message.performative === 'failure') return undefined;
  const content = (message.content ?? {}) as Record<string, unknown>;
  const { action } = content;
  if (message.performative !== 'request' || typeof action !== 'string' || !Object.hasOwn(actions, action)) {
    const reason = `expected a request whose action is one of ${Object.keys(actions).join(', ')}`;
    return { performative: 'not-understood', content: { reason } };
  }
  try {
    return { performative: 'inform', content: actions[action](content) };
  } catch (error) {
    return { performative: 'failure', content: { reason: reasonOf(error) } };
  }
}
