import type { Random } from '../../../../platform/index.js';
import type { Scored } from '../../../../protocols/index.js';
import type { Neighbourhood } from '../../../../agents/search/metropolis.js';
import { addFingerprints, fingerprint } from '../routing/fingerprint.js';
import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { publicRoute, type SearchSolution } from '../routing/search-solution.js';
import { validatorOf } from '../routing/solution-validator.js';
import { appraiserOf } from './appraiser.js';
import { EditableSolution, UNSERVED } from './editable-solution.js';
import { Priorities } from './priorities.js';
import { Recreate } from './recreate.js';
import { Ruin } from './ruin.js';
import { TailExchange } from './tail-exchange.js';
import type { SummarisedRoute } from './summarised-route.js';

/** The share of candidates that only swap two tails. They cost a small part of what the others do. */
const TAILS_ONLY = 0.4;

/** A route as it is driven, and what it earns. */
class DrivenRoute {
  readonly route = new NodeList();
  profit = 0;

  take({ stops, fuelled, profit }: SummarisedRoute): this {
    if (fuelled.length > 0) this.route.copy(fuelled);
    else this.route.assign(stops.nodes, 1, stops.length - 1);
    this.profit = profit;
    return this;
  }

  get key(): number {
    return fingerprint(this.route.nodes, this.route.length);
  }
}

