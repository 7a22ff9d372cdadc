import { expect } from 'chai';
import fc from 'fast-check';
import { check, createInstance, exact, InputError, solve, withFleet } from 'sac-ma';
import {
  anyInstance,
  bestOfEveryRoute,
  QUIET,
  SEEDED,
  tinyInstance,
  withAnyRoads,
} from '../../support/instances.js';

const FORMAT = 'green-sarp/1';
const request = (kind, pickup, dropoff) => ({
  kind,
  pickup: { location: pickup },
  dropoff: { location: dropoff },
});
const onRoads = (matrices, requests, more = {}) =>
  createInstance(
    { format: FORMAT, depot: { location: 0 }, fleet: { vehicles: 1 }, requests, matrices, ...more },
    QUIET,
  );

/** A one-way ring with legs of 1. Every other leg is 1000. */
const ring = (size) =>
  Array.from({ length: size }, (_, from) =>
    Array.from({ length: size }, (_, to) => (to === from ? 0 : to === (from + 1) % size ? 1 : 1000)),
  );

const SEARCHES = [
  { algorithm: 'sac-ma', agents: 3, evaluations: 3000, cooling: 0.6, protocol: 'adopt-best' },
  { algorithm: 'sa-cm', evaluations: 1000, cooling: 0.6 },
  { algorithm: 'lns-ma', agents: 2, evaluations: 600 },
];

