import { NONE } from '../support/lists.js';
import type { AclMessage } from './message.js';

/** How many messages there are of each kind. */
export type KindCounts = readonly (readonly [kind: string, count: number])[];

/** Names the messages that one handler would take, such as `INFORM of protocol "gossip"`. Replies are all one kind. */
export function kindOf({ performative, protocol, ontology, inReplyTo }: AclMessage): string {
  const act = inReplyTo === undefined ? performative.toUpperCase() : 'reply';
  const inOntology = ontology === undefined ? '' : ` in ontology "${ontology}"`;
  return `${act}${protocol === undefined ? '' : ` of protocol "${protocol}"`}${inOntology}`;
}

export function countKinds(messages: readonly AclMessage[]): KindCounts {
  if (messages.length === 0) return NONE;
  const counts = new Map<string, number>();
  for (const kind of messages.map(kindOf)) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return [...counts];
}
