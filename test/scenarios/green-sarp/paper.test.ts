import { expect } from 'chai';
import fc from 'fast-check';
import { createInstance, generate, solve } from 'sac-ma';
import { Random } from 'sac-ma/platform';
import { Corrector } from '../../../dist/scenarios/green-sarp/search/paper/corrector.js';
import { correctorOf } from '../../../dist/scenarios/green-sarp/search/paper/shared-correctors.js';
import { CrossingNeighbourhood } from '../../../dist/scenarios/green-sarp/search/paper/crossing-neighbourhood.js';
import { Crossover } from '../../../dist/scenarios/green-sarp/search/paper/crossover.js';
import { JoinedNeighbourhood } from '../../../dist/scenarios/green-sarp/search/paper/joined-neighbourhood.js';
import * as moves from '../../../dist/scenarios/green-sarp/search/paper/moves.js';
import { VehicleList } from '../../../dist/scenarios/green-sarp/search/paper/vehicle-list.js';
import { modelOf } from '../../../dist/scenarios/green-sarp/search/routing/model.js';
import { NodeList } from '../../../dist/scenarios/green-sarp/search/routing/node-list.js';
import {
  anyInstance,
  onALine,
  parcel,
  passenger,
  QUIET,
  SEEDED,
  withAnyRoads,
} from '../../support/instances.js';
import { expectSoundPlan } from '../../support/search-solutions.js';

const ODDS = { permutation: 1, swap: 1, reverse: 1, insertion: 1, crossover: 1 };
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** Long routes that refuel again and again, beside small ones on which any rule may bind. */
const hardInstance = fc.oneof(
  anyInstance,
  withAnyRoads(anyInstance),
  fc
    .record({
      seed: fc.nat(),
      requests: fc.integer({ min: 10, max: 40 }),
      vehicles: fc.constantFrom(1, 2, 3, 20),
      stations: fc.constantFrom(1, 5),
      tank: fc.constantFrom(5, 12),
      passengerShare: fc.constantFrom(0.6, 1),
      serveAll: fc.boolean(),
    })
    .map((options) => generate({ ...options, size: 10, horizon: 600, maxDuration: null })),
);
const anyChoice = fc.constantFrom('least-detour', 'nearest');
const outcomeOf = ({ list, route, profit }) => ({ list: list.toArray(), route: route.toArray(), profit });

function listOf(nodes) {
  const list = new NodeList();
  nodes.forEach((node) => list.push(node));
  return list;
}

/** Every result that 400 draws give, as sorted text. */
function outcomes(draw) {
  const random = new Random(1);
  return [...new Set(upTo(400).map(() => draw(random)))].sort();
}

describe('the four moves', () => {
  const outcomesOf = (move, length) =>
    outcomes((random) => {
      const list = listOf(upTo(length));
      move(list, random);
      return list.toArray().join('');
    });

  it('reach exactly the neighbours that the paper describes', () => {
    expect(outcomesOf(moves.permutation, 4)).to.deep.equal(['1243', '1324', '1432', '2134', '3214', '4231']);
    expect(outcomesOf(moves.reverse, 4)).to.deep.equal(['1243', '1324', '1432', '2134', '3214', '4321']);
    expect(outcomesOf(moves.insertion, 3)).to.deep.equal(['123', '132', '213', '312']);
    expect(outcomesOf(moves.swap, 3)).to.deep.equal(['231', '312']);
  });

  it('keep each node in the list exactly once', () => {
    const property = fc.property(
      fc.constantFrom('permutation', 'swap', 'reverse', 'insertion'),
      fc.integer({ min: 2, max: 40 }),
      fc.nat(),
      (name, length, seed) => {
        const list = listOf(upTo(length));
        moves[name](list, new Random(seed));
        expect(list.toArray()).to.have.members(upTo(length));
      },
    );
    fc.assert(property, SEEDED);
  });
});

