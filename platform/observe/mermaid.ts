import type { AclMessage } from '../acl/message.js';
import type { PlatformEvent } from './events.js';

const LONGEST_LABEL = 80;

/** Writes as an entity whatever Mermaid or HTML might take for syntax. */
function escaped(text: string): string {
  const shown = text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text;
  return shown.replace(/[^\p{L}\p{N} ,.@/()=…_-]/gu, (character) => `#${String(character.codePointAt(0))};`);
}

/** The performative, the start of the conversation's id, and a score if the content has one. */
function labelOf({ performative, conversationId, content }: AclMessage): string {
  const score = (content as { score?: unknown } | null | undefined)?.score;
  const details = [
    typeof conversationId === 'string' && `(${conversationId.slice(0, 8)})`,
    typeof score === 'number' && `score ${score.toFixed(2)}`,
  ];
  return escaped([performative.toUpperCase(), ...details.filter(Boolean)].join(' '));
}

/** Messages, faults and failures as a Mermaid sequence diagram. Each label starts with its round. */
export function sequenceDiagram(events: Iterable<PlatformEvent>): string {
  const aliases = new Map<string, string>();
  const alias = (agent: string): string => {
    if (!aliases.has(agent)) aliases.set(agent, `a${aliases.size + 1}`);
    return aliases.get(agent) as string;
  };
  const lines = [...events].flatMap((event) => {
    const round = `[${event.round}]`;
    switch (event.type) {
      case 'message':
        return event.message.receivers.map(
          (to) => `${alias(event.message.sender)}->>${alias(to)}: ${round} ${labelOf(event.message)}`,
        );
      case 'fault':
      case 'undeliverable': {
        const fate = event.type === 'fault' ? event.kind : event.type;
        const arrow = fate === 'delayed' || fate === 'duplicated' ? '-->>' : '--x';
        return `${alias(event.message.sender)}${arrow}${alias(event.receiver)}: ${round} ${labelOf(event.message)}, ${escaped(fate)}`;
      }
      case 'failed':
        return `Note over ${alias(event.agent)}: ${round} failed, ${escaped(event.reason)}`;
      default:
        return [];
    }
  });
  const byName = [...aliases].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const participants = byName.map(([agent, id]) => `participant ${id} as ${escaped(agent)}`);
  return ['sequenceDiagram', ...[...participants, ...lines].map((line) => `  ${line}`)].join('\n');
}
