import { createHash } from 'node:crypto';

/** SHA-256 of a value's JSON, in which the order of keys does not count. */
export function hashOf(value: unknown): string {
  const sorted = (_: string, each: unknown): unknown =>
    each === null || typeof each !== 'object' || Array.isArray(each)
      ? each
      : Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)));
  return createHash('sha256').update(JSON.stringify(value, sorted)).digest('hex');
}