describe('crossover', () => {
  const crossings = (a, b, unservedOfA = 0) =>
    outcomes((random) => {
      const children = [new NodeList(), new NodeList()];
      const parents = [a, b].map((pickups) => listOf(pickups.flatMap((request) => [request, request + 9])));
      new Crossover(9).cross(
        { list: parents[0], unserved: unservedOfA },
        { list: parents[1], unserved: 0 },
        ...children,
        random,
      );
      return children
        .map((child) =>
          child
            .toArray()
            .filter((node) => node <= 9)
            .join(''),
        )
        .join('|');
    });

  it('has one point where the shorter vehicle has two pickups, and deals the remainder', () => {
    expect(crossings([1, 2], [3, 4])).to.deep.equal(['14|32']);
    expect(crossings([3, 4, 5], [1, 2])).to.deep.equal(['325|14', '32|145']);
  });

  it('has two points otherwise', () => {
    expect(crossings([1, 2, 3], [4, 5, 6])).to.have.members([
      '123|456',
      '423|156',
      '153|426',
      '126|453',
      '453|126',
      '156|423',
      '456|123',
    ]);
  });

  it('deals the unserved with the remainder', () => {
    expect(crossings([1, 2, 5], [3, 4], 1)).to.have.members(['145|32', '14|325']);
  });

  it('lets a vehicle with under two pickups gain and lose requests', () => {
    expect(crossings([1], [2])).to.have.members(['1|2', '12|', '|21', '2|1']);
    expect(crossings([], [1, 2])).to.have.members(['|12', '1|2', '2|1', '12|']);
  });

  it('keeps each request whole and in one child', () => {
    const property = fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), (n, seed) => {
      const random = new Random(seed);
      const inFirst = new Set(random.sample(upTo(n), random.below(n + 1)));
      const nodes = random.shuffled(upTo(2 * n));
      const parents = [true, false].map((first) =>
        listOf(nodes.filter((node) => inFirst.has(((node - 1) % n) + 1) === first)),
      );
      const children = [new NodeList(), new NodeList()];
      const withUnserved = (list) => ({ list, unserved: random.below(list.length / 2 + 1) });
      new Crossover(n).cross(...parents.map(withUnserved), ...children, random);
      const [a, b] = children.map((child) => child.toArray());
      expect([...a, ...b]).to.have.members(upTo(2 * n));
      for (const request of upTo(n)) expect(a.includes(request)).to.equal(a.includes(request + n));
    });
    fc.assert(property, SEEDED);
  });
});

