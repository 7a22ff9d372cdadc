// JSON in which an object that occurs twice is written once, or an instance would travel once for each agent.
import { share } from '../../acl/content.js';

/** No content may have this key, so it can mark a reference. */
const MARK = '__proto__';

const SHORT_LIST = 200;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function findRepeats(value: object, seen: Set<object>, repeats: Map<object, number>): void {
  // References slow the whole text down, and would save little here.
  if (Array.isArray(value) && value.length < SHORT_LIST && !isObject(value[0])) return;
  if (!seen.has(value)) {
    seen.add(value);
    for (const child of Array.isArray(value) ? (value as unknown[]) : Object.values(value))
      if (isObject(child)) findRepeats(child, seen, repeats);
  } else if (!repeats.has(value)) {
    repeats.set(value, -1);
  }
}

/** Two lines: the repeated objects, and the value with references to them. */
export function stringifyShared(value: object): string {
  const repeats = new Map<object, number>();
  findRepeats(value, new Set(), repeats);
  if (repeats.size === 0) return `[]\n${JSON.stringify(value)}`;
  const table: object[] = [];
  const body = JSON.stringify(value, (_, each: unknown) => {
    if (!isObject(each) || !repeats.has(each)) return each;
    if (repeats.get(each) === -1) repeats.set(each, table.push(each) - 1);
    return { [MARK]: repeats.get(each) };
  });
  return `${JSON.stringify(table)}\n${body}`;
}

/** The repeated objects hold no references, so a small text cannot stand for a vast value. */
export function parseShared(text: string): unknown {
  const cut = text.indexOf('\n');
  const given: unknown = JSON.parse(text.slice(0, cut));
  if (!Array.isArray(given)) throw new Error('its table is no list');
  if (given.length === 0) return JSON.parse(text.slice(cut));
  const table = given.map((each: unknown) => share(each));
  return JSON.parse(text.slice(cut), (_, each: unknown) => {
    if (!isObject(each) || !Object.hasOwn(each, MARK)) return each;
    const index = (each as Record<string, unknown>)[MARK];
    if (typeof index !== 'number' || !(index in table)) throw new Error('a reference leads nowhere');
    return table[index];
  });
}
