import type { Random } from '../platform/index.js';
import type { Search } from '../protocols/index.js';
import type { Budget, SearchPlugin } from './search/definition.js';
import type { Assignment, Brief, Findings, Method, Task } from './work-ontology.js';

/** A role as one agent holds it. */
interface HeldRole extends Method, Task {
  readonly name: string;
  readonly definition: SearchPlugin;
  /** Absent until it has begun. */
  running?: Search;
  /** The evaluations that the agent has made in this role. */
  spent: number;
}

type Slices = Generator<unknown, void, boolean>;

/** Agents that share a thread start one by one, yet must end together. Other machines' clocks have no say. */
const firstSeen = new WeakMap<Brief, number>();

/** One search for each role that an agent may play. They share its budget, and one of them is at work. */
export class RolePlayer {
  /** The search at work. It is there once `begin` has ended. */
  search!: Search;
  private readonly roles: readonly HeldRole[];
  private active: HeldRole;
  private wish: { role: HeldRole; heat: number | undefined } | undefined;
  private readonly avoided: unknown[] = [];
  /** Evaluations by the label under which they were made. */
  private readonly ledger = new Map<string, number>();
  private label: string;
  /** How far the count of the search at work is in the ledger, or is other searches' work. */
  private booked = 0;
  /** The share of the budget that was gone when the search at work began. */
  private headStart = 0;
  private searchesBegun = 0;

  constructor(
    private readonly assignment: Assignment,
    definitionOf: (search: string) => SearchPlugin,
    private readonly random: Random,
  ) {
    const { brief, role: first = 0, start, budget, tasks } = assignment;
    const team = brief.team ?? [{ ...brief, name: brief.search }];
    const hold = (index: number, task: Task): HeldRole => ({
      ...team[index],
      ...task,
      definition: definitionOf(team[index].search),
      spent: 0,
    });
    this.roles = tasks ? tasks.map((task, index) => hold(index, task)) : [hold(first, { start, budget })];
    this.active = this.roles[tasks ? first : 0];
    this.label = this.active.name;
  }

  get role(): Method & { readonly name: string; readonly definition: SearchPlugin } {
    return this.active;
  }

  get evaluations(): number {
    if (this.roles.length === 1) return this.search.evaluations;
    this.book();
    return this.roles.reduce((sum, { spent }) => sum + spent, 0);
  }

  get progress(): number {
    const { progress } = this.search;
    return progress >= 1 ? progress : this.headStart + (1 - this.headStart) * progress;
  }

  /** What the Master is told of roles. A society that has none hears nothing of them. */
  get account(): Pick<Findings, 'role' | 'evaluationsByRole'> {
    const { brief, tasks } = this.assignment;
    if (!brief.team && !tasks) return {};
    this.book();
    const role = this.roles.length > 1 ? this.active.name : this.label;
    return { role, evaluationsByRole: Object.fromEntries(this.ledger) };
  }

  /** Whether `switchIfDue` has anything to do. */
  get isSwitchDue(): boolean {
    return this.wish !== undefined || (this.search.progress >= 1 && this.unfinishedRole() !== undefined);
  }

  /** All searches begin now, so that a time limit cools them together. */
  *begin(): Slices {
    const first = this.active;
    const search = yield* this.beginSearch(first);
    for (const role of this.roles) {
      this.activate(role, role === first ? search : yield* this.beginSearch(role), 0);
      this.book();
    }
    this.activate(first, search, search.evaluations);
    // A search may count the evaluations of its start.
    if (this.evaluations > first.spent) yield* this.enter(first);
  }

  avoid(solution: unknown): void {
    if (this.roles.length > 1) this.avoided.push(solution);
    for (const { running } of this.roles) running?.avoid(solution);
  }

  askFor(name: string, heat: number | undefined): void {
    const role = this.roles.find((each) => each.name === name);
    if (!this.assignment.tasks || !role)
      throw new TypeError('switchRole is for a protocol that declares switchesRoles: true');
    this.wish = { role, heat };
  }

