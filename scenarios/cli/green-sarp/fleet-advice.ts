import { statSync } from 'node:fs';
import { readText } from '../../files/read-text.js';
import type { Instance } from '../../green-sarp/instance.js';
import { flagOf } from '../flags.js';

/** A solution file must not vouch for itself, so the fleet that it records is only suggested. */
export async function fleetAdvice({ fleet, speed }: Instance, solutionFile: string): Promise<string> {
  // A pipe cannot be read twice.
  if (!statSync(solutionFile).isFile()) return '';
  const text = await readText(solutionFile, { encoding: 'latin1' });
  const { run } = JSON.parse(text) as { run?: { fleet?: object; speed?: unknown } | null };
  const recorded: Record<string, unknown> = { ...run?.fleet, speed: run?.speed };
  const flags = Object.entries({ ...fleet, speed }).flatMap(([name, value]) => {
    const theirs = recorded[name];
    return theirs !== value && (typeof theirs === 'number' || theirs === null)
      ? [`${flagOf(name)} ${theirs ?? 'none'}`]
      : [];
  });
  return flags.length > 0
    ? `warn: the solution says that it was made with ${flags.join(' ')}; give check the same\n`
    : '';
}
