import type { AclMessage } from '../acl/message.js';
import { matches, type Template } from '../acl/template.js';

/** A message in a mailbox. Several lanes may hold one letter; taking it empties it for all of them. */
export interface Letter {
  message: AclMessage | undefined;
  readonly arrival: number;
  /** Set aside for one taker. It keeps its place, in case that one is cancelled. */
  claimed: boolean;
}

/** Letters in order of arrival. Taken ones are swept out in bulk, so that taking costs constant time. */
export class Lane {
  size = 0;
  private letters: Letter[] = [];
  private head = 0;

  get oldest(): Letter | undefined {
    return this.size > 0 ? this.letters[this.head] : undefined;
  }

  get newest(): Letter | undefined {
    return this.size > 0 ? this.letters[this.letters.length - 1] : undefined;
  }

  add(letter: Letter): void {
    this.letters.push(letter);
    this.size++;
  }

  /** One of its letters has been taken. */
  shrink(): void {
    const { letters } = this;
    if (--this.size < letters.length / 2 - 16 || this.size === 0) {
      this.letters = this.size === 0 ? [] : letters.filter((letter) => letter.message);
      this.head = 0;
      return;
    }
    while (!letters[this.head].message) this.head++;
    while (!letters[letters.length - 1].message) letters.pop();
  }

  /** The oldest match among the letters that arrived at `since` or later. */
  find(template: Template, since: number): Letter | undefined {
    const { letters } = this;
    let low = this.head;
    for (let high = since > 0 ? letters.length : low; low < high;) {
      const middle = (low + high) >>> 1;
      if (letters[middle].arrival < since) low = middle + 1;
      else high = middle;
    }
    for (let index = low; index < letters.length; index++) {
      const { message, claimed } = letters[index];
      if (message && !claimed && matches(template, message)) return letters[index];
    }
    return undefined;
  }

  forEach(visit: (letter: Letter, message: AclMessage) => void): void {
    for (const letter of this.letters) if (letter.message) visit(letter, letter.message);
  }
}
