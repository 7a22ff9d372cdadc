import { listOf, type AclMessage } from '../../acl/message.js';
import { GroupReader, GroupWriter } from './groups.js';
import type { HeldObjects, ValueReader, ValueWriter } from './values.js';

/** The bits of a message's first count, which say what follows. The usual ones come first, and fit in one byte. */
const IS_HELD = 1;
const IS_BROADCAST = 2;
const ONTOLOGY = 4;
const PROTOCOL = 8;
const CONVERSATION_ID = 16;
const REPLY_WITH = 32;
const IN_REPLY_TO = 64;
const REPLY_BY = 128;
const REPLY_TO = 256;
const LANGUAGE = 512;
const ENCODING = 1024;
const USER_DEFINED = 2048;

/** `listOf` keeps the names that it is given. */
const LONGEST_KEPT_NAME = 100;

const bitIf = (field: unknown, bit: number): number => (field === undefined ? 0 : bit);

export class MessageWriter {
  private readonly groups: GroupWriter;

  constructor(
    private readonly out: ValueWriter,
    private readonly held: HeldObjects,
  ) {
    this.groups = new GroupWriter(out);
  }

  /** `isNew` says that it has only just been sent, so that the other end cannot hold it yet. */
  write(message: AclMessage, isNew: boolean): void {
    const { out } = this;
    const { receivers } = message;
    const isBroadcast = receivers.length !== 1;
    const number = isNew ? undefined : this.held.numberOf(message);
    if (number !== undefined) {
      out.count(IS_HELD);
      out.count(number);
      return;
    }
    const bits =
      (isBroadcast ? IS_BROADCAST : 0) |
      bitIf(message.replyTo, REPLY_TO) |
      bitIf(message.language, LANGUAGE) |
      bitIf(message.encoding, ENCODING) |
      bitIf(message.ontology, ONTOLOGY) |
      bitIf(message.protocol, PROTOCOL) |
      bitIf(message.conversationId, CONVERSATION_ID) |
      bitIf(message.replyWith, REPLY_WITH) |
      bitIf(message.inReplyTo, IN_REPLY_TO) |
      bitIf(message.replyBy, REPLY_BY) |
      bitIf(message.userDefined, USER_DEFINED);
    out.count(bits);
    out.string(message.performative);
    out.string(message.sender);
    if (isBroadcast) this.groups.write(receivers, 0, receivers.length);
    else out.value(receivers[0]);
    if (bits & REPLY_TO) out.value(message.replyTo);
    if (bits & LANGUAGE) out.value(message.language);
    if (bits & ENCODING) out.value(message.encoding);
    if (bits & ONTOLOGY) out.value(message.ontology);
    if (bits & PROTOCOL) out.value(message.protocol);
    // Ids seldom come again, so they would only crowd out the known texts.
    if (message.conversationId !== undefined) out.text(message.conversationId);
    if (message.replyWith !== undefined) out.text(message.replyWith);
    if (message.inReplyTo !== undefined) out.text(message.inReplyTo);
    if (bits & REPLY_BY) out.value(message.replyBy);
    if (bits & USER_DEFINED) out.value(message.userDefined);
    out.value(message.content);
    if (isNew || isBroadcast) this.held.add(message);
  }
}

export class MessageReader {
  private readonly groups: GroupReader;

  constructor(
    private readonly input: ValueReader,
    private readonly held: HeldObjects,
  ) {
    this.groups = new GroupReader(input);
  }

  read(isNew: boolean): AclMessage {
    const { input } = this;
    const bits = input.count();
    if (bits === IS_HELD) return this.held.at(input.count()) as AclMessage;
    // The fields are in the order that `compose` gives them.
    const message: Record<keyof AclMessage, unknown> = Object.freeze({
      performative: input.string(),
      sender: input.string(),
      receivers: bits & IS_BROADCAST ? this.receivers() : this.soleReceiver(),
      replyTo: bits & REPLY_TO ? input.value() : undefined,
      language: bits & LANGUAGE ? input.value() : undefined,
      encoding: bits & ENCODING ? input.value() : undefined,
      ontology: bits & ONTOLOGY ? input.value() : undefined,
      protocol: bits & PROTOCOL ? input.value() : undefined,
      conversationId: bits & CONVERSATION_ID ? input.text() : undefined,
      replyWith: bits & REPLY_WITH ? input.text() : undefined,
      inReplyTo: bits & IN_REPLY_TO ? input.text() : undefined,
      replyBy: bits & REPLY_BY ? input.value() : undefined,
      userDefined: bits & USER_DEFINED ? input.value() : undefined,
      content: input.value(),
    });
    if (isNew || bits & IS_BROADCAST) this.held.add(message);
    return message as AclMessage;
  }

  private receivers(): readonly unknown[] {
    const names: unknown[] = [];
    this.groups.readInto(names);
    return Object.freeze(names);
  }

  private soleReceiver(): readonly unknown[] {
    const name = this.input.value();
    return typeof name === 'string' && name.length <= LONGEST_KEPT_NAME
      ? listOf(name)
      : Object.freeze([name]);
  }
}
