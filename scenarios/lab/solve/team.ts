// A team as one algorithm, made of those of its roles.
import { shareAs } from '../../../platform/acl/content.js';
import { unknownName } from '../../../platform/support/nearest-name.js';
import { independent } from '../../../protocols/cooperation/index.js';
import { errorAt, type Path, type Source } from '../../files/source.js';
import { findAlgorithm } from './algorithms.js';
import { optionsFrom, type ProblemOptions } from './options.js';
import type { Algorithm, NamedInstance, ProblemHandle, RoleSetup, SocietySetup } from './problem-handle.js';
import { roleName, rolesFrom, sizeOf, teamText, type TeamRole } from './team-form.js';

type Values = Record<string, unknown>;

export interface CheckedRole {
  readonly name: string;
  readonly algorithm: Algorithm;
  readonly agents: number;
  /** What the role itself sets: options of `solve`, and parameters of its search. */
  readonly options: Values;
  readonly parameters: Values;
}

const only = (values: object, keep: (key: string) => boolean): Values =>
  Object.fromEntries(Object.entries(values).filter(([key, value]) => value !== undefined && keep(key)));

const declares = ({ parameters = {} }: Algorithm, name: string): boolean => Object.hasOwn(parameters, name);

/** The options that may differ from role to role. */
function roleOptionsOf(problem: ProblemHandle, { ownOptions = [] }: Algorithm): string[] {
  return [...ownOptions.filter((name) => problem.settings.includes(name)), 'nonImproving'];
}

/** The text form gives every value as text. */
function optionValue(value: unknown): unknown {
  if (typeof value === 'object' && value !== null && !Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, optionValue(each)]));
  if (typeof value !== 'string' || value.trim() === '') return value;
  if (value === 'none') return null;
  return Number.isFinite(Number(value)) ? Number(value) : value;
}

async function checkRole(problem: ProblemHandle, role: TeamRole, source: Source): Promise<CheckedRole> {
  const atTeam = { data: role, place: () => source.place(['team']) };
  const algorithm = await findAlgorithm(problem, { algorithm: role.algorithm }, atTeam);
  const allowed = roleOptionsOf(problem, algorithm);
  const [options, parameters]: Values[] = [{}, {}];
  for (const [key, value] of Object.entries(only(role.settings ?? {}, () => true))) {
    // An option may be spelt as its flag is.
    const option = key.replace(/-[a-z]/g, (pair) => pair[1].toUpperCase());
    if (declares(algorithm, key)) parameters[key] = value;
    else if (allowed.includes(option)) options[option] = optionValue(value);
    else {
      const known = [...Object.keys(algorithm.parameters ?? {}), ...allowed];
      throw errorAt(source, ['team'], `${algorithm.name}: ${unknownName('setting', key, known)}`);
    }
  }
  const { name = roleName(algorithm.name, { ...parameters, ...options }), agents } = role;
  return { name, algorithm, agents, options, parameters };
}

/** Agents find a search by its name, so within a run one name must mean one search. */
function assertDistinct(problem: ProblemHandle, roles: readonly CheckedRole[], source: Source): void {
  const isOwn = ({ algorithm }: CheckedRole): boolean => problem.algorithms.includes(algorithm);
  for (const [index, role] of roles.entries()) {
    const { name, module } = role.algorithm;
    const earlier = roles.slice(0, index);
    if (
      earlier.some((other) => other.algorithm.name === name && other.algorithm.module !== module) ||
      (!isOwn(role) && roles.some(isOwn) && problem.plugin.searches.some((search) => search.name === name))
    )
      throw errorAt(source, ['team'], `two different searches are named ${name}; rename one`);
    if (earlier.some((other) => other.name === role.name))
      throw errorAt(source, ['team'], `the role ${role.name} is given twice; add up its agents`);
  }
}

/** Finds the algorithms of what stands at `team` in the source. */
export async function checkTeam(
  problem: ProblemHandle,
  team: unknown,
  source: Source,
): Promise<CheckedRole[]> {
  const roles: CheckedRole[] = [];
  for (const role of rolesFrom(team, source)) roles.push(await checkRole(problem, role, source));
  assertDistinct(problem, roles, source);
  return roles;
}

/** The run's options as one role gets them. What no role takes stays in, so that an algorithm refuses it. */
function optionsFor(role: CheckedRole, team: readonly CheckedRole[], given: ProblemOptions): Values {
  const takes = ({ algorithm }: CheckedRole, key: string): boolean =>
    algorithm.ownOptions?.includes(key) ?? false;
  const shared = only(
    given,
    (key) => key !== 'team' && (takes(role, key) || !team.some((other) => takes(other, key))),
  );
  const parameters = only(
    given.searchParameters ?? {},
    (key) => declares(role.algorithm, key) || !team.some((other) => declares(other.algorithm, key)),
  );
  return {
    ...shared,
    ...role.options,
    searchParameters: { ...parameters, ...role.parameters },
    agents: sizeOf(team),
  };
}

