import { expect } from 'chai';
import fc from 'fast-check';
import { check, createInstance, exact, solve } from 'sac-ma';
import {
  anyInstance,
  bestOfEveryRoute,
  QUIET,
  SEEDED,
  tinyInstance,
  withAnyRoads,
} from '../../support/instances.js';
import { mistake, readPath } from '../../support/reading.js';

const N = null;
const onRoads = (distance, kind = 'parcel', more = {}) =>
  createInstance({
    format: 'green-sarp/1',
    depot: { location: 0 },
    fleet: { vehicles: 1 },
    requests: [{ kind, pickup: { location: 1 }, dropoff: { location: 2 } }],
    matrices: { distance },
    ...more,
  });

/** Often with no limit that would keep a vehicle off a long road, with free driving, and with own fares. */
const withMissingRoads = (instances) =>
  fc
    .tuple(withAnyRoads(instances), fc.boolean(), fc.constantFrom(0, 0.1, 0.8))
    .map(([instance, isUnbounded, costPerDistance]) => {
      const cut = (matrix) => matrix?.map((row) => row.map((entry) => (entry >= 40 ? null : entry)));
      const { matrices, depot, fleet, fares, requests } = instance;
      return createInstance(
        {
          ...instance,
          ...(isUnbounded && {
            depot: { ...depot, window: undefined },
            fleet: { ...fleet, maxDuration: null, tank: null },
          }),
          fares: { ...fares, costPerDistance },
          requests: requests.map((each, index) =>
            index % 3 === 1 ? { ...each, fare: 5 * each.load } : each,
          ),
          matrices: { distance: cut(matrices.distance), time: cut(matrices.time) },
        },
        QUIET,
      );
    });

describe('a missing road', () => {
  it('is driven by no valid route, and survives JSON and threads', async () => {
    const instance = onRoads(
      [
        [0, 1, 1],
        [1, 0, N],
        [1, 1, 0],
      ],
      'passenger',
      { rules: { serveAll: true } },
    );
    const { violations, profit } = check(instance, { routes: [{ nodes: [0, 1, 2, 0] }] });
    expect(violations.map(({ message }) => message).join()).to.match(
      /^no road leads from the pickup .* to the drop-off/,
    );
    expect(profit).to.satisfy(Number.isFinite);
    expect(createInstance(JSON.parse(JSON.stringify(instance)))).to.deep.equal(instance);
    const { solution } = await solve(instance, { agents: 2, threads: 2, evaluations: 200 });
    expect(solution.unserved[0].reason).to.include('no road leads straight from its pickup');
    expect([solution.routes, solution.run.failures]).to.deep.equal([[], []]);
  });

  it('makes the fare rest on the way round', () => {
    const distance = [
      [0, 1, N, N],
      [N, 0, N, 2],
      [1, N, 0, N],
      [N, N, 3, 0],
    ];
    const { solution } = exact(onRoads(distance, 'parcel', { stations: [{ location: 3 }] }));
    expect(solution.routes[0].nodes).to.deep.equal([0, 1, -1, 2, 0]);
    expect(solution.parts.parcelFares).to.be.closeTo(2.33 + 0.9 * 5, 1e-9);
  });

  it('is named where it cuts a request off', () => {
    const [{ reason }] = exact(
      onRoads([
        [0, 1, N],
        [1, 0, N],
        [1, 1, 0],
      ]),
    ).solution.unserved;
    expect(reason).to.equal('no road leads from its pickup to its drop-off');
  });

  it('is avoided by every search', async () => {
    const searches = [
      { algorithm: 'sac-ma', agents: 2, evaluations: 1500, cooling: 0.6 },
      { algorithm: 'lns-ma', agents: 2, evaluations: 400 },
    ];
    let served = 0;
    await fc.assert(
      fc.asyncProperty(withMissingRoads(anyInstance), async (instance) => {
        for (const options of searches) {
          const { solution } = await solve(instance, { ...options, threads: 1 });
          expect(solution.run.failures).to.deep.equal([]);
          expect(
            check(instance, solution).violations.filter(({ kind }) => kind !== 'serve-all'),
          ).to.deep.equal([]);
          served += instance.requests.length - solution.unserved.length;
        }
      }),
      { ...SEEDED, numRuns: Number(process.env.PROPERTY_RUNS ?? 80) },
    );
    expect(served).to.be.above(150);
  });

  it('leaves exact with the optimum that trying every route finds', () => {
    let profitable = 0;
    fc.assert(
      fc.property(withMissingRoads(tinyInstance), (instance) => {
        const best = bestOfEveryRoute(instance);
        expect(exact(instance).solution.profit).to.be.closeTo(best, 1e-6);
        if (best > 0) profitable++;
      }),
      { ...SEEDED, numRuns: Number(process.env.PROPERTY_RUNS ?? 120) },
    );
    expect(profitable).to.be.above(30);
  });
});

describe("a request's own fare", () => {
  it('is what it earns', async () => {
    const { instance } = await readPath(mistake('own-fare.json'));
    const answers = ['sac-ma', 'lns-ma'].map((algorithm) =>
      solve(instance, { algorithm, evaluations: 200, threads: 1 }),
    );
    for (const { solution } of [exact(instance), ...(await Promise.all(answers))])
      expect(solution.profit).to.be.closeTo(25 - 0.8 * (Math.SQRT2 + 8 + Math.sqrt(82)), 1e-9);
  });
});
