import { expect } from 'chai';
import fc from 'fast-check';
import { check, generate, InputError, solve } from 'sac-ma';
import { defineProtocol } from 'sac-ma/protocols';
import { anyInstance, onALine, parcel, SEEDED, withAnyRoads } from '../../support/instances.js';
import { rejection } from '../../support/society.js';

const RUNS = { ...SEEDED, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) };
const ALL = ['score', 'repair', 'recombine', 'parts', 'favour', 'split'];
const hardInstance = fc.oneof(anyInstance, withAnyRoads(anyInstance));
const servedBy = ({ routes }) => routes.flat().filter((node) => node > 0).length / 2;

/** Runs one agent, whose protocol does this after each level. */
async function afterEachLevel(instance, act, options = {}) {
  const protocol = defineProtocol({
    name: 'trying',
    requires: options.algorithm === 'sac-ma' ? ['score', 'repair', 'recombine'] : ALL,
    join: (me) => me.onLevel((level) => act(me, level)),
  });
  const settings = { algorithm: 'lns-ma', agents: 1, evaluations: 400, ...options };
  const { solution } = await solve(instance, { ...settings, protocol });
  expect(solution.run).to.deep.include({ failures: [], evaluations: settings.evaluations });
  return solution;
}

function expectSound(instance, { solution }) {
  const routes = solution.routes.filter((nodes) => nodes.length > 2).map((nodes) => ({ nodes }));
  const { violations } = check(instance, { routes });
  expect(violations.filter(({ kind }) => kind !== 'serve-all')).to.deep.equal([]);
}

describe("the routing searches' abilities", () => {
  it('repair any draft, and recombine any two solutions, into one that the checker accepts', async () => {
    let served = 0;
    const draft = fc.array(fc.array(fc.integer({ min: -7, max: 20 }), { maxLength: 14, size: 'max' }));
    const algorithm = fc.constantFrom('lns-ma', 'sac-ma');
    const property = fc.asyncProperty(hardInstance, draft, algorithm, (instance, routes, algorithm) =>
      afterEachLevel(
        instance,
        (me, { number }) => {
          const repaired = number <= 3 && me.repair({ routes });
          if (!repaired) return;
          for (const made of [
            repaired,
            me.recombine(repaired, me.best),
            me.recombine(me.current, repaired),
          ]) {
            if (!made) continue;
            expectSound(instance, made);
            expect(me.score({ routes: made.solution.routes })?.score ?? made.score).to.be.closeTo(
              made.score,
              1e-4,
            );
            served += servedBy(made.solution);
            me.adopt(made);
          }
        },
        { algorithm },
      ).then(() => undefined),
    );
    await fc.assert(property, RUNS);
    expect(served).to.be.above(500);
  });

  it('repair a sound solution in which a station was dropped, added or moved', async () => {
    let tampered = 0;
    const scarce = fc.nat().map((seed) => generate({ requests: 6, stations: 2, tank: 6, seed }));
    const property = fc.asyncProperty(scarce, async (instance) => {
      await afterEachLevel(instance, (me, { number }) => {
        if (number > 12) return;
        const { random } = me.agent;
        const routes = me.current.solution.routes.map((route) => {
          const rest = route.filter((node) => node >= 0 || random.chance(0.5));
          return rest.toSpliced(1 + random.below(rest.length - 1), 0, -1 - random.below(2));
        });
        tampered += Number(me.score({ routes }).score === -Infinity);
        expectSound(instance, me.repair({ routes }));
      });
    });
    await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 4 });
    expect(tampered).to.be.above(50);
  });

  const TWO_TOWNS = onALine([parcel(10, 11), parcel(12, 13), parcel(-10, -11), parcel(-12, -13)], {
    fleet: { vehicles: 4, capacity: 10 },
    rules: { serveAll: true },
  });
  const once = async (instance, act) => {
    let result;
    await afterEachLevel(instance, (me, { number }) => number === 1 && (result = act(me)));
    return result;
  };

  it('score a broken draft -Infinity, and refuse what is no draft', async () => {
    const scores = await once(TWO_TOWNS, (me) =>
      [[[0, 5, 1, 0]], [[0, 1, 0]], [[0, 99, 0]], [[1, 5]]].map((routes) => me.score({ routes }).score),
    );
    expect(scores).to.deep.equal(new Array(4).fill(-Infinity));
    expect((await rejection(once(TWO_TOWNS, (me) => me.repair({})))).message).to.contain(
      'routes must be a list',
    );
  });

  it('keep in a repair what is sound, also where it is not the best', async () => {
    const { solution } = await once(TWO_TOWNS, (me) => me.repair({ routes: [[0, 2, 6, 1, 5, 7, 3, 2, 0]] }));
    expect(solution.routes[0].filter((node) => [1, 2, 5, 6].includes(node))).to.deep.equal([2, 6, 1, 5]);
    expect(servedBy(solution)).to.equal(4);
  });

  it('give a child the better half of each parent', async () => {
    const [east, poorEast] = [
      [0, 1, 5, 2, 6, 0],
      [0, 2, 6, 1, 5, 0],
    ];
    const [west, poorWest] = [
      [0, 3, 7, 4, 8, 0],
      [0, 4, 8, 3, 7, 0],
    ];
    const { solution } = await once(TWO_TOWNS, (me) =>
      me.recombine(me.score({ routes: [east, poorWest] }), me.score({ routes: [west, poorEast] })),
    );
    expect(solution.routes.filter((route) => route.length > 2)).to.have.deep.members([east, west]);
  });

  it('list arcs and routes as parts', async () => {
    const parts = await once(TWO_TOWNS, (me) => me.parts(me.score({ routes: [[0, 1, 5, 0]] })));
    expect(parts).to.deep.equal(['0>1', '1>5', '5>0', '0>1>5>0']);
  });

  it('lean towards favoured parts', async () => {
    const instance = generate({ requests: 20, vehicles: 4 });
    const { routes } = (await solve(instance, { algorithm: 'lns-ma', evaluations: 1, agents: 1, seed: 9 }))
      .solution;
    const held = async (favours) => {
      let count = 0;
      const act = (me) => {
        const scored = me.score({ routes: routes.map(({ nodes }) => nodes) });
        if (!scored) return;
        const wanted = me.parts(scored);
        if (favours) me.favour(wanted);
        count += me.parts(me.current).filter((part) => wanted.includes(part)).length;
      };
      await afterEachLevel(instance, act, { evaluations: 6000 });
      return count;
    };
    expect(await held(true)).to.be.above(1.1 * (await held(false)));
  });

  it('change only the piece in focus, and merge pieces with all their gains', async () => {
    const instance = generate({ requests: 60, vehicles: 14, tank: 10, maxDuration: 90 });
    const results = [];
    let [whole, pieces, merged] = [];
    const act = (me, { number }) => {
      if (number % 10 !== 0 || merged) return;
      if (whole) results.push({ piece: pieces[results.length], improved: me.current });
      else [whole, pieces] = [me.current, me.split(me.current, 2)];
      if (results.length < pieces.length) me.focus(whole, pieces[results.length]);
      else merged = me.merge(whole, results);
    };
    await afterEachLevel(instance, act, { evaluations: 2000 });
    expect(pieces).to.have.length(2);
    for (const { piece, improved } of results) {
      const changed = [...whole.solution.routes.keys()].filter(
        (vehicle) => String(whole.solution.routes[vehicle]) !== String(improved.solution.routes[vehicle]),
      );
      expect(changed).to.not.deep.equal([]);
      expect(piece.vehicles).to.include.members(changed);
    }
    expectSound(instance, merged);
    const gains = results.reduce((sum, { improved }) => sum + improved.score - whole.score, 0);
    expect(merged.score - whole.score).to.be.closeTo(gains, 1e-6);
  });
});

