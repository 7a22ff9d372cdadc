// What the commands suggest when an answer falls short.
import { jsonSource } from '../../files/json-source.js';
import { counted } from '../../files/wording.js';
import { INSTANCE_OPTIONS } from '../../green-sarp/formats/instance-options.js';
import type { Instance } from '../../green-sarp/instance.js';
import { findObstacles } from '../../green-sarp/obstacles.js';
import type { SolutionFile } from '../../green-sarp/solve/result.js';
import { flagOf, type Flags } from '../flags.js';
import { printable } from '../text.js';

/** From here on, the paper's search takes minutes. */
const MANY_REQUESTS = 100;
const PAPER_SEARCHES: readonly unknown[] = ['sac-ma', 'sac', 'sa-cm'];

function flagsFor(name: string, value: unknown): string[] {
  if (value === true) return [flagOf(name)];
  const isPairs = typeof value === 'object' && value !== null && !Array.isArray(value);
  const items: unknown[] = isPairs ? Object.entries(value).map((pair) => pair.join('=')) : [value].flat();
  const text = items.map((item) => (typeof item === 'string' ? item : JSON.stringify(item))).join();
  return [`${flagOf(name)} ${/^[\w.,:=/-]+$/.test(text) ? text : JSON.stringify(text)}`];
}

/** A solution file must not vouch for itself, so the flags that it records are only suggested. */
export function checkAdvice(
  { fleet, speed }: Instance,
  readWith: Flags | undefined,
  solutionJson: string,
): string {
  let run: { fleet?: object; speed?: unknown; reading?: Flags | null } | null | undefined;
  try {
    ({ run } = jsonSource(solutionJson, 'the solution').data as { run?: typeof run });
  } catch {
    return '';
  }
  const recorded: Flags = { ...run?.fleet, speed: run?.speed };
  const ofReading = Object.keys(INSTANCE_OPTIONS).flatMap((name) => {
    const theirs = run?.reading?.[name];
    return theirs === undefined || JSON.stringify(theirs) === JSON.stringify(readWith?.[name])
      ? []
      : flagsFor(name, theirs);
  });
  const ofFleet = Object.entries({ ...fleet, speed }).flatMap(([name, value]) => {
    const theirs = recorded[name];
    return theirs !== value && (typeof theirs === 'number' || theirs === null)
      ? flagsFor(name, theirs ?? 'none')
      : [];
  });
  const flags = printable([...ofReading, ...ofFleet].join(' '));
  return flags && `warn: the solution says that it was made with ${flags}; give check the same\n`;
}

/** Before a run of the paper's search on far more requests than it was made for. */
export function searchAdvice(
  { requests }: Instance,
  { algorithm, team, start, fewestVehicles }: Flags,
): string | undefined {
  const isPapers =
    algorithm === undefined ? !(team ?? start ?? fewestVehicles) : PAPER_SEARCHES.includes(algorithm);
  return isPapers && requests.length >= MANY_REQUESTS
    ? `the paper's search is made for up to 40 requests; on ${counted(requests.length, 'request')} it can take minutes and leave some unserved that --algorithm lns-ma serves in seconds`
    : undefined;
}

/** For an answer that lacks requests where all must be served. `help` is for those that are not proven impossible. */
export function unservedAdvice(instance: Instance, { unserved }: SolutionFile, help?: string): string {
  const obstacles = findObstacles(instance);
  const impossible = unserved.filter(({ request }) => obstacles[request - 1] !== undefined).length;
  if (impossible === 0) return help === undefined ? '' : `; ${help}`;
  const which = impossible < unserved.length ? `${impossible} of them` : impossible === 1 ? 'it' : 'them';
  const forRest = impossible < unserved.length && help !== undefined ? `; for the rest, ${help}` : '';
  return `; no search can serve ${which}, and --drop-impossible leaves such requests out${forRest}`;
}
