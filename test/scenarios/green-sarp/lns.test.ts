import { expect } from 'chai';
import fc from 'fast-check';
import { check, createInstance, generate, solve } from 'sac-ma';
import { Random } from 'sac-ma/platform';
import { appraiserOf } from '../../../dist/scenarios/green-sarp/search/lns/appraiser.js';
import { scanRoute } from '../../../dist/scenarios/green-sarp/search/lns/insertion-scan.js';
import { RuinAndRecreate } from '../../../dist/scenarios/green-sarp/search/lns/ruin-and-recreate.js';
import { Shortlist } from '../../../dist/scenarios/green-sarp/search/lns/shortlist.js';
import { tablesOf } from '../../../dist/scenarios/green-sarp/search/lns/lookup-tables.js';
import { SummarisedRoute } from '../../../dist/scenarios/green-sarp/search/lns/summarised-route.js';
import { modelOf } from '../../../dist/scenarios/green-sarp/search/routing/model.js';
import { anyInstance, QUIET, SEEDED, withAnyRoads } from '../../support/instances.js';
import { expectSoundPlan } from '../../support/search-solutions.js';

const RUNS = { ...SEEDED, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) };

function begin(instance, seed) {
  const random = new Random(seed);
  const order = random.shuffled(instance.requests.map((_, index) => index + 1));
  const neighbourhood = new RuinAndRecreate(modelOf(instance), random, { stopsRemoved: 8, longestString: 4 });
  Array.from(neighbourhood.build({ order, deadline: Infinity }));
  return neighbourhood;
}

/** The first route of a first solution that serves what it can, without its stations. */
const someStops = (instance, seed) =>
  begin({ ...instance, rules: { ...instance.rules, serveAll: true } }, seed)
    .current()
    .solution.routes[0].filter((node) => node >= 0);

function tourOf(model, stops) {
  const tour = new SummarisedRoute(model, tablesOf(model));
  tour.stops.assign(Int32Array.from(stops), 0, stops.length);
  return appraiserOf(model).appraise(tour, -Infinity) ? tour : undefined;
}

function judged(instance, nodes) {
  const { violations, distance } = check(instance, { routes: [{ nodes }] });
  return violations.every(({ kind }) => kind === 'serve-all') ? distance : Infinity;
}

const withoutFuel = (instance) => ({ ...instance, fleet: { ...instance.fleet, tank: null } });

const withoutStations = (instance) => ({ ...withoutFuel(instance), stations: [] });

