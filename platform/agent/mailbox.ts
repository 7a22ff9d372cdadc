import type { AclMessage } from '../acl/message.js';
import {
  CombinedTemplate,
  hasFunction,
  isFieldTemplate,
  matches,
  requiredValues,
  type Template,
  type TemplateField,
} from '../acl/template.js';
import { isService } from '../acl/service-names.js';
import { Fifo } from '../support/lists.js';
import { Lane, type Letter } from './lane.js';

/** Up to here, reading every letter is cheaper than any index. */
const SHORT = 32;
const MOST_BOOKMARKS = 1000;
const MOST_LATE_REPLIES = 1000;

type Index = Map<string | undefined, Lane>;

function file(index: Index, value: string | undefined, letter: Letter): void {
  let lane = index.get(value);
  if (!lane) index.set(value, (lane = new Lane()));
  lane.add(letter);
}

/**
 * Unread messages, oldest first. A selective take does not reread a backlog: a field gets an index once
 * a template asks for it, and each template has a bookmark at the last letter it turned down.
 */
export class Mailbox {
  private readonly all = new Lane();
  /** The newest messages, which come after `all`. Mail that is read in order never becomes a letter. */
  private readonly unfiled = new Fifo<AclMessage>();
  private indexes: Map<TemplateField, Index> | undefined = undefined;
  private bookmarks: Map<string, number> | undefined = undefined;
  private arrivals = 0;
  private claims = 0;
  private lastHeaviest: Lane | undefined = undefined;
  private lateReplies: Letter[] | undefined = undefined;

  constructor(private readonly capacity: number) {}

  get size(): number {
    return this.all.size + this.unfiled.size;
  }

  /**
   * Returns the message that has to go, if the mailbox is full: the newest of a sender that holds more than an
   * equal share. The platform's own notices always get in, or a loss would be silent.
   */
  add(message: AclMessage, isLateReply = false): AclMessage | undefined {
    if (isLateReply || this.size >= this.capacity) return this.addLetter(message, isLateReply);
    this.unfiled.push(message);
    return undefined;
  }

  /** Adds a message that has a taker already, and so needs no room. */
  addClaimed(message: AclMessage): Letter {
    this.fileAll();
    return this.setClaimed(this.append(message), true);
  }

  claim(template: Template): Letter | undefined {
    this.fileAll();
    const letter = this.find(template);
    return letter && this.setClaimed(letter, true);
  }

  redeem(letter: Letter): AclMessage {
    return this.remove(this.setClaimed(letter, false));
  }

  release(letter: Letter): void {
    this.setClaimed(letter, false);
    // They may have passed over it.
    this.bookmarks = undefined;
  }

  take(template: Template): AclMessage | undefined {
    // A function must not be asked twice about one message.
    if (this.all.size === 0 && isFieldTemplate(template)) {
      const { oldest } = this.unfiled;
      if (!oldest || matches(template, oldest)) return this.unfiled.shift();
    }
    this.fileAll();
    const letter = this.find(template);
    return letter && this.remove(letter);
  }

  /** Replies that come after their conversation are seldom read, so only the newest are kept. */
  takeSurplusLateReply(): AclMessage | undefined {
    if (!this.lateReplies || this.lateReplies.length <= MOST_LATE_REPLIES) return undefined;
    const oldest = this.lateReplies.shift() as Letter;
    return oldest.message && !oldest.claimed ? this.remove(oldest) : undefined;
  }

  messages(): AclMessage[] {
    const messages: AclMessage[] = [];
    this.fileAll();
    this.all.forEach((_, message) => messages.push(message));
    return messages;
  }

  private addLetter(message: AclMessage, isLateReply: boolean): AclMessage | undefined {
    this.fileAll();
    const letter = this.append(message);
    if (isLateReply) (this.lateReplies ??= []).push(letter);
    if (this.size - this.claims <= this.capacity || isService(message.sender)) return undefined;
    const surplus = this.heaviestSender(message.sender)?.newest;
    return this.remove(surplus && !surplus.claimed ? surplus : letter);
  }

  private fileAll(): void {
    for (let message; (message = this.unfiled.shift());) this.append(message);
  }

  private append(message: AclMessage): Letter {
    const letter: Letter = { message, arrival: this.arrivals++, claimed: false };
    this.all.add(letter);
    if (this.indexes) for (const [field, index] of this.indexes) file(index, message[field], letter);
    return letter;
  }

  private setClaimed(letter: Letter, claimed: boolean): Letter {
    letter.claimed = claimed;
    this.claims += claimed ? 1 : -1;
    return letter;
  }

  private find(template: Template): Letter | undefined {
    if (this.size <= SHORT) return this.all.find(template, 0);
    const { oldest } = this.all;
    if (oldest?.message && !oldest.claimed && matches(template, oldest.message)) return oldest;
    return this.findInBacklog(template);
  }

  private findInBacklog(template: Template): Letter | undefined {
    if (template instanceof CombinedTemplate && template.operator === 'or') {
      const found = template.parts.flatMap((part) => this.find(part) ?? []);
      return found.sort((a, b) => a.arrival - b.arrival).at(0);
    }
    let lane = this.all;
    for (const [field, value] of requiredValues(template)) {
      // The index goes by spelling, and a foreign name matches in any case.
      if (field === 'sender' && value.includes('@')) continue;
      const narrower = this.indexOf(field).get(value);
      if (!narrower) return undefined;
      if (narrower.size < lane.size) lane = narrower;
    }
    const first = lane.oldest?.message;
    // A function may change its mind about a letter, so it gets no bookmark.
    if (lane.size <= SHORT || (first && matches(template, first)) || hasFunction(template))
      return lane.find(template, 0);
    return this.findFromBookmark(lane, template);
  }

  private findFromBookmark(lane: Lane, template: Template): Letter | undefined {
    if (!this.bookmarks || this.bookmarks.size > MOST_BOOKMARKS) this.bookmarks = new Map();
    const key = JSON.stringify(template);
    const letter = lane.find(template, this.bookmarks.get(key) ?? 0);
    this.bookmarks.set(key, letter?.arrival ?? this.arrivals);
    return letter;
  }

  private indexOf(field: TemplateField): Index {
    let index = (this.indexes ??= new Map<TemplateField, Index>()).get(field);
    if (!index) {
      const built = (index = new Map<string | undefined, Lane>());
      this.all.forEach((letter, message) => file(built, message[field], letter));
      this.indexes.set(field, index);
    }
    return index;
  }

  /** A lane that holds more than its share, and more than that of the newcomer; undefined if the newcomer must go. */
  private heaviestSender(newcomer: string): Lane | undefined {
    const senders = this.indexOf('sender');
    const share = this.size / senders.size;
    const own = senders.get(newcomer)?.size ?? 0;
    if (own >= share) return undefined;
    if (this.lastHeaviest && this.lastHeaviest.size > share) return this.lastHeaviest;
    for (const [sender = '', lane] of senders)
      if (lane.size > share && !isService(sender)) return (this.lastHeaviest = lane);
    return undefined;
  }

  private remove(letter: Letter): AclMessage {
    const message = letter.message as AclMessage;
    letter.message = undefined;
    this.all.shrink();
    if (this.all.size === 0) this.indexes = this.bookmarks = this.lastHeaviest = undefined;
    if (!this.indexes) return message;
    for (const [field, index] of this.indexes) {
      const lane = index.get(message[field]) as Lane;
      lane.shrink();
      if (lane.size === 0) index.delete(message[field]);
    }
    return message;
  }
}