describe('the corrector', () => {
  function correct(instance, nodes) {
    const model = modelOf(instance);
    const vehicle = new VehicleList();
    correctorOf(model).correct(listOf(nodes), vehicle);
    return {
      list: vehicle.list.toArray(),
      route: vehicle.route.toArray().map((node) => model.publicNode(node)),
    };
  }
  const fuelled = (requests, tank, stations, serveAll = true) =>
    onALine(requests, { fleet: { tank, consumption: 1 }, stations, rules: { serveAll } });

  it('puts pickups first and passengers one after another', () => {
    expect(correct(onALine([passenger(1, 5), passenger(6, 9)]), [3, 4, 2, 1]).route).to.deep.equal([
      1, 3, 2, 4,
    ]);
  });

  it('keeps a parcel stop inside a ride where the rules allow it', () => {
    expect(correct(onALine([passenger(1, 5), parcel(2, 4)]), [1, 2, 4, 3]).route).to.deep.equal([1, 2, 4, 3]);
  });

  it('moves to the end a request that is too late or a loss', () => {
    const instance = onALine([
      passenger(1, 9),
      passenger({ x: 2, window: [0, 3] }, 4),
      parcel(-30, -31),
      passenger(9, 1),
    ]);
    expect(correct(instance, [3, 7, 1, 5, 2, 6, 4, 8])).to.deep.equal({
      route: [1, 5, 4, 8],
      list: [1, 5, 4, 8, 3, 7, 2, 6],
    });
  });

  it('refuels before a ride that the tank would not last', () => {
    expect(correct(fuelled([passenger(4, 9)], 8, [3, 10]), [1, 2]).route).to.deep.equal([-1, 1, 2, -2, -1]);
  });

  it('refuels early where it passes a station', () => {
    const instance = fuelled([passenger(3, 6), passenger(6, -1)], 12, [2]);
    expect(correct(instance, [1, 3, 2, 4]).route).to.deep.equal([-1, 1, 3, 2, 4]);
  });

  it('takes a further station where the better one is closed', () => {
    const instance = fuelled([passenger(1, 8)], 12, [{ x: 5, window: [0, 2] }, 9]);
    expect(correct(instance, [1, 2]).route).to.deep.equal([1, 2, -2]);
  });

  it('never lets the requests further down the list spoil the route at its head', () => {
    let served = 0;
    const property = fc.property(anyInstance, fc.nat(), (instance, seed) => {
      const model = modelOf(instance);
      const random = new Random(seed);
      const requests = random.shuffled(upTo(model.requests));
      const head = requests.splice(random.below(requests.length + 1));
      const pairs = (some) => some.flatMap((request) => [request, request + model.requests]);
      const corrected = (nodes) => {
        const vehicle = new VehicleList();
        correctorOf(model).correct(listOf(nodes), vehicle);
        const stops = vehicle.list.toArray().slice(0, nodes.length - 2 * vehicle.unserved);
        return { stops, worth: vehicle.profit + (model.unservedPenalty * stops.length) / 2 };
      };
      const alone = corrected(corrected(pairs(head)).stops);
      served += alone.stops.length / 2;
      expect(corrected([...alone.stops, ...pairs(requests)]).worth).to.be.at.least(alone.worth - 1e-6);
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
    expect(served).to.be.above(200);
  });

  it('gives the same route whatever it corrected before', () => {
    const property = fc.property(anyInstance, fc.nat(), (instance, seed) => {
      const model = modelOf(instance);
      const random = new Random(seed);
      const nodes = listOf(random.shuffled(upTo(2 * model.requests)));
      for (let step = 0; step < 10 && nodes.length > 0; step++) {
        const [used, fresh] = [correctorOf(model), new Corrector(model, 'least-detour')].map((corrector) => {
          const vehicle = new VehicleList();
          corrector.correct(listOf(nodes.toArray()), vehicle);
          return { list: vehicle.list.toArray(), route: vehicle.route.toArray(), profit: vehicle.profit };
        });
        expect(used).to.deep.equal(fresh);
        nodes.copy(listOf(used.list));
        moves.insertion(nodes, random);
      }
    });
    fc.assert(property, SEEDED);
  });

  it('gives the route of a new corrector after any corrections, whole or dropped, and keeps to its ceiling', () => {
    const seen = { refuels: 0, ceilings: 0 };
    const property = fc.property(hardInstance, anyChoice, fc.nat(), (instance, choice, seed) => {
      const model = modelOf(instance);
      const random = new Random(seed);
      const requests = upTo(model.requests).sort((a, b) => model.open[a] - model.open[b]);
      const nodes = listOf(requests.flatMap((request) => [request, request + model.requests]));
      const [used, fresh] = [new VehicleList(), new VehicleList()];
      for (let step = 0; step < 120 && nodes.length > 0; step++) {
        const corrector = correctorOf(model, choice, random.below(2));
        const list = listOf(nodes.toArray());
        [moves.insertion, moves.permutation][random.below(2)](list, random);
        corrector.begin(list);
        let ceiling = corrector.highestScore();
        while (random.chance(0.7) && corrector.driveWithin(random.below(10)) < 0) {
          ceiling = Math.min(ceiling, corrector.highestScore());
          seen.ceilings++;
        }
        if (random.chance(0.3)) continue;
        corrector.complete(used);
        expect(used.profit - model.unservedPenalty * used.unserved).to.be.at.most(ceiling);
        if (step % 10 !== 9) continue;
        new Corrector(model, choice).correct(list, fresh);
        expect(outcomeOf(used)).to.deep.equal(outcomeOf(fresh));
        seen.refuels += used.route.toArray().filter((node) => node >= model.firstStation).length;
        nodes.copy(used.list);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 100 });
    expect(seen.refuels).to.be.above(200);
    expect(seen.ceilings).to.be.above(1000);
  });

  it('gives the route of a new corrector after more refuelling than it can remember', () => {
    const options = { requests: 60, vehicles: 2, stations: 5, tank: 8, size: 10, serveAll: true };
    const instance = generate({ ...options, horizon: 2000, maxDuration: null });
    const model = modelOf(instance);
    const random = new Random(1);
    const opening = (request) => Math.max(model.open[request], model.open[request + 60]);
    const nodes = upTo(60)
      .sort((a, b) => opening(a) - opening(b))
      .flatMap((request) => [request, request + 60]);
    const [used, fresh] = [new VehicleList(), new VehicleList()];
    let stops = 0;
    for (let step = 0; step < 500; step++) {
      const list = listOf(nodes);
      moves.insertion(list, random);
      correctorOf(model, 'least-detour', step % 2).correct(list, used);
      new Corrector(model, 'least-detour').correct(list, fresh);
      expect(outcomeOf(used)).to.deep.equal(outcomeOf(fresh));
      stops += used.route.length;
    }
    expect(stops).to.be.above(30_000);
  });

  it('goes through several stations in a row', () => {
    expect(correct(fuelled([parcel(21, 22)], 8, [7, 14, 20]), [1, 2]).route).to.deep.equal([
      -1, -2, -3, 1, 2, -3, -2, -1,
    ]);
  });

  it('refuels where the detour is least, unless that would miss a window', () => {
    const routeWith = (close) => {
      const requests = [passenger({ x: 2, window: [50, 50] }, 4), passenger({ x: 5, window: [0, close] }, 7)];
      return correct(fuelled(requests, 10.2, [{ x: 3.5, service: 10 }]), [1, 3, 2, 4]).route;
    };
    expect(routeWith(100)).to.deep.equal([1, 3, -1, 2, 4, -1]);
    expect(routeWith(53)).to.deep.equal([-1, 1, 3, 2, 4, -1]);
  });
});

describe('a time limit that is over at once', () => {
  const solveInNoTime = async (requests) =>
    (await solve(generate({ requests }), { timeLimit: 1e-6, agents: 2, threads: 1 })).solution;
  const CUT_SHORT = 'time ran out before a first solution was complete';

  it('cuts a large start short, and says so', async () => {
    const { routes, unserved } = await solveInNoTime(10_000);
    expect(routes.length).to.be.above(0);
    expect(unserved.map(({ reason }) => reason)).to.include(CUT_SHORT);
  });

  it('leaves a small start whole', async () => {
    const { unserved } = await solveInNoTime(200);
    expect(unserved.map(({ reason }) => reason)).not.to.include(CUT_SHORT);
  });
});

describe('an interruption before the search', () => {
  const reasonsAt = async (requests) => {
    const stop = new AbortController();
    const observe = (events) =>
      events.subscribe(
        ({ message }) =>
          message?.receivers[0] === 'sima-1' && message.performative === 'request' && stop.abort(),
      );
    const { solution } = await solve(generate({ requests }), {
      agents: 2,
      threads: 1,
      signal: stop.signal,
      observe,
    });
    return [...new Set(solution.unserved.map(({ reason }) => reason))];
  };

  it('cuts a large start short, and says so', async () => {
    expect(await reasonsAt(2000)).to.eql(['the run was interrupted before a first solution was complete']);
  });

  it('is not taken for a lack of room', async () => {
    expect(await reasonsAt(100)).to.eql([
      'the run was interrupted before the search could improve its first solution',
    ]);
  });
});

for (const Neighbours of [CrossingNeighbourhood, JoinedNeighbourhood]) {
  describe(Neighbours.name, () => {
    it('only ever holds plans that the checker accepts at the same profit, with each request once', () => {
      const seen = { served: 0, refuels: 0 };
      const property = fc.property(anyInstance, fc.nat(), (instance, seed) => {
        const model = modelOf(instance);
        const random = new Random(seed);
        const [state, other] = [0, 1].map(
          () => new Neighbours(model, random.shuffled(upTo(model.requests)), random, ODDS),
        );
        for (let step = 0; step < 12; step++) {
          const expected = state.score + state.propose();
          const key = state.candidateKey();
          state.accept();
          const current = state.current();
          const verdict = expectSoundPlan(instance, model, current);
          expect(current.score).to.be.closeTo(expected, 1e-5);
          expect(current.solution.key).to.equal(key);
          other.load(current.solution);
          expect(other.current()).to.deep.equal(current);
          seen.served += model.requests - verdict.unserved.length;
          seen.refuels += current.solution.routes.flat().filter((node) => node < 0).length;
        }
      });
      fc.assert(property, { ...SEEDED, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) });
      expect(seen.served).to.be.above(1000);
      expect(seen.refuels).to.be.above(50);
    });

    it('gives up only on neighbours below the limit, and prices the others as ever', () => {
      let givenUp = 0;
      const property = fc.property(hardInstance, anyChoice, fc.nat(), (instance, choice, seed) => {
        // A copy has correctors of its own.
        const [thorough, hasty] = [instance, createInstance({ ...instance }, QUIET)].map(
          (each) => new Neighbours(modelOf(each), upTo(each.requests.length), new Random(seed), ODDS, choice),
        );
        for (let step = 0; step < 600; step++) {
          const delta = thorough.propose();
          const limit = step % 2 === 0 ? delta : -1;
          const found = hasty.proposeUnlessBelow(limit);
          if (found === -Infinity && delta < limit) givenUp++;
          else expect(found).to.equal(delta);
          if (delta >= -1) for (const state of [thorough, hasty]) state.accept();
        }
        expect(hasty.current()).to.deep.equal(thorough.current());
      });
      fc.assert(property, { ...SEEDED, numRuns: 30 });
      expect(givenUp).to.be.above(200);
    });
  });
}
