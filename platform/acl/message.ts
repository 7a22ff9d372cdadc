import { seal } from './content.js';
import { isPerformative, type Performative } from './performatives.js';

/** What an agent writes. The fields are those of FIPA SC00061. */
export interface MessageDraft<Content = unknown> {
  readonly performative: Performative;
  readonly receivers: readonly string[];
  /** Plain data: whatever JSON can hold. */
  readonly content?: Content;
  readonly replyTo?: readonly string[];
  readonly language?: string;
  readonly encoding?: string;
  readonly ontology?: string;
  readonly protocol?: string;
  readonly conversationId?: string;
  /** Marks a question: if the receiver ends before it has answered, the sender gets a FAILURE. */
  readonly replyWith?: string;
  readonly inReplyTo?: string;
  /** The last round in which a reply is of use. */
  readonly replyBy?: number;
  readonly userDefined?: Readonly<Record<string, string>>;
}

/** A message as sent. It is frozen, content and all. */
export interface AclMessage<Content = unknown> extends MessageDraft<Content> {
  readonly sender: string;
  readonly content: Content;
}

export type ReplyDraft<Content = unknown> = Omit<MessageDraft<Content>, 'receivers'>;

const MOST_LONE_NAMES = 4096;
/** The frozen list of each name that was lately addressed alone. Messages share it, as finding is cheaper than freezing. */
const loneNames = new Map<string, readonly string[]>();
/** The latest of them, since the next message often goes the same way. */
let lastName = '';
let lastList: readonly string[] = Object.freeze([lastName]);

export function listOf(name: string): readonly string[] {
  if (name === lastName) return lastList;
  let list = loneNames.get(name);
  if (!list) {
    if (loneNames.size === MOST_LONE_NAMES) loneNames.clear();
    loneNames.set(name, (list = Object.freeze([name])));
  }
  lastName = name;
  return (lastList = list);
}

function names(value: unknown, field: string): readonly string[] {
  const only: unknown = Array.isArray(value) && value.length === 1 ? value[0] : undefined;
  return typeof only === 'string' ? listOf(only) : copyNames(value, field);
}

function copyNames(value: unknown, field: string): readonly string[] {
  if (!Array.isArray(value) || value.some((name) => typeof name !== 'string')) {
    throw new TypeError(`${field} must be an array of agent names`);
  }
  return Object.freeze(value.slice() as string[]);
}

function text(value: unknown, field: string): string | undefined {
  return value === undefined ? value : givenText(value, field);
}

function givenText(value: unknown, field: string): string {
  if (typeof value === 'string') return value;
  throw new TypeError(`${field} must be a string`);
}

export function compose<Content>(sender: string, draft: MessageDraft<Content>): AclMessage<Content> {
  if (!isPerformative(draft.performative)) {
    throw new TypeError(`"${String(draft.performative)}" is not a FIPA performative`);
  }
  // Every message has every field, so that the code which reads them sees one shape.
  return Object.freeze({
    performative: draft.performative,
    sender,
    receivers: names(draft.receivers, 'receivers'),
    replyTo: draft.replyTo && names(draft.replyTo, 'replyTo'),
    language: text(draft.language, 'language'),
    encoding: text(draft.encoding, 'encoding'),
    ontology: text(draft.ontology, 'ontology'),
    protocol: text(draft.protocol, 'protocol'),
    conversationId: text(draft.conversationId, 'conversationId'),
    replyWith: text(draft.replyWith, 'replyWith'),
    inReplyTo: text(draft.inReplyTo, 'inReplyTo'),
    replyBy: seal(draft.replyBy, 'replyBy'),
    userDefined: seal(draft.userDefined, 'userDefined'),
    content: seal(draft.content as Content, 'content'),
  });
}

/** Addresses a reply, and keeps it in the conversation of the original. */
export function draftReply<Content>(original: AclMessage, reply: ReplyDraft<Content>): MessageDraft<Content> {
  return {
    performative: reply.performative,
    receivers: original.replyTo ?? [original.sender],
    content: reply.content,
    replyTo: reply.replyTo,
    language: reply.language ?? original.language,
    encoding: reply.encoding,
    ontology: reply.ontology ?? original.ontology,
    protocol: reply.protocol ?? original.protocol,
    conversationId: reply.conversationId ?? original.conversationId,
    replyWith: reply.replyWith,
    inReplyTo: reply.inReplyTo ?? original.replyWith,
    replyBy: reply.replyBy,
    userDefined: reply.userDefined,
  };
}
