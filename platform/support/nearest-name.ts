import { closest, distance } from 'fastest-levenshtein';

/** Whether one may be a slip for the other. A suggestion that is merely the least unlike would mislead. */
function isNear(a: string, b: string): boolean {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  if (shorter.length > 2 && longer.includes(shorter)) return true;
  return distance(a, b) <= Math.min(Math.ceil(longer.length / 3), longer.length / 2);
}

/** The complaint about a name that is not among the known ones. */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const complaint = `unknown ${what} ${JSON.stringify(name.slice(0, 60))}`;
  if (known.length === 0) return `${complaint}; there are none`;
  const lowerCase = known.map((each) => each.toLowerCase());
  const given = name.slice(0, 60).toLowerCase();
  const near = lowerCase.filter((each) => isNear(given, each));
  const guess = near.length > 0 ? `; did you mean "${known[lowerCase.indexOf(closest(given, near))]}"?` : '';
  return `${complaint}${guess} (known: ${known.join(', ')})`;
}

/** The complaint about the first key that is not known, if there is one. Users' TypeScript is stripped, not checked. */
export function unknownKey(what: string, given: object, known: readonly string[]): string | undefined {
  const stranger = Object.keys(given).find((key) => !known.includes(key));
  return stranger === undefined ? undefined : unknownName(what, stranger, known);
}
