import { createHash } from 'node:crypto';
import { caseless } from '../../acl/names.js';

const MOST_REMEMBERED = 20_000;

/** Drops the entry that was set longest ago once the map is full. */
function remember(map: Map<string, string>, key: string, name: string): void {
  map.delete(key);
  // Copied, since a string that was cut from a message keeps the whole message in memory.
  map.set(key, structuredClone(name));
  if (map.size <= MOST_REMEMBERED) return;
  const [oldest] = map.keys();
  map.delete(oldest);
}

/** A digest, since a peer may choose an id of any length. */
const keyOf = (own: string, foreign: string, conversationId?: string): string =>
  createHash('sha256')
    .update(JSON.stringify([own, caseless(foreign), conversationId]))
    .digest('base64');

/**
 * How each of our agents writes the names of foreign ones. JADE takes a name in any case and answers with its own
 * spelling, while our agents expect the answer from the name that they asked.
 */
export class Spellings {
  private readonly byConversation = new Map<string, string>();
  private readonly byAgent = new Map<string, string>();

  note(own: string, foreign: string, conversationId: string | undefined): void {
    remember(this.byAgent, keyOf(own, foreign), foreign);
    if (conversationId !== undefined)
      remember(this.byConversation, keyOf(own, foreign, conversationId), foreign);
  }

  find(own: string, foreign: string, conversationId: string | undefined): string | undefined {
    return (
      this.byConversation.get(keyOf(own, foreign, conversationId)) ?? this.byAgent.get(keyOf(own, foreign))
    );
  }
}