describe('an instance with matrices', () => {
  it('takes distance and time from them, in the direction driven', () => {
    const matrices = {
      distance: [
        [0, 2, 50],
        [60, 0, 10],
        [3, 70, 0],
      ],
      time: [
        [0, 4, 50],
        [60, 0, 30],
        [7, 70, 0],
      ],
    };
    const file = {
      format: FORMAT,
      depot: {},
      fleet: { vehicles: 1 },
      requests: [{ kind: 'passenger', pickup: {}, dropoff: {} }],
      matrices,
    };
    const timed = (times) => check(createInstance(file), { routes: [{ nodes: [0, 1, 2, 0], times }] });
    expect(timed(undefined).routes[0].stops.map(({ time }) => time)).to.deep.equal([0, 4, 34, 41]);
    expect(timed([0, 4, 49, 56]).profit).to.be.closeTo(3.5 + 2.7 * 10 - 0.8 * 15 - 3.5 * (45 / 30 - 1), 1e-9);
    expect(timed([0, 4, 14, 56]).violations.map(({ kind }) => kind)).to.deep.equal(['travel-time']);
    expect(createInstance(createInstance(file))).to.deep.equal(createInstance(file));
    expect(() => withFleet(createInstance(file), { speed: 2 })).to.throw(InputError, 'time matrix');
  });

  it('serves two requests of which neither is feasible without the other', async () => {
    const more = { depot: { location: 0, window: [0, 10] }, rules: { serveAll: true } };
    const instance = onRoads({ distance: ring(5) }, [request('parcel', 1, 3), request('parcel', 2, 4)], more);
    expect(exact(instance).solution.routes[0].nodes).to.deep.equal([0, 1, 2, 3, 4, 0]);
    const start = exact(instance).solution;
    expect((await solve(instance, { start, evaluations: 2000, threads: 1 })).solution).to.include({
      feasible: true,
      distance: 5,
    });
    expect((await solve(instance, { evaluations: 20_000, threads: 1 })).solution).to.include({
      feasible: true,
      distance: 5,
    });
  });

  it('serves a request whose pickup has no road home but by its drop-off', async () => {
    const instance = onRoads({ distance: ring(3) }, [request('passenger', 1, 2)], {
      depot: { location: 0, window: [0, 3] },
    });
    for (const options of SEARCHES)
      expect((await solve(instance, { ...options, threads: 1 })).solution.profit).to.be.closeTo(
        3.5 + 2.7 - 2.4,
        1e-9,
      );
  });

  it('gets only answers that the checker accepts, and that a warm start keeps', async () => {
    let served = 0;
    await fc.assert(
      fc.asyncProperty(withAnyRoads(anyInstance), async (instance) => {
        for (const options of SEARCHES) {
          const { solution } = await solve(instance, { ...options, threads: 1 });
          expect(solution.run.failures).to.deep.equal([]);
          expect(
            check(instance, solution).violations.filter(({ kind }) => kind !== 'serve-all'),
          ).to.deep.equal([]);
          const warm = (await solve(instance, { start: solution, agents: 1, evaluations: 1, threads: 1 }))
            .solution;
          const gain = instance.rules.serveAll ? solution.unserved.length - warm.unserved.length : 0;
          expect(gain || warm.profit - solution.profit).to.be.at.least(-1e-6);
          served += instance.requests.length - solution.unserved.length;
        }
      }),
      { ...SEEDED, numRuns: 120 },
    );
    expect(served).to.be.above(300);
  });

  it('has the optimum that trying every route finds', () => {
    let profitable = 0;
    fc.assert(
      fc.property(withAnyRoads(tinyInstance), (instance) => {
        const best = bestOfEveryRoute(instance);
        expect(exact(instance).solution.profit).to.be.closeTo(best, 1e-6);
        if (best > 0) profitable++;
      }),
      { ...SEEDED, numRuns: 150 },
    );
    expect(profitable).to.be.above(40);
  });

  it('lets lns-ma take a station that is the only good way, with a tank or without', async () => {
    // Round the ring, the station lies between the pickup and the drop-off.
    for (const fleet of [{ vehicles: 1 }, { vehicles: 1, tank: 100, consumption: 1 }]) {
      const more = { fleet, stations: [{ location: 2 }] };
      const instance = onRoads({ distance: ring(4) }, [request('parcel', 1, 3)], more);
      const { solution } = await solve(instance, { algorithm: 'lns-ma', evaluations: 40, threads: 1 });
      expect(solution.routes.map(({ nodes }) => nodes)).to.deep.equal([[0, 1, -1, 2, 0]]);
    }
  });

  it('lets lns-ma reach nearly every optimum, and earn something wherever that can be done', async () => {
    const small = anyInstance.map(({ requests, stations, rules, ...rest }) => ({
      ...rest,
      requests: requests.slice(0, 4).map((each) => ({ ...each, maxRide: undefined })),
      stations: stations.slice(0, 3),
      rules: { ...rules, pooling: false, serveAll: false },
    }));
    const tally = { profitable: 0, optimal: 0, empty: 0 };
    for (const instance of fc.sample(withAnyRoads(small), {
      ...SEEDED,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 80),
    })) {
      const optimum = exact(instance).solution.profit;
      if (optimum <= 1e-6) continue;
      const options = { algorithm: 'lns-ma', agents: 1, evaluations: 4000, threads: 1 };
      const { profit } = (await solve(instance, options)).solution;
      tally.profitable++;
      tally.optimal += Number(profit > optimum - 1e-6);
      tally.empty += Number(profit <= 0);
    }
    expect(tally.profitable).to.be.above(30);
    expect(tally.empty).to.equal(0);
    expect(tally.optimal).to.be.at.least(0.9 * tally.profitable);
  });

  const SQUARE = [
    [0, 1],
    [1, 0],
  ];
  for (const [matrices, requests, complaint] of [
    [{ distance: [[0, 1], [1]] }, [], 'matrices.distance[1]: must be a list of 2 numbers, found a list of 1'],
    [
      {
        distance: [
          [0, -1],
          [1, 0],
        ],
      },
      [],
      'matrices.distance[0][1]: must be a number from 0',
    ],
    [
      {
        distance: [
          [0, 2e9],
          [1, 0],
        ],
      },
      [],
      'if that means no road, give --no-road 2000000000',
    ],
    [
      {
        distance: [
          [0, 1],
          [1, 5],
        ],
      },
      [],
      'matrices.distance[1][1]: must be 0',
    ],
    [{ distance: SQUARE, time: [[0]] }, [], 'matrices.time: must be a list of 2 rows'],
    [{ time: SQUARE }, [], 'matrices.distance: is missing'],
    [
      { distance: SQUARE },
      [request('parcel', 1, 2)],
      "requests[0].dropoff.location: the matrices' locations run from 0 to 1",
    ],
    [{ distance: SQUARE }, [request('parcel', 1, undefined)], 'requests[0].dropoff: needs a location'],
  ]) {
    it(`is refused with "${complaint}"`, () => {
      expect(() => onRoads(matrices, requests)).to.throw(InputError, complaint);
    });
  }
});