/** What the role's algorithm would make of a society of the team's size. */
function prepareRole(
  problem: ProblemHandle,
  role: CheckedRole,
  team: readonly CheckedRole[],
  subject: NamedInstance,
  options: ProblemOptions,
  source: Source,
): SocietySetup {
  const place = (path: Path): string => {
    const [key] = path as readonly string[];
    const inRole = `${source.place(['team'])}: ${role.name}`;
    if (key === 'agents' || Object.hasOwn(role.options, key)) return `${inRole}: ${path.join('.')}`;
    return key === 'searchParameters' && options.searchParameters === undefined ? inRole : source.place(path);
  };
  const own = { data: optionsFor(role, team, options), place };
  return role.algorithm.prepare(subject, optionsFrom(own, problem.options), own);
}

function protocolFor(
  team: readonly CheckedRole[],
  setups: readonly SocietySetup[],
  { protocol = 'independent' }: ProblemOptions,
  source: Source,
): string {
  const stranger = team.find(({ algorithm }) => algorithm.solutionForm !== team[0].algorithm.solutionForm);
  if (!stranger)
    return setups.every((each) => each.protocol === setups[0].protocol) ? setups[0].protocol : 'adopt-best';
  if (protocol === 'independent' || protocol === independent) return 'independent';
  throw errorAt(
    source,
    ['protocol'],
    `${team[0].name} and ${stranger.name} hold solutions in different forms and cannot exchange them, so only independent can run this team`,
  );
}

/** The record's settings, which `solve` takes as options: the team with every default filled in, and what all share. */
function settingsOf(
  problem: ProblemHandle,
  team: readonly CheckedRole[],
  setups: readonly SocietySetup[],
): object {
  const shared: Values = {};
  const roles = team.map(({ name, algorithm, agents }, index) => {
    const { searchParameters = {}, ...settings } = setups[index].settings as { searchParameters?: Values };
    const own = roleOptionsOf(problem, algorithm);
    Object.assign(
      shared,
      only(settings, (key) => !own.includes(key)),
    );
    const options = only({ ...settings, nonImproving: setups[index].nonImproving }, (key) =>
      own.includes(key),
    );
    return { name, algorithm: algorithm.name, agents, settings: { ...searchParameters, ...options } };
  });
  return { nonImproving: undefined, ...shared, team: roles };
}

export function teamAlgorithm(problem: ProblemHandle, team: readonly CheckedRole[]): Algorithm {
  return {
    name: teamText(team),
    prepare({ name, instance }, options, source) {
      const agents = sizeOf(team);
      if (options.algorithm !== undefined)
        throw errorAt(source, ['algorithm'], 'a team names its own algorithms; give one or the other');
      if ((options.agents ?? agents) !== agents)
        throw errorAt(
          source,
          ['agents'],
          `is ${options.agents}, but the team ${teamText(team)} has ${agents}`,
        );
      // One copy for all roles, so that a thread builds its tables once.
      const subject = { name, instance: shareAs(instance, 'the instance') };
      const setups = team.map((role) => prepareRole(problem, role, team, subject, options, source));
      const roles = setups.map((setup, index): RoleSetup => ({
        ...setup,
        name: team[index].name,
        algorithm: team[index].algorithm.name,
        agents: team[index].agents,
        searchParameters: (setup.settings as Pick<RoleSetup, 'searchParameters'>).searchParameters,
        evaluations:
          setup.evaluations ?? (options.timeLimit === undefined ? setup.mostEvaluations : undefined),
      }));
      return {
        // A search of the judge's form tells less from a score than one with a form of its own.
        ...setups[
          Math.max(
            0,
            team.findIndex(({ algorithm }) => algorithm.solutionForm !== undefined),
          )
        ],
        protocol: protocolFor(team, setups, options, source),
        evaluations: options.evaluations,
        settings: settingsOf(problem, team, setups),
        roles,
      };
    },
  };
}

export async function findAlgorithmOrTeam(
  problem: ProblemHandle,
  options: ProblemOptions,
  source: Source,
): Promise<Algorithm> {
  if (options.team === undefined) return findAlgorithm(problem, options, source);
  return teamAlgorithm(problem, await checkTeam(problem, options.team, source));
}
