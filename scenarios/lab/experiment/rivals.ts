import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { findPlugin, isModulePath } from '../../../agents/find-plugin.js';
import { errorAt, type Path, type Source } from '../../files/source.js';
import { reasonOf } from '../../../platform/support/errors.js';
import type { Protocol } from '../../../protocols/index.js';
import { resolveParameters } from '../../../protocols/parameters.js';
import { solveOptionsFrom, type SolveOptions } from '../../green-sarp/solve/options.js';
import { recipeFor } from '../../green-sarp/solve/solve.js';
import { cellsOf, labelOf, type Factors } from './factors.js';
import { hashOf } from './hash.js';
import type { CheckedPlan } from './plan.js';
import type { Subject } from './plan-instances.js';

/** One combination of algorithm, protocol, parameters, settings and faults. */
export interface Rival {
  /** Made of the factors in which the rivals differ. */
  readonly label: string;
  readonly factors: Factors;
  readonly options: SolveOptions;
  /** Changes with anything that could change its results, a protocol's source included. */
  readonly identity: string;
}

type Values = Record<string, unknown>;

const MOST_RIVALS = 1000;
const MOST_RUNS = 1_000_000;

function assertFewRivals(count: number, source: Source, path: Path): void {
  if (count > MOST_RIVALS)
    throw errorAt(source, path, `this makes ${count} rivals, and the limit is ${MOST_RIVALS}`);
}

function grid(varied: Values, source: Source, path: Path): Values[] {
  return Object.entries(varied).reduce<Values[]>(
    (rows, [name, values]) => {
      const levels: unknown[] = Array.isArray(values) ? values : [values];
      if (levels.length === 0) throw errorAt(source, [...path, name], 'the list is empty');
      assertFewRivals(rows.length * levels.length, source, [...path, name]);
      return rows.flatMap((row) => levels.map((value) => ({ ...row, [name]: value })));
    },
    [{}],
  );
}

interface ProtocolChoice {
  readonly options: Pick<SolveOptions, 'protocol' | 'parameters'>;
  readonly factors: Values;
  readonly identity: unknown;
}

async function protocolChoices(plan: CheckedPlan, source: Source, base: string): Promise<ProtocolChoice[]> {
  if (!plan.protocols) return [{ options: {}, factors: {}, identity: null }];
  const choices: ProtocolChoice[] = [];
  for (const [index, entry] of plan.protocols.entries()) {
    const combinations = grid(entry.parameters, source, ['protocols', index, 'parameters']);
    assertFewRivals(choices.length + combinations.length, source, ['protocols', index]);
    try {
      const protocol = isModulePath(entry.protocol) ? resolve(base, entry.protocol) : entry.protocol;
      const { plugin, module } = await findPlugin<Protocol>('protocol', protocol);
      const code = module && readFileSync(new URL(module), 'utf8');
      for (const given of combinations) {
        const parameters = resolveParameters(`protocol ${plugin.name}`, plugin.parameters, given);
        choices.push({
          options: { protocol, parameters },
          factors: { protocol: plugin.name, ...given },
          identity: [plugin.name, code, parameters],
        });
      }
    } catch (error) {
      throw errorAt(source, ['protocols', index], reasonOf(error));
    }
  }
  return choices;
}

/** Every combination, each checked against every instance, so that a slip shows before the first run. */
export async function expandRivals(
  plan: CheckedPlan,
  subjects: readonly Subject[],
  source: Source,
  base: string,
): Promise<Rival[]> {
  const protocols = await protocolChoices(plan, source, base);
  const allSettings = grid(plan.settings, source, ['settings']);
  const count = plan.algorithms.length * protocols.length * allSettings.length * plan.faults.length;
  assertFewRivals(count, source, []);
  const runs = count * subjects.length * plan.seeds.length;
  if (runs > MOST_RUNS) throw errorAt(source, [], `this makes ${runs} runs, and the limit is ${MOST_RUNS}`);
  const combinations = plan.algorithms.flatMap((algorithm) =>
    protocols.flatMap((protocol) =>
      allSettings.flatMap((settings) =>
        plan.faults.map((faults, index) => ({ algorithm, protocol, settings, faults, index })),
      ),
    ),
  );
  const rivals = combinations.map(({ algorithm, protocol, settings, faults, index }) => {
    const own = {
      algorithm,
      evaluations: plan.evaluations[algorithm],
      ...settings,
      faults: Object.keys(faults).length > 0 ? faults : undefined,
    };
    const place = ([key, ...rest]: Path): string =>
      source.place(
        key === 'faults' ? [key, index, ...rest] : [...(key in settings ? ['settings'] : []), key, ...rest],
      );
    const optionsSource = { data: { ...own, ...protocol.options, threads: 1 }, place };
    const options = solveOptionsFrom(optionsSource);
    for (const { instance } of subjects) recipeFor(instance, options, optionsSource);
    const factors = cellsOf({
      algorithm,
      ...protocol.factors,
      ...settings,
      ...faults,
      evaluations: own.evaluations,
    });
    return { options, factors, identity: hashOf([own, protocol.identity]) };
  });

  const allFactors = rivals.map(({ factors }) => factors);
  const labelled = rivals.map((rival) => ({
    ...rival,
    label: labelOf(rival.factors, allFactors, ['evaluations']),
  }));
  const twin = labelled.find(
    (rival, index) =>
      labelled.findIndex((other) => other.label === rival.label || other.identity === rival.identity) < index,
  );
  if (twin)
    throw errorAt(
      source,
      [],
      `two combinations are the same, or share the name ${JSON.stringify(twin.label)}`,
    );
  return labelled;
}
