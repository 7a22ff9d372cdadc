import { findPlugin } from '../../../agents/find-plugin.js';
import type { Protocol } from '../../../protocols/index.js';
import { resolveParameters } from '../../../protocols/parameters.js';
import { partOf, type Path, type Source } from '../../files/source.js';
import { findAlgorithm } from '../solve/algorithms.js';
import { optionsFrom } from '../solve/options.js';
import type { Algorithm, NamedInstance, ProblemHandle } from '../solve/problem-handle.js';
import { cellsOf, searchFactors } from './factors.js';
import { hashOf } from './hash.js';
import { assertKeys, assertSettings, type CheckedProblemPlan } from './plan.js';
import {
  assertFewRivals,
  atPlace,
  codeOf,
  grid,
  labelled,
  referenceFrom,
  type Rival,
  type Values,
} from './rivals.js';
import type { JobOptions } from './stored-run.js';

interface Choice {
  readonly options: Values;
  readonly factors: Values;
  readonly identity: unknown;
}

interface AlgorithmChoice extends Choice {
  readonly algorithm: Algorithm;
  /** Its place in the plan's list, and what a budget for each algorithm may call it. */
  readonly index: number;
  readonly names: readonly string[];
}

async function protocolChoices(plan: CheckedProblemPlan, source: Source, base: string): Promise<Choice[]> {
  if (!plan.protocols) return [{ options: {}, factors: {}, identity: null }];
  const choices: Choice[] = [];
  for (const [index, entry] of plan.protocols.entries()) {
    const combinations = grid(entry.parameters, source, ['protocols', index, 'parameters']);
    assertFewRivals(choices.length + combinations.length, source, ['protocols', index]);
    await atPlace(source, ['protocols', index], async () => {
      const protocol = referenceFrom(base, entry.protocol);
      const { plugin, module } = await findPlugin<Protocol>('protocol', protocol);
      const code = codeOf(module);
      for (const given of combinations) {
        const parameters = resolveParameters(`protocol ${plugin.name}`, plugin.parameters, given);
        choices.push({
          options: { protocol, parameters },
          factors: { protocol: plugin.name, ...given },
          identity: [plugin.name, code, parameters],
        });
      }
    });
  }
  return choices;
}

async function algorithmChoices(
  problem: ProblemHandle,
  plan: CheckedProblemPlan,
  source: Source,
  base: string,
): Promise<AlgorithmChoice[]> {
  const { algorithms = [{ algorithm: problem.defaultAlgorithm({}), parameters: {} }] } = plan;
  const choices: AlgorithmChoice[] = [];
  for (const [index, entry] of algorithms.entries()) {
    const given = referenceFrom(base, entry.algorithm);
    const entrySource = { data: entry, place: () => source.place(['algorithms', index]) };
    const algorithm = await findAlgorithm(problem, { algorithm: given }, entrySource);
    const isOwn = problem.algorithms.includes(algorithm);
    for (const parameters of grid(entry.parameters, source, ['algorithms', index, 'parameters'])) {
      const searchParameters = Object.keys(parameters).length > 0 ? parameters : undefined;
      choices.push({
        algorithm,
        index,
        names: [entry.algorithm, algorithm.name],
        options: { algorithm: isOwn ? algorithm.name : given, searchParameters },
        factors: { algorithm: algorithm.name, ...searchFactors(parameters) },
        identity: [algorithm.name, codeOf(algorithm.module), searchParameters],
      });
    }
  }
  return choices;
}

/** One budget for all, or one for each algorithm. */
function budgetOf({ evaluations }: CheckedProblemPlan, { names }: AlgorithmChoice): unknown {
  if (typeof evaluations !== 'object' || evaluations === null) return evaluations;
  return Object.entries(evaluations).find(([name]) => names.includes(name))?.[1];
}

/** Every combination, each checked against every instance, so that a slip shows before the first run. */
export async function problemRivals(
  problem: ProblemHandle,
  plan: CheckedProblemPlan,
  instances: readonly NamedInstance[],
  source: Source,
  base: string,
): Promise<Rival[]> {
  assertSettings(partOf(source, ['settings'], plan.settings), problem.settings);
  const algorithms = await algorithmChoices(problem, plan, source, base);
  if (typeof plan.evaluations === 'object') {
    const names = [
      ...problem.algorithms.map(({ name }) => name),
      ...algorithms.flatMap((each) => each.names),
    ];
    assertKeys(partOf(source, ['evaluations'], plan.evaluations), names);
  }
  const protocols = await protocolChoices(plan, source, base);
  const allSettings = grid(plan.settings, source, ['settings']);
  assertFewRivals(algorithms.length * protocols.length * allSettings.length * plan.faults.length, source, []);
  const combinations = algorithms.flatMap((search) =>
    protocols.flatMap((protocol) =>
      allSettings.flatMap((settings) =>
        plan.faults.map((faults, index) => ({ search, protocol, settings, faults, index })),
      ),
    ),
  );
  const rivals = combinations.map(({ search, protocol, settings, faults, index }) => {
    const evaluations = budgetOf(plan, search);
    const own = { evaluations, ...settings, faults: Object.keys(faults).length > 0 ? faults : undefined };
    const pathOf = ([key, ...rest]: Path): Path => {
      if (key === 'faults') return [key, index, ...rest];
      if (key === 'searchParameters') return ['algorithms', search.index, 'parameters', ...rest];
      return key in settings ? ['settings', key, ...rest] : [key, ...rest];
    };
    const optionsSource = {
      data: { ...search.options, ...own, ...protocol.options, threads: 1 },
      place: (path: Path) => source.place(pathOf(path)),
    };
    const options = optionsFrom(optionsSource, problem.options) as JobOptions;
    for (const instance of instances) search.algorithm.prepare(instance, options, optionsSource);
    const factors = cellsOf({ ...search.factors, ...protocol.factors, ...settings, ...faults, evaluations });
    return { options, factors, identity: hashOf([search.identity, own, protocol.identity]) };
  });
  return labelled(rivals, problem.plugin.name, source);
}
