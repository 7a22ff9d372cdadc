import {
  assertChecks,
  protocolChecks,
  repeats,
  trial,
  type Runner,
} from '../../../agents/conformance/checks.js';
import { findPlugin } from '../../../agents/find-plugin.js';
import type { Protocol } from '../../../protocols/index.js';
import { resolveParameters } from '../../../protocols/parameters.js';
import type { Source } from '../../files/source.js';
import { findAlgorithm, labelOf } from './algorithms.js';
import { optionsFrom } from './options.js';
import type { NamedInstance, ProblemHandle } from './problem-handle.js';
import { adopts, measuresDistance } from './search-checks.js';
import { solveProblem } from './solve.js';

/** For the whole society in each trial. */
const EVALUATIONS = 3000;

/**
 * Checks a problem's search alone, and then the protocol on it, so that each is blamed only for its own faults.
 * `source` holds options of `solve`. Resolves with the names of the checks.
 */
export async function assertProblemConformance(
  problem: ProblemHandle,
  subject: NamedInstance,
  source: Source,
): Promise<string[]> {
  const given = optionsFrom(source, problem.options);
  const { evaluations = EVALUATIONS, seed = 1, searchParameters = {} } = given;
  const prepared = (await findAlgorithm(problem, given, source)).prepare(
    subject,
    { ...given, evaluations, agents: 1 },
    source,
  );
  const { protocol = prepared.protocol } = given;
  const { plugin } = await findPlugin<Protocol>('protocol', protocol);
  const parameters = resolveParameters(`protocol ${plugin.name}`, plugin.parameters, given.parameters ?? {});

  const run: Runner = async (options) => {
    const data = { ...given, evaluations, ...options };
    const { solution, judgement, agents } = await solveProblem(problem, subject, { ...source, data });
    // A search may know that its answer is partial, which is no fault at so small a budget.
    const best = Math.max(...agents.map(({ score }) => score ?? -Infinity));
    if (!judgement.feasible && !solution.run.interrupted && prepared.splitScore(best).missing === 0)
      throw new Error(`the judge rejects the answer: ${judgement.violations[0]}`);
    return solution.run;
  };
  const alone = { protocol: 'independent', parameters: {} };
  const search = { ...prepared, definition: prepared.search.plugin, evaluations, seed, searchParameters };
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
      'adopts what it is given': () => adopts(search, (best) => prepared.writeUp(best)),
      'measures distance from 0 to 1': () => measuresDistance(search),
    })),
    ...(await assertChecks(`protocol ${plugin.name}`, protocolChecks(run, { protocol, parameters }, plugin))),
  ];
}
