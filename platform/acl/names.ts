// Names of the form agent@platform, as agents of other platforms have them.

export const platformOf = (agent: string): string | undefined =>
  agent.includes('@') ? agent.slice(agent.lastIndexOf('@') + 1) : undefined;

export const localPartOf = (agent: string): string => agent.slice(0, agent.lastIndexOf('@'));

/** Equal for names that JADE finds equal. Java ignores case letter by letter, so ß is not ss. */
export function caseless(name: string): string {
  return name.replace(/[A-Z]|[^ -~]/gu, (letter) => {
    const upper = letter.toUpperCase();
    const [lower] = (upper.length === letter.length ? upper : letter).toLowerCase();
    return lower;
  });
}

/** Whether both name one agent of another platform, where case does not count. */
export const isSameForeignName = (a: string, b: string): boolean =>
  a.includes('@') && caseless(a) === caseless(b);