describe('the fewest vehicles', () => {
  // One vehicle can serve both towns only by crossing the map twice.
  const requests = [
    parcel({ x: 10, window: [0, 20] }, 11),
    parcel({ x: -10, window: [30, 50] }, -11),
    parcel({ x: 10, window: [60, 80] }, 11),
  ];
  const instance = onALine(requests, { fleet: { vehicles: 3 }, rules: { serveAll: true } });

  for (const protocol of ['independent', 'adopt-best', 'memetic', 'decompose']) {
    it(`come before the distance, under ${protocol}`, async () => {
      const progress = [];
      const options = { protocol, evaluations: 2000, threads: 1, onProgress: (now) => progress.push(now) };
      const { solution } = await solve(instance, { ...options, fewestVehicles: true });
      expect([solution.routes.length, solution.distance, solution.feasible]).to.deep.equal([1, 64, true]);
      expect(progress.at(-1).profit).to.be.closeTo(solution.profit, 1e-6);
      expect(progress.at(-1).missing).to.equal(0);
      const plain = (await solve(instance, { ...options, algorithm: 'lns-ma' })).solution;
      expect([plain.routes.length, plain.distance]).to.deep.equal([2, 44]);
    });
  }

  it('never cost a request', async () => {
    const property = fc.asyncProperty(anyInstance, async (drawn) => {
      const all = { ...drawn, rules: { ...drawn.rules, serveAll: true } };
      const options = { algorithm: 'lns-ma', agents: 2, evaluations: 1500, threads: 1 };
      const plain = (await solve(all, options)).solution;
      const { solution } = await solve(all, { ...options, fewestVehicles: true });
      expect(solution.run.failures).to.deep.equal([]);
      if (!plain.feasible) return;
      expect(solution.feasible).to.equal(true);
      expect(solution.routes.length).to.be.at.most(plain.routes.length);
    });
    await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 2 });
  });

  for (const [options, rules, complaint] of [
    [{}, { serveAll: false }, 'needs an instance with the rule serveAll'],
    [{ algorithm: 'sac-ma' }, {}, 'only lns-ma counts vehicles'],
  ]) {
    it(`are refused with "${complaint}"`, async () => {
      const changed = { ...instance, rules: { ...instance.rules, ...rules } };
      const error = await rejection(solve(changed, { ...options, fewestVehicles: true }));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.contain(complaint);
    });
  }
});
