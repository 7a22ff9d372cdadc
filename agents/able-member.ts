import { inspect } from 'node:util';
import { mayChangeTheRun } from '../platform/agent/for-protocols.js';
import type { Context, Random } from '../platform/index.js';
import { assertHeat, BaseMember, type MemberSetup } from '../protocols/base-member.js';
import { solutionOf } from '../protocols/base-participant.js';
import type { Ability, FullMember, ImprovedPiece, Part, Piece, Scored, Search } from '../protocols/index.js';
import { unknownName } from '../platform/support/nearest-name.js';
import type { RolePlayer } from './role-player.js';
import { abilitiesOf, type AbilityContext, type SearchAbilities } from './search/abilities.js';
import type { SearchPlugin } from './search/definition.js';

type Offered = Required<SearchAbilities<unknown, unknown>>;

export interface AbleMemberSetup extends Omit<MemberSetup<unknown>, 'search' | 'distance'> {
  readonly roles: readonly string[];
  readonly requires: readonly Ability[];
  readonly player: RolePlayer;
}

/** What belongs to the role that the agent plays at the moment. */
interface RoleSetup extends AbleMemberSetup, MemberSetup<unknown> {
  readonly definition: SearchPlugin;
  /** What the search was begun with. */
  readonly searchSetup: unknown;
}

function bare(draft: unknown, ability: Ability): unknown {
  const keys = typeof draft === 'object' && draft !== null ? Object.keys(draft).sort().join() : '';
  if (keys === 'score,solution')
    throw new TypeError(`${ability} takes a bare solution, such as me.best.solution`);
  return draft;
}

function followingRole(given: AbleMemberSetup): RoleSetup {
  const { player } = given;
  return {
    ...given,
    distance: (a, b) => player.role.definition.distance(a, b),
    get search() {
      return player.search;
    },
    get definition() {
      return player.role.definition;
    },
    get searchSetup() {
      return player.role.setup;
    },
  };
}

/** A member that also puts its search's abilities at the protocol's service, and charges them to the search's budget. */
export class AbleMember extends BaseMember<unknown> implements FullMember {
  /** A stream of its own, so that the protocol's other draws do not shift the abilities'. */
  private readonly random: Random;

  readonly stepHandlers: (() => unknown)[] = [];

  /** Those that the protocol requires or has asked for. Another is refused under every search, so conformance finds it. */
  private readonly announced: Set<Ability>;

  declare protected readonly setup: RoleSetup;

  constructor(agent: Context, setup: AbleMemberSetup) {
    super(agent, followingRole(setup));
    this.announced = new Set(setup.requires);
    this.random = agent.random.fork('abilities');
  }

  get instance(): unknown {
    const { definition, searchSetup } = this.setup;
    return definition.instanceIn ? definition.instanceIn(searchSetup) : searchSetup;
  }

  get progress(): number {
    return this.searching ? this.setup.player.progress : 1;
  }

  onStep(handler: () => unknown): void {
    this.stepHandlers.push(handler);
  }

  get roles(): readonly string[] {
    return this.setup.roles;
  }

  get role(): string {
    return this.setup.player.role.name;
  }

  switchRole(role: string, heat?: number): void {
    if (!this.roles.includes(role)) throw new RangeError(unknownName('role', role, this.roles));
    if (heat !== undefined) assertHeat(heat);
    if (this.mayAct()) this.setup.player.askFor(role, heat);
  }

  override avoid(other: Scored): void {
    if (this.mayAct()) this.setup.player.avoid(solutionOf(other));
  }

  can(ability: Ability): boolean {
    this.announced.add(ability);
    return abilitiesOf(this.setup.definition).includes(ability);
  }

  score(solution: unknown): Scored | undefined {
    return this.paid('score', (abilities, context) => abilities.score(bare(solution, 'score'), context));
  }

  repair(draft: unknown): Scored | undefined {
    return this.paid('repair', (abilities, context) => abilities.repair(bare(draft, 'repair'), context));
  }

  recombine(base: Scored, donor: Scored): Scored | undefined {
    return this.paid('recombine', (abilities, context) =>
      abilities.recombine(solutionOf(base), solutionOf(donor), context),
    );
  }

  parts(of: Scored): readonly Part[] {
    return this.offered('parts').parts(solutionOf(of), this.context());
  }

  favour(parts: readonly Part[]): void {
    const abilities = this.offered('favour');
    if (!Array.isArray(parts) || parts.some((part) => typeof part !== 'string'))
      throw new TypeError('favour takes a list of parts, such as me.parts(me.best)');
    if (this.mayAct()) abilities.favour(parts, this.context());
  }

  split(whole: Scored, count: number): readonly Piece[] {
    const abilities = this.offered('split');
    if (!Number.isInteger(count) || count < 1)
      throw new RangeError(`the count of pieces must be a whole number from 1, found ${inspect(count)}`);
    return mayChangeTheRun(this.agent) ? abilities.split(solutionOf(whole), count, this.context()) : [];
  }

  focus(whole: Scored, piece: Piece): void {
    const abilities = this.offered('split');
    if (!this.mayAct()) return;
    this.adopt(whole);
    abilities.focus(piece, this.context());
  }

  merge(whole: Scored, pieces: readonly ImprovedPiece[]): Scored | undefined {
    return this.paid('merge', (abilities, context) => abilities.merge(solutionOf(whole), pieces, context));
  }

  private mayAct(): boolean {
    return this.searching && mayChangeTheRun(this.agent);
  }

  private offered(ability: Ability): Offered {
    const { definition } = this.setup;
    const isOffered = abilitiesOf(definition).includes(ability);
    if (isOffered && this.announced.has(ability)) return definition.abilities as Offered;
    const fault = isOffered ? 'the protocol uses, unannounced,' : `the search ${definition.name} lacks`;
    throw new Error(
      `${fault} the ability ${ability}; list it under the protocol's "requires", or ask me.can first`,
    );
  }

  /** An ability that is mostly free may charge all the same. */
  private context(
    charge = (evaluations: number): void => {
      if (evaluations > 0 && this.mayAct()) this.charge(Math.ceil(evaluations));
    },
  ): AbilityContext<unknown, unknown> {
    return { setup: this.setup.searchSetup, search: this.setup.search, random: this.random, charge };
  }

  /** Work that turns out to cost more than is left takes the rest of the budget, and its result is withheld. */
  private paid(
    ability: Ability | 'merge',
    work: (abilities: Offered, context: AbilityContext<unknown, unknown>) => Scored,
  ): Scored | undefined {
    const abilities = this.offered(ability === 'merge' ? 'split' : ability);
    if (!this.mayAct() || !this.charge(1)) return undefined;
    let extra = 0;
    const made = work(
      abilities,
      this.context((evaluations) => (extra += evaluations)),
    ) as Partial<Scored> | undefined;
    const owner = `the ability ${ability} of the search ${this.setup.definition.name}`;
    if (made?.solution === undefined || !((made.score ?? NaN) < Infinity))
      throw new TypeError(
        `${owner} must give a { solution, score }, and gave ${inspect(made, { depth: 0 })}`,
      );
    if (!(extra >= 0 && extra < Infinity)) throw new RangeError(`${owner} charged ${extra} evaluations`);
    return extra === 0 || this.charge(Math.ceil(extra)) ? (made as Scored) : undefined;
  }

  private charge(evaluations: number): boolean {
    const search: Search = this.setup.search;
    if (search.chargeEvaluations) return search.chargeEvaluations(evaluations);
    throw new TypeError(
      `the search ${this.setup.definition.name} has abilities, so what its begin returns needs chargeEvaluations`,
    );
  }
}
