/** Each factor of a rival by name, as tidy data wants it. */
export type Factors = Readonly<Record<string, string | number>>;

export function cellsOf(factors: Record<string, unknown>): Factors {
  const cell = (value: unknown): string | number =>
    typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);
  return Object.fromEntries(
    Object.entries(factors).flatMap(([name, value]) => (value === undefined ? [] : [[name, cell(value)]])),
  );
}

/** The prefix keeps a search's parameter apart from a protocol's of the same name. */
export function searchFactors(parameters: object = {}): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, value]: [string, unknown]) => [`search.${name}`, value]),
  );
}

/** Names a rival by the factors in which it differs from the others, less those that go without saying. */
export function labelOf(
  factors: Factors,
  all: readonly Factors[],
  sole: string,
  unsaid: readonly string[] = [],
): string {
  const differs = (name: string): boolean => all.some((other) => other[name] !== factors[name]);
  const parts = Object.entries(factors).filter(([name]) => differs(name) && !unsaid.includes(name));
  const words = parts.map(([name, value]) =>
    ['algorithm', 'team', 'protocol'].includes(name) ? value : `${name}=${value}`,
  );
  const { protocol, algorithm, team } = factors as Partial<Factors>;
  return words.join(' ') || String(protocol ?? algorithm ?? team ?? sole);
}
