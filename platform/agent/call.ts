import type { Context } from './context.js';
import { MANAGEMENT_ONTOLOGY } from '../acl/service-names.js';

/** The agent's side of a request to the AMS or the DF. It throws the reason of a failure. */
export function callService<Result>(agent: Context, service: string, content: object): Promise<Result> {
  const conversationId = agent.newId();
  return agent.converse(conversationId, async (conversation) => {
    conversation.send({
      performative: 'request',
      receivers: [service],
      protocol: 'fipa-request',
      ontology: MANAGEMENT_ONTOLOGY,
      conversationId,
      content,
    });
    const reply = await conversation.receive();
    if (reply.performative !== 'inform') throw new Error((reply.content as { reason: string }).reason);
    return reply.content as Result;
  });
}
