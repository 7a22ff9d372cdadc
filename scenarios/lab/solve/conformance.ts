import {
  assertChecks,
  protocolChecks,
  repeats,
  trial,
  type Runner,
} from '../../../agents/conformance/checks.js';
import type { ConformanceOptions } from '../../../agents/conformance/conformance.js';
import { findPlugin } from '../../../agents/find-plugin.js';
import { assertRequirements } from '../../../agents/requirements.js';
import { abilitiesOf } from '../../../agents/search/abilities.js';
import type { Protocol, Scored } from '../../../protocols/index.js';
import { resolveParameters } from '../../../protocols/parameters.js';
import { valueSource, type Source } from '../../files/source.js';
import { abilityChecks } from './ability-checks.js';
import { findAlgorithm, labelOf } from './algorithms.js';
import { findProblem, type ProblemReference } from './find-problem.js';
import { optionsFrom, type ProblemOptions } from './options.js';
import type { NamedInstance, ProblemHandle, SocietySetup } from './problem-handle.js';
import { adopts, measuresDistance } from './search-checks.js';
import { solveProblem } from './solve.js';

/** For the whole society in each trial. */
const EVALUATIONS = 3000;

/** Unless one is given: the problem's usual search, or else its first that has what the protocol requires. */
async function withAbleAlgorithm(
  problem: ProblemHandle,
  given: ProblemOptions,
  prepare: (options: ProblemOptions) => Promise<SocietySetup>,
): Promise<ProblemOptions> {
  if (given.algorithm !== undefined || given.protocol === undefined) return given;
  const { requires = [] } = (await findPlugin<Protocol>('protocol', given.protocol)).plugin;
  if (requires.length === 0) return given;
  for (const algorithm of [problem.defaultAlgorithm(given), ...problem.algorithms.map(({ name }) => name)]) {
    const offered = abilitiesOf((await prepare({ algorithm })).search.plugin);
    if (requires.every((ability) => offered.includes(ability))) return { ...given, algorithm };
  }
  return given;
}

/**
 * Checks a problem's search alone, and then the protocol on it, so that each is blamed only for its own faults.
 * `source` holds options of `solve`. Resolves with the names of the checks.
 */
export async function assertProblemConformance(
  problem: ProblemHandle,
  subject: NamedInstance,
  source: Source,
): Promise<string[]> {
  const asked = optionsFrom(source, problem.options);
  const { evaluations = EVALUATIONS, seed = 1, searchParameters = {} } = asked;
  const prepare = async (options: ProblemOptions): Promise<SocietySetup> =>
    (await findAlgorithm(problem, options, source)).prepare(
      subject,
      { ...options, evaluations, agents: 1 },
      source,
    );
  const given = await withAbleAlgorithm(problem, asked, prepare);
  const prepared = await prepare(given);
  const { protocol = prepared.protocol } = given;
  const { plugin } = await findPlugin<Protocol>('protocol', protocol);
  const parameters = resolveParameters(`protocol ${plugin.name}`, plugin.parameters, given.parameters ?? {});
  assertRequirements(plugin, prepared.search.plugin, problem.plugin.name);

  const run: Runner = async (options) => {
    const data = { ...given, evaluations, ...options };
    const { solution, judgement, agents } = await solveProblem(problem, subject, { ...source, data });
    // A search may know that its answer is partial, which is no fault at so small a budget.
    const best = Math.max(...agents.map(({ score }) => score ?? -Infinity));
    const isCutShort = solution.run.interrupted || data.evaluations < evaluations;
    if (!judgement.feasible && !isCutShort && prepared.splitScore(best).missing === 0)
      throw new Error(`the judge rejects the answer: ${judgement.violations[0]}`);
    return solution.run;
  };
  const alone = { protocol: 'independent', parameters: {} };
  const search = { ...prepared, definition: prepared.search.plugin, evaluations, seed, searchParameters };
  const confirm = (scored: Scored): unknown => prepared.writeUp(scored);
  const label = labelOf(prepared.search);
  return [
    ...(await assertChecks(label, { 'gives an answer that the judge accepts': () => trial(run, alone) })),
    ...(await assertChecks(label, {
      'repeats alone under one seed': () =>
        repeats(run, alone, 'draw from the random that it is given', 'keep state inside begin'),
      'keeps its budget': async () => {
        const spent = (await trial(run, alone)).evaluations;
        if (spent > evaluations || spent < evaluations / 2)
          throw new Error(`it spent ${spent} of ${evaluations} evaluations; does begin pass the budget on?`);
      },
      'adopts what it is given': () => adopts(search, confirm),
      'measures distance from 0 to 1': () => measuresDistance(search),
      ...abilityChecks(search, confirm),
    })),
    ...(await assertChecks(`protocol ${plugin.name}`, protocolChecks(run, { protocol, parameters }, plugin))),
  ];
}

/** What `assertConformance` does once it has a problem. */
export async function tryOnProblem(
  protocol: ProblemOptions['protocol'],
  { problem: reference, instance, ...options }: ConformanceOptions,
): Promise<string[]> {
  const problem = await findProblem(reference as ProblemReference);
  const subject =
    instance === undefined
      ? problem.generate(valueSource({}, 'in place of an instance'))
      : problem.instanceFrom(valueSource(instance, 'instance'));
  return assertProblemConformance(problem, subject, valueSource({ ...options, protocol }, 'options'));
}
