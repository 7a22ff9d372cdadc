import type { Instance } from '../../green-sarp/instance.js';
import { flagOf } from '../flags.js';

/** A solution file must not vouch for itself, so the fleet that it records is only suggested. */
export function fleetAdvice({ fleet, speed }: Instance, solutionJson: string): string {
  const { run } = JSON.parse(solutionJson) as { run?: { fleet?: object; speed?: unknown } | null };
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
