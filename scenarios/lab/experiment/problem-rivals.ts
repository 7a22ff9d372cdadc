import { findPlugin } from '../../../agents/find-plugin.js';
import { assertRequirements, assertSwitchable } from '../../../agents/requirements.js';
import { reasonOf } from '../../../platform/support/errors.js';
import type { Protocol } from '../../../protocols/index.js';
import { resolveParameters } from '../../../protocols/parameters.js';
import { errorAt, partOf, type Path, type Source } from '../../files/source.js';
import { findAlgorithm } from '../solve/algorithms.js';
import { optionsFrom } from '../solve/options.js';
import type { Algorithm, NamedInstance, ProblemHandle, SocietySetup } from '../solve/problem-handle.js';
import { rolesFrom } from '../solve/team-form.js';
import { checkTeam, teamAlgorithm } from '../solve/team.js';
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

interface ProtocolChoice extends Choice {
  /** Absent for each algorithm's own. */
  readonly named?: { readonly plugin: Protocol; readonly index: number };
}

interface AlgorithmChoice extends Choice {
  readonly algorithm: Algorithm;
  /** Its place in the plan, and what a budget for each algorithm may call it. */
  readonly path: Path;
  readonly names: readonly string[];
}

async function protocolChoices(
  plan: CheckedProblemPlan,
  source: Source,
  base: string,
): Promise<ProtocolChoice[]> {
  if (!plan.protocols) return [{ options: {}, factors: {}, identity: null }];
  const choices: ProtocolChoice[] = [];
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
          named: { plugin, index },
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
  const usual = plan.team === undefined ? [{ algorithm: problem.defaultAlgorithm({}), parameters: {} }] : [];
  const { algorithms = usual } = plan;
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
        path: ['algorithms', index],
        names: [entry.algorithm, algorithm.name],
        options: { algorithm: isOwn ? algorithm.name : given, searchParameters },
        factors: { algorithm: algorithm.name, ...searchFactors(parameters) },
        identity: [algorithm.name, codeOf(algorithm.module), searchParameters],
      });
    }
  }
  return choices;
}

/** A list of objects is one team's roles. Any other list is several teams. */
function teamsIn({ team }: CheckedProblemPlan): { given: unknown; path: Path }[] {
  if (team === undefined) return [];
  const isSeveral =
    Array.isArray(team) && team.some((each) => typeof each === 'string' || Array.isArray(each));
  return isSeveral
    ? team.map((given: unknown, index) => ({ given, path: ['team', index] }))
    : [{ given: team, path: ['team'] }];
}

async function teamChoices(
  problem: ProblemHandle,
  plan: CheckedProblemPlan,
  source: Source,
  base: string,
): Promise<AlgorithmChoice[]> {
  const choices: AlgorithmChoice[] = [];
  for (const { given, path } of teamsIn(plan)) {
    const teamSource = { data: given, place: ([, ...rest]: Path) => source.place([...path, ...rest]) };
    const written = rolesFrom(given, teamSource).map((role, index) => {
      if (typeof role.algorithm !== 'string')
        throw errorAt(source, [...path, index, 'algorithm'], 'must be a name or a path');
      return { ...role, algorithm: referenceFrom(base, role.algorithm) };
    });
    const roles = await checkTeam(problem, written, teamSource);
    const team = roles.map(({ name, algorithm, agents, options, parameters }, index) => ({
      name,
      algorithm: problem.algorithms.includes(algorithm) ? algorithm.name : written[index].algorithm,
      agents,
      settings: { ...parameters, ...options },
    }));
    const algorithm = teamAlgorithm(problem, roles);
    choices.push({
      algorithm,
      path,
      names: [...(typeof given === 'string' ? [given] : []), algorithm.name],
      options: { team },
      factors: { team: algorithm.name },
      identity: roles.map(({ algorithm: { name, module } }, index) => ({
        ...team[index],
        algorithm: [name, codeOf(module)],
      })),
    });
  }
  return choices;
}

/** What `runSociety` would refuse. */
function assertServes(
  problem: ProblemHandle,
  protocol: Protocol,
  setup: SocietySetup,
  options: JobOptions,
): void {
  for (const { search } of setup.roles ?? [setup])
    assertRequirements(protocol, search.plugin, problem.plugin.name);
  if (options.timeLimit === undefined) assertSwitchable(protocol, setup.roles ?? []);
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
  const algorithms = [
    ...(await algorithmChoices(problem, plan, source, base)),
    ...(await teamChoices(problem, plan, source, base)),
  ];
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
      if (key === 'team') return [...search.path, ...rest];
      if (key === 'searchParameters') return [...search.path, 'parameters', ...rest];
      if (key === 'protocol' && protocol.named) return ['protocols', protocol.named.index];
      return key in settings ? ['settings', key, ...rest] : [key, ...rest];
    };
    const optionsSource = {
      data: { ...search.options, ...own, ...protocol.options, threads: 1 },
      place: (path: Path) => source.place(pathOf(path)),
    };
    const options = optionsFrom(optionsSource, problem.options) as JobOptions;
    for (const instance of instances) {
      const setup = search.algorithm.prepare(instance, options, optionsSource);
      try {
        if (protocol.named) assertServes(problem, protocol.named.plugin, setup, options);
      } catch (error) {
        throw errorAt(optionsSource, ['protocol'], reasonOf(error));
      }
    }
    const factors = cellsOf({ ...search.factors, ...protocol.factors, ...settings, ...faults, evaluations });
    return { options, factors, identity: hashOf([search.identity, own, protocol.identity]) };
  });
  return labelled(rivals, problem.plugin.name, source);
}
