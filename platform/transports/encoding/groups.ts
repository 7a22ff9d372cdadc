// Lists of agents, by name or number. A long one is spelt out once, and then is a group that both ends keep. Later lists
// are made of stretches of the groups, so "all but the sender" takes a few bytes, also when some agents have died.
import type { ValueReader, ValueWriter } from './values.js';

/** The lowest bits of a list's first count. The others are its length. */
const FORM_BITS = 2;
const [SPELT_OUT, NEW_GROUP, STRETCHES] = [0, 1, 2];
const SMALLEST_GROUP = 8;
/** Both ends drop all groups when these would have more members in all. */
const MOST_MEMBERS = 2 ** 16;
const LONGEST_NAME = 1000;
/** Of the groups that have an agent, only the latest few are tried. */
const MOST_TRIES = 8;
/** A list that needs more stretches than these allow becomes a group of its own. */
const [FREE_STRETCHES, MEMBERS_FOR_A_STRETCH] = [3, 16];

const canBeKept = (member: unknown): boolean =>
  typeof member === 'number' || (typeof member === 'string' && member.length <= LONGEST_NAME);

export class GroupWriter {
  /** The groups, end to end. */
  private members: unknown[] = [];
  private readonly lastPlace = new Map<unknown, number>();
  /** For each place, the one before it that has the same member, or -1. */
  private earlierPlace: number[] = [];

  constructor(private readonly out: ValueWriter) {}

  /** Writes the part of the list from `start` up to `end`. */
  write(list: readonly unknown[], start: number, end: number): void {
    const { out } = this;
    const length = end - start;
    let form = SPELT_OUT;
    if (length >= SMALLEST_GROUP && length <= MOST_MEMBERS) {
      const part = length === list.length ? list : list.slice(start, end);
      if (this.writeStretches(part)) return;
      // `every` passes over the holes of a sparse list.
      if (part.every(canBeKept) && !part.includes(undefined)) {
        form = NEW_GROUP;
        this.keep(part);
      }
    }
    out.count((length << FORM_BITS) | form);
    for (let index = start; index < end; index++) out.value(list[index]);
  }

  /** Writes nothing, and returns false, if the list is too unlike the groups. */
  private writeStretches(list: readonly unknown[]): boolean {
    const stretches: [place: number, length: number][] = [];
    const most = FREE_STRETCHES + list.length / MEMBERS_FOR_A_STRETCH;
    for (let index = 0; index < list.length;) {
      const stretch = this.longestStretch(list, index);
      if (stretch[1] === 0 || stretches.push(stretch) > most) return false;
      index += stretch[1];
    }
    this.out.count((list.length << FORM_BITS) | STRETCHES);
    for (const [place, length] of stretches) {
      this.out.count(place);
      this.out.count(length);
    }
    return true;
  }

  private longestStretch(list: readonly unknown[], from: number): [place: number, length: number] {
    const { members } = this;
    const longest: [number, number] = [0, 0];
    let place = this.lastPlace.get(list[from]) ?? -1;
    for (let tries = 0; place >= 0 && tries < MOST_TRIES; tries++, place = this.earlierPlace[place]) {
      const most = Math.min(list.length - from, members.length - place);
      let length = 1;
      while (length < most && members[place + length] === list[from + length]) length++;
      if (length > longest[1]) [longest[0], longest[1]] = [place, length];
    }
    return longest;
  }

  private keep(group: readonly unknown[]): void {
    if (this.members.length + group.length > MOST_MEMBERS) {
      [this.members, this.earlierPlace] = [[], []];
      this.lastPlace.clear();
    }
    for (const member of group) {
      this.earlierPlace.push(this.lastPlace.get(member) ?? -1);
      this.lastPlace.set(member, this.members.push(member) - 1);
    }
  }
}

export class GroupReader {
  private members: unknown[] = [];

  constructor(private readonly input: ValueReader) {}

  /** Adds the next list to the end of `list`. */
  readInto(list: unknown[]): void {
    const { input } = this;
    const header = input.count();
    const length = header >>> FORM_BITS;
    const form = header & (2 ** FORM_BITS - 1);
    if (form !== SPELT_OUT && length > MOST_MEMBERS) throw new Error('a group is too large');
    if (form === STRETCHES) {
      this.readStretches(list, length);
      return;
    }
    for (let index = 0; index < length; index++) list.push(input.value());
    if (form === NEW_GROUP) this.keep(list.slice(list.length - length));
  }

  private readStretches(list: unknown[], length: number): void {
    const { input, members } = this;
    for (let left = length; left > 0;) {
      const start = input.count();
      const end = start + input.count();
      left -= end - start;
      if (end > members.length || left < 0) throw new Error('a reference leads nowhere');
      for (let place = start; place < end; place++) list.push(members[place]);
    }
  }

  private keep(group: readonly unknown[]): void {
    if (!group.every(canBeKept)) throw new Error('a group holds what is no agent');
    if (this.members.length + group.length > MOST_MEMBERS) this.members = [];
    for (const member of group) this.members.push(member);
  }
}
