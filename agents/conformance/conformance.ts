import { createHash } from 'node:crypto';
import { reasonOf } from '../../platform/support/errors.js';
import type { Faults } from '../../platform/index.js';
import { withPlace } from '../../platform/support/thrown.js';
import type { Protocol } from '../../protocols/index.js';
import { resolveParameters } from '../../protocols/parameters.js';
import { findPlugin } from '../find-plugin.js';
import { runSociety, type RunOptions, type SocietyResult } from '../society.js';
import { NEVER_READ } from '../unread-mail.js';
import { HELPER, searcherName } from '../work-ontology.js';

const TOY_SEARCH = new URL('./toy-search.js', import.meta.url);
const AGENTS = 6;
// Each is about a hundred times what a built-in protocol needs.
const MOST_ROUNDS = 50_000;
const MOST_EVENTS = 200_000;
/** From before the work is dealt to the middle of it. */
const CRASH_ROUNDS = [2, 8, 13, 14, 25];

export type ConformanceOptions = Pick<RunOptions, 'parameters' | 'seed'>;

interface Trial extends Pick<SocietyResult<unknown>, 'repeatable'> {
  /** Of all its events. */
  readonly digest: string;
  readonly warnings: readonly string[];
}

/** Runs a small society, and throws if anything unplanned happens. */
async function trial(options: RunOptions): Promise<Trial> {
  const digest = createHash('sha256');
  const flood = new AbortController();
  let events = 0;
  const {
    failures,
    repeatable,
    warnings = [],
  } = await runSociety({
    agents: AGENTS,
    threads: 1,
    ...options,
    search: TOY_SEARCH,
    setup: null,
    maxRounds: MOST_ROUNDS,
    signal: flood.signal,
    observe: (stream) =>
      stream.subscribe((event) =>
        ++events > MOST_EVENTS ? flood.abort() : digest.update(JSON.stringify(event)),
      ),
  });
  if (flood.signal.aborted) throw new Error(`it floods the platform with over ${MOST_EVENTS} events`);
  const unplanned = failures.find(
    ({ agent }) => !options.faults?.crashes?.some((crash) => crash.agent === agent),
  );
  if (unplanned)
    throw new Error(withPlace(`${unplanned.agent} failed: ${unplanned.reason}`, unplanned.place));
  return { digest: digest.digest('hex'), repeatable, warnings };
}

function checksOf(base: RunOptions, hasHelper: boolean): Record<string, () => Promise<unknown>> {
  const survives = (variants: Faults[]) => async (): Promise<void> => {
    for (const faults of variants) await trial({ ...base, faults });
  };
  const victims = [searcherName(0), searcherName(AGENTS / 2), ...(hasHelper ? [HELPER] : [])];
  return {
    ends: () => trial(base),
    'repeats under one seed': async () => {
      const first = await trial(base);
      if (!first.repeatable)
        throw new Error(`${first.warnings[0]}; draw from me.agent.random, and hold outside work`);
      if ((await trial(base)).digest !== first.digest)
        throw new Error('two runs differ; draw from me.agent.random, and keep state inside join');
      if ((await trial({ ...base, threads: 2 })).digest !== first.digest)
        throw new Error('a run on two threads differs; keep state inside join');
    },
    'reads its mail': async () => {
      const unread = (await trial(base)).warnings.filter((warning) => warning.startsWith(NEVER_READ));
      if (unread.length > 0) throw new Error(unread.join('\n'));
    },
    'copes with one agent': () => trial({ ...base, agents: 1 }),
    'copes with lost messages': survives([{ loss: 0.3 }, { loss: 1 }]),
    'copes with late and repeated messages': survives([{ delay: 12, duplication: 0.3 }]),
    'copes with a crashed peer': survives(
      victims.flatMap((agent) => CRASH_ROUNDS.map((round) => ({ crashes: [{ agent, round }] }))),
    ),
  };
}

/**
 * Runs a protocol through what every protocol must stand. Resolves with the names of the checks, or rejects
 * with those that failed. Give the module's path, not the protocol itself, to have it tried on two threads too.
 */
export async function assertConformance(
  protocol: string | URL | Protocol,
  options: ConformanceOptions = {},
): Promise<string[]> {
  const { plugin } = await findPlugin<Protocol>('protocol', protocol);
  const parameters = resolveParameters(
    `protocol ${plugin.name}`,
    plugin.parameters,
    options.parameters ?? {},
  );
  const checks = checksOf({ protocol, parameters, seed: options.seed }, plugin.helper !== undefined);
  const complaints: string[] = [];
  for (const [name, check] of Object.entries(checks)) {
    await check().catch((error: unknown) =>
      complaints.push(`- ${name}: ${reasonOf(error).replaceAll('\n', '\n  ')}`),
    );
  }
  if (complaints.length > 0)
    throw new Error([`protocol ${plugin.name} fails these checks:`, ...complaints].join('\n'));
  return Object.keys(checks);
}