describe('ruin and recreate', () => {
  it('only ever holds plans that the checker accepts at the same profit, whatever it keeps or undoes', () => {
    const property = fc.property(
      fc.oneof(anyInstance, withAnyRoads(anyInstance)),
      fc.nat(),
      (instance, seed) => {
        const [state, other] = [begin(instance, seed), begin(instance, seed + 1)];
        for (let step = 0; step < 16; step++) {
          const before = state.current();
          const accepted = state.propose() > -Infinity && step % 3 > 0;
          const key = state.candidateKey();
          if (accepted) state.accept();
          const current = state.current();
          if (accepted) expect(current.solution.key).to.equal(key);
          else expect(current).to.deep.equal(before);
          expect(state.score).to.be.closeTo(current.score, 1e-5);
          if (step % 4 > 0) continue;
          expectSoundPlan(instance, modelOf(instance), current);
          other.load(current.solution);
          expect(other.score).to.be.closeTo(current.score, 1e-5);
        }
      },
    );
    fc.assert(property, RUNS);
  });

  it('scans in constant time without missing a feasible place, and exactly where no ride rule applies', () => {
    let feasiblePlaces = 0;
    const property = fc.property(
      fc.oneof(anyInstance.map(withoutFuel), withAnyRoads(anyInstance.map(withoutStations))),
      fc.nat(),
      fc.boolean(),
      (mixed, seed, parcelsOnly) => {
        const asParcel = (request) => ({ ...request, kind: 'parcel', maxRide: undefined });
        const instance = parcelsOnly
          ? createInstance(
              { ...mixed, rules: { ...mixed.rules, pooling: false }, requests: mixed.requests.map(asParcel) },
              QUIET,
            )
          : mixed;
        const model = modelOf(instance);
        const all = someStops(instance, seed);
        const request = all[1];
        if (request === 0) return;
        const stops = all.filter((node) => node !== request && node !== request + model.requests);
        // On roads, the route may not do without the request.
        if (!tourOf(model, stops)) return;
        const listed = new Set();
        const list = Object.assign(new Shortlist(), {
          add: (_, __, first, second) => listed.add(`${first} ${second}`),
        });
        scanRoute(model, tablesOf(model), tourOf(model, stops), 0, request, list, { next: () => 1 });
        for (let first = 0; first < stops.length - 1; first++) {
          for (let second = first; second < stops.length - 1; second++) {
            const fits =
              judged(
                instance,
                stops.toSpliced(second + 1, 0, request + model.requests).toSpliced(first + 1, 0, request),
              ) < Infinity;
            feasiblePlaces += Number(fits);
            if (fits || parcelsOnly) expect(listed.has(`${first} ${second}`)).to.equal(fits);
          }
        }
      },
    );
    fc.assert(property, RUNS);
    expect(feasiblePlaces).to.be.above(300);
  });

  it("decides overlapping ride limits from a route's facts as the checker does", () => {
    const verdicts = { true: 0, false: 0 };
    const dialARide = anyInstance.map(withoutFuel).map((instance) => ({
      ...instance,
      fares: { ...instance.fares, detourDiscount: 0 },
      rules: { ...instance.rules, pooling: true, maxRideFactor: 3 },
    }));
    const property = fc.property(dialARide, fc.nat(), (instance, seed) => {
      const [model, random] = [modelOf(instance), new Random(seed)];
      expect(tablesOf(model).factsDecide).to.equal(true);
      const stops = someStops(instance, seed);
      for (let swaps = 0; swaps < 20 && stops.length > 4; swaps++) {
        const stop = 1 + random.below(stops.length - 3);
        if (stops[stop] + model.requests === stops[stop + 1]) continue;
        const swapped = stops.toSpliced(stop, 2, stops[stop + 1], stops[stop]);
        const fits = judged(instance, swapped) < Infinity;
        expect(tourOf(model, swapped) !== undefined).to.equal(fits);
        verdicts[fits]++;
        if (fits) stops.splice(0, Infinity, ...swapped);
      }
    });
    fc.assert(property, RUNS);
    expect(Math.min(verdicts.true, verdicts.false)).to.be.above(100);
  });

  it('places stations at least as well as trying every station in every gap', () => {
    let refuelled = 0;
    const small = anyInstance.map((instance) => ({
      ...instance,
      fleet: { ...instance.fleet, tank: instance.fleet.tank ?? 25 },
      rules: { ...instance.rules, pooling: false },
      requests: instance.requests.slice(0, 2).map((request) => ({ ...request, maxRide: undefined })),
      stations: instance.stations.slice(0, 2),
    }));
    const property = fc.property(small, fc.nat(), (instance, seed) => {
      const stops = someStops(withoutFuel(instance), seed);
      const fills = [[], ...instance.stations.map((_, index) => [-index - 1])];
      const routes = stops
        .slice(1)
        .reduce(
          (heads, node) => heads.flatMap((head) => fills.map((fill) => [...head, ...fill, node])),
          [[0]],
        );
      const shortest = Math.min(...routes.map((nodes) => judged(instance, nodes)));
      const tour = tourOf(modelOf(instance), stops);
      expect(tour ? tour.distance + tour.stationDetour : Infinity).to.be.at.most(shortest + 1e-6);
      refuelled += Number(tour?.fuelled.length > 0);
    });
    fc.assert(property, RUNS);
    expect(refuelled).to.be.above(10);
  });

  it('places several refuels on a long route as well as a search through all placements', () => {
    let refuelledOften = 0;
    const property = fc.property(
      fc.nat(),
      fc.integer({ min: 4, max: 9 }),
      fc.boolean(),
      (seed, tank, isLong) => {
        const horizon = isLong ? 400 : 200;
        const instance = generate({
          seed,
          requests: 5,
          vehicles: 1,
          stations: 3,
          tank,
          horizon,
          maxDuration: horizon - 30,
        });
        const stops = someStops(withoutFuel(instance), seed);
        const fills = [[], [-1], [-2], [-3]];
        const model = modelOf(instance);
        let shortest = Infinity;
        const driveOn = (nodes, next, fuel) => {
          if (next === stops.length) return (shortest = Math.min(shortest, judged(instance, nodes)));
          const isRiding =
            stops
              .slice(0, next)
              .reduce(
                (sum, node) => sum + model.isPassenger[model.requestOf[node]] * (node <= 5 ? 1 : -1),
                0,
              ) > 0;
          for (const fill of isRiding || nodes.filter((node) => node < 0).length > 2 ? [[]] : fills) {
            const leg = (from, to) => model.distances.between(model.privateNode(from), model.privateNode(to));
            const [from] = fill.length > 0 ? fill : nodes.slice(-1);
            const left = (fill.length > 0 ? model.range : fuel) - leg(from, stops[next]);
            if (left >= 0 && leg(nodes.at(-1), from) <= fuel)
              driveOn([...nodes, ...fill, stops[next]], next + 1, left);
          }
        };
        driveOn([0], 1, model.range);
        const tour = tourOf(model, stops);
        expect(tour ? tour.distance + tour.stationDetour : Infinity).to.be.at.most(shortest + 1e-6);
        refuelledOften += Number(shortest < Infinity && tour.fuelled.length >= stops.length);
      },
    );
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 2 });
    expect(refuelledOften).to.be.above(10);
  });

  it('lists as neighbours the nearest of all stops, where no window tells them apart', () => {
    const property = fc.property(
      fc.nat(),
      fc.constantFrom('euclidean', 'manhattan', 'haversine'),
      (seed, metric) => {
        const drawn = generate({ seed, requests: 150, stations: 0, size: 2 });
        const anyTime = (place) => ({ ...place, window: [0, null] });
        const requests = drawn.requests.map(({ pickup, dropoff }) => ({
          kind: 'parcel',
          pickup: anyTime(pickup),
          dropoff: anyTime(dropoff),
        }));
        const model = modelOf(createInstance({ ...drawn, metric, depot: anyTime(drawn.depot), requests }));
        for (let node = 1 + (seed % 29); node <= 300; node += 29) {
          const minutesTo = (other) => model.minutesBetween(node, other);
          const all = Array.from({ length: 300 }, (_, index) => minutesTo(index + 1)).sort((a, b) => a - b);
          const listed = Array.from(tablesOf(model).neighbours.around(node), minutesTo);
          expect(listed).to.deep.equal(all.slice(0, 80));
        }
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 12 });
  });

  it('says so when time runs out before a first solution', async () => {
    const instance = generate({ requests: 10_000, stations: 500, tank: 10 });
    const { solution } = await solve(instance, { algorithm: 'lns-ma', timeLimit: 1e-6, threads: 1 });
    expect(solution.unserved.at(0).reason).to.equal('time ran out before a first solution was complete');
  });
});
