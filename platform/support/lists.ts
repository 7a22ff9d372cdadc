// Most lists of a round hold one item or none, and an array's first `push` reserves room for 17.

/**
 * The empty list that all share, and that nobody may push on. It is cut from a list of objects, since V8 takes `[]` for
 * a list of integers, and code that meets both kinds is slower.
 */
export const NONE = [{}].slice(1) as never[];

/** The list with the item at its end: a new list if it was empty, else the same one. */
export function append<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  list.push(item);
  return list;
}