/** The neighbourhood of lns-ma: remove some related requests, and put them back greedily. */
export class RuinAndRecreate implements Neighbourhood<SearchSolution> {
  /** The cost of a typical leg, which scales the temperature and the priorities. */
  unit = 1;
  private readonly edited: EditableSolution;
  private readonly tails: TailExchange;
  private readonly ruin: Ruin;
  private readonly recreate: Recreate;
  private readonly priorities: Priorities;
  private readonly impossible: number;
  private readonly bestRoutes: DrivenRoute[];
  private readonly changedSinceBest = new Set<number>();
  private readonly scratch = new DrivenRoute();
  private profit = 0;
  private usedVehicles = 0;
  private key: number | undefined;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    this.edited = new EditableSolution(model);
    this.priorities = new Priorities(model.requests);
    this.tails = new TailExchange(model, this.edited, random);
    this.ruin = new Ruin(model, this.edited, random, this.tails);
    this.recreate = new Recreate(model, this.edited, random, this.priorities.of);
    this.impossible = model.requests - this.edited.waiting.length;
    this.bestRoutes = this.edited.routes.map(() => new DrivenRoute());
  }

  /** Makes the first solution. Call it before anything else. */
  *build(start: {
    order: readonly number[];
    routes?: SearchSolution['routes'];
    deadline: number;
  }): Generator<void, void, boolean> {
    if (start.routes) this.loadRoutes(start.routes);
    yield* this.recreate.insertAll(start.order, start.deadline);
    this.accept();
    this.unit = this.typicalLegCost();
    if (this.model.serveAll) this.priorities.start(this.unit);
  }

  get score(): number {
    return this.profit - this.model.unservedPenalty * (this.impossible + this.edited.waitingBefore.length);
  }

  propose(): number {
    const { edited, priorities, model } = this;
    edited.undo();
    if (model.requests === 0) return 0;
    if (model.serveAll) priorities.age(edited.waiting);
    if (this.random.chance(TAILS_ONLY)) return this.tails.exchangeSomewhere() ? edited.gain : -Infinity;
    const mostFailures = model.serveAll ? edited.waiting.length + 1 : Infinity;
    if (!this.ruin.strike(this.usedVehicles) || !this.recreate.repair(mostFailures)) return -Infinity;
    return (
      edited.gain +
      (model.serveAll ? priorities.total(edited.waitingBefore) - priorities.total(edited.waiting) : 0)
    );
  }

  accept(): void {
    const { edited } = this;
    // The key is kept up only once a protocol has asked for it.
    if (this.key !== undefined) this.key = this.candidateKey();
    this.profit += edited.gain;
    for (let index = 0; index < edited.touched.length; index++) {
      const vehicle = edited.touched.nodes[index];
      this.usedVehicles += Number(edited.original(vehicle).isEmpty) - Number(edited.routes[vehicle].isEmpty);
      this.changedSinceBest.add(vehicle);
    }
    edited.keep();
  }

  keepAsBest(): void {
    for (const vehicle of this.changedSinceBest) this.bestRoutes[vehicle].take(this.edited.routes[vehicle]);
    this.changedSinceBest.clear();
  }

  current(): Scored<SearchSolution> {
    this.edited.undo();
    return this.write(this.edited.routes.map((route) => new DrivenRoute().take(route)));
  }

  best(): Scored<SearchSolution> {
    return this.write(this.bestRoutes);
  }

  load(solution: SearchSolution): void {
    this.loadRoutes(validatorOf(this.model).validate(solution).routes);
    this.accept();
  }

  keyOf(solution: SearchSolution): number {
    return validatorOf(this.model).validate(solution).key;
  }

  candidateKey(): number {
    const { edited, scratch } = this;
    let key = (this.key ??= edited.routes.reduce(
      (sum, _, vehicle) => addFingerprints(sum, scratch.take(edited.original(vehicle)).key),
      0,
    ));
    for (let index = 0; index < edited.touched.length; index++) {
      const vehicle = edited.touched.nodes[index];
      key = addFingerprints(
        key,
        scratch.take(edited.routes[vehicle]).key - scratch.take(edited.original(vehicle)).key,
      );
    }
    return key;
  }

  /** A route that fails, by a hair that only the checker allows, is given up. */
  private loadRoutes(routes: SearchSolution['routes']): void {
    const { edited, model } = this;
    const appraiser = appraiserOf(model);
    edited.undo();
    edited.vehicleOf.fill(UNSERVED);
    for (let vehicle = 0; vehicle < model.vehicles; vehicle++) {
      const route = edited.borrow();
      if (!appraiser.restore(route, routes.at(vehicle) ?? [])) appraiser.restore(route, []);
      edited.replace(vehicle, route);
      edited.claim(vehicle);
    }
    edited.waiting.length = 0;
    for (let request = 1; request <= model.requests; request++) {
      if (edited.vehicleOf[request] === UNSERVED && model.isImpossible[request] === 0)
        edited.waiting.push(request);
    }
  }

  private typicalLegCost(): number {
    const { model } = this;
    const used = this.edited.routes.filter((route) => !route.isEmpty);
    const legs = used.reduce((sum, route) => sum + route.stops.length - 1, 0);
    const driving =
      (model.costPerDistance * used.reduce((sum, route) => sum + route.distance, 0)) / Math.max(1, legs);
    // Where driving is free or nothing is served yet, the fares give the scale.
    const meanFare = model.fare.reduce((sum, fare) => sum + fare) / Math.max(1, model.requests);
    return Math.max(driving, meanFare / 10) || 1;
  }

  private write(drivenRoutes: readonly DrivenRoute[]): Scored<SearchSolution> {
    const { model } = this;
    const routes = drivenRoutes.map(({ route }) => publicRoute(model, route));
    const isServed = new Uint8Array(model.firstStation);
    for (const route of routes) for (const node of route) if (node > 0) isServed[node] = 1;
    const unserved: number[] = [];
    for (let request = 1; request <= model.requests; request++)
      if (isServed[request] === 0) unserved.push(request);
    const profit = drivenRoutes.reduce((sum, driven) => sum + driven.profit, 0);
    const key = drivenRoutes.reduce((sum, driven) => addFingerprints(sum, driven.key), 0);
    const solution = {
      routes,
      unserved: routes.map((_, vehicle) => (vehicle === 0 ? unserved : [])),
      profit,
      key,
    };
    return { solution, score: profit - model.unservedPenalty * unserved.length };
  }
}
