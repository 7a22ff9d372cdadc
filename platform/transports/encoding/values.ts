// Plain data as bytes. Each value begins with a count, whose lowest bits are its tag.
import { ByteReader, ByteWriter } from './bytes.js';

const TAG_BITS = 3;
const TAG_MASK = 2 ** TAG_BITS - 1;
const [WHOLE, KNOWN_TEXT, LIST, RECORD, HELD, OTHER] = [0, 1, 2, 3, 4, 5];
/** What follows the tag `OTHER`. */
const [UNDEFINED, NULL, FALSE, TRUE, FLOAT, NEW_TEXT, LONG_TEXT] = [0, 1, 2, 3, 4, 5, 6];
const WHOLE_LIMIT = 2 ** 26;

/** Both ends number the short texts that have passed, such as names and keys, and start afresh when they have this many. */
const MOST_KNOWN_TEXTS = 8192;
const LONGEST_KNOWN_TEXT = 100;
/** An object of fewer bytes, with no other inside it, is quicker to write again than to keep track of. */
const FEWEST_HELD_BYTES = 32;

/** The objects that both ends hold. One that occurs again is only referred to, or an instance would travel once for each agent. */
export class HeldObjects {
  private objects: object[] = [];
  /** Filled only when asked, since reading has no need of it. */
  private numbers = new Map<object, number>();
  private numbered = 0;

  add(object: object): void {
    this.objects.push(object);
  }

  numberOf(object: object): number | undefined {
    const { objects, numbers } = this;
    if (objects.length === 0) return undefined;
    for (; this.numbered < objects.length; this.numbered++)
      numbers.set(objects[this.numbered], this.numbered);
    return numbers.get(object);
  }

  at(number: number): object {
    if (number >= this.objects.length) throw new Error('a reference leads nowhere');
    return this.objects[number];
  }

  clear(): void {
    if (this.objects.length > 0) this.objects = [];
    // Not `clear`: V8 would put the new table among its long-lived objects, and all that passes through it would follow.
    if (this.numbered > 0) this.numbers = new Map();
    this.numbered = 0;
  }
}

export class ValueWriter extends ByteWriter {
  private readonly knownTexts = new Map<string, number>();
  private objectsWritten = 0;

  constructor(private readonly held: HeldObjects) {
    super();
  }

  value(value: unknown): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(value);
    else if (value === undefined) this.tag(OTHER, UNDEFINED);
    else if (value === null) this.tag(OTHER, NULL);
    else if (typeof value === 'object') this.object(value);
    else if (typeof value === 'boolean') this.tag(OTHER, value ? TRUE : FALSE);
    else throw new TypeError(`a ${typeof value} cannot leave its thread`);
  }

  string(value: string): void {
    const { knownTexts } = this;
    const isLong = value.length > LONGEST_KNOWN_TEXT;
    const known = isLong ? undefined : knownTexts.get(value);
    if (known !== undefined) {
      this.tag(KNOWN_TEXT, known);
      return;
    }
    this.tag(OTHER, isLong ? LONG_TEXT : NEW_TEXT);
    this.text(value);
    if (isLong) return;
    if (knownTexts.size === MOST_KNOWN_TEXTS) knownTexts.clear();
    knownTexts.set(value, knownTexts.size);
  }

  private tag(tag: number, detail: number): void {
    this.count(((detail << TAG_BITS) | tag) >>> 0);
  }

  private number(value: number): void {
    if ((value | 0) === value && Math.abs(value) < WHOLE_LIMIT && !Object.is(value, -0)) {
      this.tag(WHOLE, (value << 1) ^ (value >> 31));
    } else {
      this.tag(OTHER, FLOAT);
      this.float(value);
    }
  }

  private object(value: object): void {
    const objects = ++this.objectsWritten;
    const number = this.held.numberOf(value);
    if (number !== undefined) {
      this.tag(HELD, number);
      return;
    }
    let start: number;
    if (Array.isArray(value)) {
      this.tag(LIST, value.length);
      start = this.length;
      for (let index = 0; index < value.length; index++) this.value(value[index]);
    } else {
      const keys = Object.keys(value);
      this.tag(RECORD, keys.length);
      start = this.length;
      for (let index = 0; index < keys.length; index++) {
        this.string(keys[index]);
        this.value((value as Record<string, unknown>)[keys[index]]);
      }
    }
    if (this.objectsWritten > objects || this.length - start >= FEWEST_HELD_BYTES) this.held.add(value);
  }
}

/** All that it reads is frozen. */
export class ValueReader extends ByteReader {
  private knownTexts: string[] = [];
  private objectsRead = 0;

  constructor(private readonly held: HeldObjects) {
    super();
  }

  value(): unknown {
    const header = this.count();
    const detail = header >>> TAG_BITS;
    switch (header & TAG_MASK) {
      case WHOLE:
        return (detail >> 1) ^ -(detail & 1);
      case KNOWN_TEXT:
        if (detail >= this.knownTexts.length) throw new Error('a reference leads nowhere');
        return this.knownTexts[detail];
      case LIST:
      case RECORD:
        return this.object(header & TAG_MASK, this.claimItems(detail));
      case HELD:
        this.objectsRead++;
        return this.held.at(detail);
      case OTHER:
        return this.other(detail);
      default:
        throw new Error('a value is of no known kind');
    }
  }

  string(): string {
    const value = this.value();
    if (typeof value !== 'string') throw new Error('a name or key is no text');
    return value;
  }

  private other(kind: number): unknown {
    switch (kind) {
      case UNDEFINED:
        return undefined;
      case NULL:
        return null;
      case FALSE:
      case TRUE:
        return kind === TRUE;
      case FLOAT:
        return this.float();
      case NEW_TEXT:
        return this.newText();
      case LONG_TEXT:
        return this.text();
      default:
        throw new Error('a value is of no known kind');
    }
  }

  private newText(): string {
    const text = this.text();
    if (text.length > LONGEST_KNOWN_TEXT) throw new Error('a text is too long to keep');
    if (this.knownTexts.length === MOST_KNOWN_TEXTS) this.knownTexts = [];
    this.knownTexts.push(text);
    return text;
  }

  private object(tag: number, size: number): object {
    const objects = ++this.objectsRead;
    const start = this.position;
    const object = Object.freeze(tag === LIST ? this.list(size) : this.record(size));
    if (this.objectsRead > objects || this.position - start >= FEWEST_HELD_BYTES) this.held.add(object);
    return object;
  }

  private list(size: number): object {
    const items = new Array<unknown>(size);
    for (let index = 0; index < size; index++) items[index] = this.value();
    return items;
  }

  private record(size: number): object {
    const fields: Record<string, unknown> = {};
    for (let index = 0; index < size; index++) {
      const key = this.string();
      // No content may have this key, and to assign it would set the prototype.
      if (key === '__proto__') throw new Error('an object has the key __proto__');
      fields[key] = this.value();
    }
    return fields;
  }
}