  /** Also leaves a role whose schedule has ended before the agent's budget. */
  *switchIfDue(): Slices {
    const { wish } = this;
    this.wish = undefined;
    this.book();
    if (wish && (wish.role === this.active || this.hasBudgetIn(wish.role))) {
      if (wish.role !== this.active) yield* this.enter(wish.role);
      this.label = wish.role.name;
      if (wish.heat !== undefined) {
        this.search.heat = wish.heat;
        this.label = this.roles.length > 1 ? `${this.label} heat=${wish.heat}` : `heat=${wish.heat}`;
      }
    }
    for (let next; this.search.progress >= 1 && (next = this.unfinishedRole());) yield* this.enter(next);
  }

  private unfinishedRole(): HeldRole | undefined {
    this.book();
    return this.roles.find((role) => (role.running?.progress ?? 0) < 1 && this.hasBudgetIn(role));
  }

  private hasBudgetIn(role: HeldRole): boolean {
    const { evaluations = Infinity, seconds = Infinity } = role.budget;
    return this.spentAs(role) < evaluations && this.secondsGone() < seconds;
  }

  /** The agent's work so far, in evaluations of this role. Roles with unlike budgets convert by their shares. */
  private spentAs({ budget }: HeldRole): number {
    const rateOf = ({ evaluations }: Budget): number =>
      evaluations && budget.evaluations ? budget.evaluations / evaluations : 1;
    return Math.ceil(this.roles.reduce((sum, role) => sum + role.spent * rateOf(role.budget), 0));
  }

  private secondsGone(): number {
    const { brief } = this.assignment;
    const now = performance.now();
    if (!firstSeen.has(brief)) firstSeen.set(brief, now);
    return (now - (firstSeen.get(brief) ?? now)) / 1000;
  }

  /** Carries the agent's solutions over to this role's search, and moves that to where the budget stands. */
  private *enter(role: HeldRole): Slices {
    const { best, current, heat } = this.search;
    const { running, budget } = role;
    const due = budget.evaluations === undefined ? 0 : this.spentAs(role);
    if (running?.chargeEvaluations) {
      const lag = due - running.evaluations;
      if (lag > 0) running.chargeEvaluations(lag);
      this.activate(role, running, running.evaluations);
      this.headStart = 0;
      // A schedule catches up in its next step, which must not have the solution at the old temperature.
      if (running.progress < 1 && (lag > 0 || budget.seconds !== undefined)) running.step();
    } else {
      // Its schedule cannot be moved on, so it starts again with what is left.
      this.headStart = budget.evaluations
        ? due / budget.evaluations
        : this.secondsGone() / (budget.seconds ?? Infinity);
      this.activate(role, yield* this.beginSearch(role, due), 0);
    }
    this.search.heat = heat;
    this.search.adopt(best.solution);
    this.search.adopt(current.solution);
  }

  private activate(role: HeldRole, search: Search, booked: number): void {
    [this.active, this.search, this.booked, this.label] = [role, search, booked, role.name];
  }

  private *beginSearch(role: HeldRole, spent = 0): Generator<unknown, Search, boolean> {
    const { definition, setup, start, searchParameters = {} } = role;
    const { evaluations, seconds } = role.budget;
    const budget = {
      ...(seconds !== undefined && { seconds: Math.max(0.001, seconds - this.secondsGone()) }),
      ...(evaluations !== undefined && { evaluations: Math.max(0, evaluations - spent) }),
    };
    // Streams of their own, so that a protocol's draws do not shift the searches'.
    const random = this.random.fork(this.searchesBegun++ === 0 ? 'search' : `search ${this.searchesBegun}`);
    const given = [setup, start, random, budget, searchParameters] as const;
    const search = definition.beginInSlices
      ? yield* definition.beginInSlices(...given)
      : definition.begin(...given);
    for (const solution of this.avoided) search.avoid(solution);
    return (role.running = search);
  }

  private book(): void {
    const made = this.search.evaluations - this.booked;
    if (made === 0) return;
    this.booked += made;
    this.active.spent += made;
    this.ledger.set(this.label, (this.ledger.get(this.label) ?? 0) + made);
  }
}
