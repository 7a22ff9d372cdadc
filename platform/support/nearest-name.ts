import { closest } from 'fastest-levenshtein';

/** The complaint about a name that is not among the known ones. */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const complaint = `unknown ${what} ${JSON.stringify(name.slice(0, 60))}`;
  if (known.length === 0) return `${complaint}; there are none`;
  const lowerCase = known.map((each) => each.toLowerCase());
  const nearest = known[lowerCase.indexOf(closest(name.slice(0, 60).toLowerCase(), lowerCase))];
  return `${complaint}; did you mean "${nearest}"? (known: ${known.join(', ')})`;
}

/** The complaint about the first key that is not known, if there is one. Users' TypeScript is stripped, not checked. */
export function unknownKey(what: string, given: object, known: readonly string[]): string | undefined {
  const stranger = Object.keys(given).find((key) => !known.includes(key));
  return stranger === undefined ? undefined : unknownName(what, stranger, known);
}
