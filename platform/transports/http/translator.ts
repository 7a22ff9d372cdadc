import type { AgentIdentifier, FipaMessage } from '../../acl/encoding/fipa-message.js';
import { compose, type AclMessage, type MessageDraft } from '../../acl/message.js';
import { caseless, localPartOf, platformOf } from '../../acl/names.js';
import { AMS, type DeliveryFailure } from '../../acl/service-names.js';
import { Spellings } from './spellings.js';

const JSON_LANGUAGE = 'json';
/** JADE puts a reply-with on every reply. On these it asks nothing, so nobody owes it an answer. */
const CLOSING = new Set(['inform', 'agree', 'refuse', 'failure', 'not-understood', 'reject-proposal']);
const LATEST_TIME = Date.UTC(9999, 11, 31);

const isJson = (language = ''): boolean => /^(application\/)?json$/i.test(language);

export interface Peer {
  readonly name: string;
  readonly address: string;
}

/** When round 0 began by `Date.now()`, and how long a round is. */
export interface Calendar {
  readonly epoch: number;
  readonly roundMilliseconds: number;
}

function contentOf({ content, contentBase64, language }: FipaMessage): unknown {
  if (contentBase64 !== undefined) return { base64: contentBase64 };
  try {
    return content !== undefined && isJson(language) ? JSON.parse(content) : content;
  } catch {
    // JADE copies a question's language into its reply, whatever that holds.
    return content;
  }
}

/** Another AMS's word that a message did not arrive, in the form of our own. */
function deliveryFailureIn({ performative, sender, content = '' }: FipaMessage): DeliveryFailure | undefined {
  if (performative !== 'failure' || !caseless(sender?.name ?? '').startsWith(`${AMS}@`)) return undefined;
  const name = /\(MTS-error\s+\(\s*agent-identifier\s+:name\s+(?:"([^"]+)|([^\s")]+))/.exec(content);
  const receiver = name?.[1] ?? name?.[2];
  const reason = /\(internal-error\s+"([^"]*)/.exec(content)?.[1] ?? 'it could not be delivered';
  return receiver === undefined ? undefined : { receiver, reason };
}

/** Between our messages (short names, plain data, rounds) and FIPA's (full identifiers, text, dates). */
export class Translator {
  /** By their names without case. */
  private readonly peers: ReadonlyMap<string, Peer>;
  private readonly spellings = new Spellings();

  constructor(
    private readonly own: Peer,
    peers: readonly Peer[],
    private readonly calendar: Calendar,
  ) {
    this.peers = new Map(peers.map((peer) => [caseless(peer.name), peer]));
  }

  /** The agent's platform, if that is among the peers. */
  peerOf(agent: string): Peer | undefined {
    return this.peers.get(caseless(platformOf(agent) ?? ''));
  }

  identify(agent: string): AgentIdentifier {
    const peer = this.peerOf(agent);
    if (peer) return { name: agent, addresses: [peer.address] };
    return { name: `${agent}@${this.own.name}`, addresses: [this.own.address] };
  }

  /** Undefined for an agent of another platform. */
  localName(agent: string): string | undefined {
    return caseless(platformOf(agent) ?? '') === caseless(this.own.name) ? localPartOf(agent) : undefined;
  }

  /** The message as it goes to one of its receivers. */
  outward(message: AclMessage, receiver: string): FipaMessage {
    const { sender, receivers, replyTo, replyBy, conversationId } = message;
    for (const answered of replyTo ?? [sender]) this.spellings.note(answered, receiver, conversationId);
    const { content, language } = this.textOf(message);
    const { epoch, roundMilliseconds } = this.calendar;
    return {
      ...message,
      content,
      language,
      sender: this.identify(sender),
      receivers: receivers.map((agent) => this.identify(agent)),
      replyTo: replyTo?.map((agent) => this.identify(agent)),
      replyBy:
        replyBy === undefined
          ? undefined
          : new Date(Math.min(LATEST_TIME, epoch + Math.max(0, replyBy) * roundMilliseconds)).toISOString(),
    };
  }

  /** One message, or several if its receivers spell a name in it differently. */
  inward(message: FipaMessage, sender: string, receivers: readonly string[]): AclMessage[] {
    const failure = deliveryFailureIn(message);
    const names = [failure?.receiver ?? sender, ...(message.replyTo ?? []).map(({ name }) => name)];
    const groups = new Map<string, { spelt: string[]; members: string[] }>();
    for (const receiver of receivers) {
      const spelt = names.map((name) => this.spell(name, receiver, message.conversationId));
      const key = JSON.stringify(spelt);
      const group = groups.get(key) ?? { spelt, members: [] };
      groups.set(key, group);
      group.members.push(receiver);
    }
    return [...groups.values()].map(({ spelt: [author, ...replyTo], members }) =>
      compose(failure ? AMS : author, {
        ...this.draftOf(message),
        receivers: members,
        content: failure ? { ...failure, receiver: author } : contentOf(message),
        replyTo: replyTo.length > 0 ? replyTo : undefined,
      }),
    );
  }

  /** A foreign name as our agent last wrote it, or else with its platform as the peers list it. */
  private spell(foreign: string, own: string, conversationId: string | undefined): string {
    const peer = this.peerOf(foreign);
    if (!peer) return foreign;
    return this.spellings.find(own, foreign, conversationId) ?? `${localPartOf(foreign)}@${peer.name}`;
  }

  private draftOf(message: FipaMessage): Omit<MessageDraft, 'receivers' | 'replyTo'> {
    const { performative, replyBy, replyWith, inReplyTo } = message;
    const { epoch, roundMilliseconds } = this.calendar;
    return {
      ...message,
      replyWith: inReplyTo !== undefined && CLOSING.has(performative) ? undefined : replyWith,
      replyBy:
        replyBy === undefined ? undefined : Math.floor((Date.parse(replyBy) - epoch) / roundMilliseconds),
    };
  }

  private textOf({
    performative,
    sender,
    content,
    language,
  }: AclMessage): Pick<FipaMessage, 'content' | 'language'> {
    if (sender === AMS && performative === 'failure') {
      // JADE's initiators look for this form, to learn whose answer will not come.
      const { receiver, reason } = content as DeliveryFailure;
      const agent = `(agent-identifier :name ${this.identify(receiver).name})`;
      const error = `(MTS-error ${agent} (internal-error ${JSON.stringify(reason)}))`;
      return { content: `((action ${agent} (ACLMessage)) ${error})`, language: 'fipa-sl' };
    }
    // A reply takes over its question's language, but text stays text.
    if (content === undefined || typeof content === 'string')
      return { content, language: isJson(language) ? undefined : language };
    return { content: JSON.stringify(content), language: isJson(language) ? language : JSON_LANGUAGE };
  }
}
