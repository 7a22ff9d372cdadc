import type { Random } from '../../../../platform/index.js';
import type { Scored } from '../../../../protocols/index.js';
import type { Neighbourhood } from '../../../../agents/search/metropolis.js';
import { addFingerprints, fingerprint } from '../routing/fingerprint.js';
import type { Model } from '../routing/model.js';
import { NodeList } from '../routing/node-list.js';
import { publicRoute, type Plan } from '../routing/plan.js';
import { validatorOf } from '../routing/plan-validator.js';
import { appraiserOf } from './appraiser.js';
import { Draft, UNSERVED } from './draft.js';
import { Priorities } from './priorities.js';
import { Recreate } from './recreate.js';
import { Ruin } from './ruin.js';
import { TailExchange } from './tail-exchange.js';
import type { Tour } from './tour.js';

/** The share of candidates that only swap two tails. They cost a small part of what the others do. */
const TAILS_ONLY = 0.4;

/** A route as it is driven, and what it earns. */
class Snapshot {
  readonly route = new NodeList();
  profit = 0;

  take({ stops, fuelled, profit }: Tour): this {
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
export class RuinAndRecreate implements Neighbourhood<Plan> {
  /** The cost of a typical leg, which scales the temperature and the priorities. */
  unit = 1;
  private readonly draft: Draft;
  private readonly tails: TailExchange;
  private readonly ruin: Ruin;
  private readonly recreate: Recreate;
  private readonly priorities: Priorities;
  private readonly impossible: number;
  private readonly bestRoutes: Snapshot[];
  private readonly changedSinceBest = new Set<number>();
  private readonly scratch = new Snapshot();
  private profit = 0;
  private usedVehicles = 0;
  private key: number | undefined;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    this.draft = new Draft(model);
    this.priorities = new Priorities(model.requests);
    this.tails = new TailExchange(model, this.draft, random);
    this.ruin = new Ruin(model, this.draft, random, this.tails);
    this.recreate = new Recreate(model, this.draft, random, this.priorities.of);
    this.impossible = model.requests - this.draft.waiting.length;
    this.bestRoutes = this.draft.tours.map(() => new Snapshot());
  }

  /** Makes the first solution. Call it before anything else. */
  *build(start: {
    order: readonly number[];
    routes?: Plan['routes'];
    deadline: number;
  }): Generator<void, void, boolean> {
    if (start.routes) this.loadRoutes(start.routes);
    yield* this.recreate.insertAll(start.order, start.deadline);
    this.accept();
    this.unit = this.typicalLegCost();
    if (this.model.serveAll) this.priorities.start(this.unit);
  }

  get score(): number {
    return this.profit - this.model.unservedPenalty * (this.impossible + this.draft.waitingBefore.length);
  }

  propose(): number {
    const { draft, priorities, model } = this;
    draft.undo();
    if (model.requests === 0) return 0;
    if (model.serveAll) priorities.age(draft.waiting);
    if (this.random.chance(TAILS_ONLY)) return this.tails.exchangeSomewhere() ? draft.gain : -Infinity;
    const mostFailures = model.serveAll ? draft.waiting.length + 1 : Infinity;
    if (!this.ruin.strike(this.usedVehicles) || !this.recreate.repair(mostFailures)) return -Infinity;
    return (
      draft.gain +
      (model.serveAll ? priorities.total(draft.waitingBefore) - priorities.total(draft.waiting) : 0)
    );
  }

  accept(): void {
    const { draft } = this;
    // The key is kept up only once a protocol has asked for it.
    if (this.key !== undefined) this.key = this.candidateKey();
    this.profit += draft.gain;
    for (let index = 0; index < draft.touched.length; index++) {
      const vehicle = draft.touched.nodes[index];
      this.usedVehicles += Number(draft.original(vehicle).isEmpty) - Number(draft.tours[vehicle].isEmpty);
      this.changedSinceBest.add(vehicle);
    }
    draft.keep();
  }

  keepAsBest(): void {
    for (const vehicle of this.changedSinceBest) this.bestRoutes[vehicle].take(this.draft.tours[vehicle]);
    this.changedSinceBest.clear();
  }

  current(): Scored<Plan> {
    this.draft.undo();
    return this.write(this.draft.tours.map((tour) => new Snapshot().take(tour)));
  }

  best(): Scored<Plan> {
    return this.write(this.bestRoutes);
  }

  load(plan: Plan): void {
    this.loadRoutes(validatorOf(this.model).validate(plan).routes);
    this.accept();
  }

  keyOf(plan: Plan): number {
    return validatorOf(this.model).validate(plan).key;
  }

  candidateKey(): number {
    const { draft, scratch } = this;
    let key = (this.key ??= draft.tours.reduce(
      (sum, _, vehicle) => addFingerprints(sum, scratch.take(draft.original(vehicle)).key),
      0,
    ));
    for (let index = 0; index < draft.touched.length; index++) {
      const vehicle = draft.touched.nodes[index];
      key = addFingerprints(
        key,
        scratch.take(draft.tours[vehicle]).key - scratch.take(draft.original(vehicle)).key,
      );
    }
    return key;
  }

  /** A route that fails, by a hair that only the checker allows, is given up. */
  private loadRoutes(routes: Plan['routes']): void {
    const { draft, model } = this;
    const appraiser = appraiserOf(model);
    draft.undo();
    draft.vehicleOf.fill(UNSERVED);
    for (let vehicle = 0; vehicle < model.vehicles; vehicle++) {
      const tour = draft.borrow();
      if (!appraiser.restore(tour, routes.at(vehicle) ?? [])) appraiser.restore(tour, []);
      draft.replace(vehicle, tour);
      draft.claim(vehicle);
    }
    draft.waiting.length = 0;
    for (let request = 1; request <= model.requests; request++) {
      if (draft.vehicleOf[request] === UNSERVED && model.isImpossible[request] === 0)
        draft.waiting.push(request);
    }
  }

  private typicalLegCost(): number {
    const { model } = this;
    const used = this.draft.tours.filter((tour) => !tour.isEmpty);
    const legs = used.reduce((sum, tour) => sum + tour.stops.length - 1, 0);
    const driving =
      (model.costPerDistance * used.reduce((sum, tour) => sum + tour.distance, 0)) / Math.max(1, legs);
    // Where driving is free or nothing is served yet, the fares give the scale.
    const meanFare = model.fare.reduce((sum, fare) => sum + fare) / Math.max(1, model.requests);
    return Math.max(driving, meanFare / 10) || 1;
  }

  private write(snapshots: readonly Snapshot[]): Scored<Plan> {
    const { model } = this;
    const routes = snapshots.map(({ route }) => publicRoute(model, route));
    const isServed = new Uint8Array(model.firstStation);
    for (const route of routes) for (const node of route) if (node > 0) isServed[node] = 1;
    const unserved: number[] = [];
    for (let request = 1; request <= model.requests; request++)
      if (isServed[request] === 0) unserved.push(request);
    const profit = snapshots.reduce((sum, snapshot) => sum + snapshot.profit, 0);
    const key = snapshots.reduce((sum, snapshot) => addFingerprints(sum, snapshot.key), 0);
    const solution = {
      routes,
      unserved: routes.map((_, vehicle) => (vehicle === 0 ? unserved : [])),
      profit,
      key,
    };
    return { solution, score: profit - model.unservedPenalty * unserved.length };
  }
}
