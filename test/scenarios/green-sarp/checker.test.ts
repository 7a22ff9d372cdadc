import { expect } from 'chai';
import { check, InputError, readInstance, readSolution } from 'sac-ma';
import { SOLVED } from '../../support/files.js';
import { onALine, parcel, passenger } from '../../support/instances.js';

const routes = (...lists) => ({ routes: lists.map((nodes) => ({ nodes })) });
const timed = (nodes, times) => ({ routes: [{ nodes, times }] });
const one = (options) => onALine([passenger(1, 5)], options);
const tank = (size, stations = []) => ({ fleet: { tank: size, consumption: 1 }, stations });

describe('check', () => {
  for (const { name, file, solutionFile, optimum } of SOLVED) {
    it(`gives the optimum of ${name} its profit, with and without times`, async () => {
      const instance = await readInstance(file);
      const solution = await readSolution(solutionFile, instance);
      for (const each of [solution, routes(...solution.routes.map((route) => route.nodes))]) {
        const verdict = check(instance, each);
        expect(verdict.violations).to.deep.equal([]);
        expect(verdict.profit).to.be.closeTo(optimum, 1e-6);
      }
    });
  }

  const twoParcels = (options) => onALine([parcel(1, 5), parcel(2, 4)], options);
  const twoRiders = (options) =>
    onALine([passenger(1, 5, { load: 1 }), passenger(2, 4, { load: 1 })], options);
  const escorted = (limit) => onALine([passenger(1, 5), parcel(2, 3)], { rules: { maxStopsPerRide: limit } });
  const late = (close) => onALine([passenger(1, { x: 5, window: [0, close] })]);
  const waiting = (kind, maxRide) =>
    onALine([kind({ x: 1, window: [0, 10] }, { x: 5, window: [18, 30] }, { maxRide })]);
  const closing = (close) => one({ depot: { x: 0, y: 0, window: [0, close] } });
  const direct = routes([0, 1, 2, 0]);

  // Each row: the rule, its name, an instance and solution that break only it, and the least change that mends them.
  for (const [rule, kind, instance, solution, mended] of [
    [
      1,
      'fleet-size',
      twoParcels(),
      routes([0, 1, 3, 0], [0, 2, 4, 0]),
      twoParcels({ fleet: { vehicles: 2 } }),
    ],
    [1, 'depot', one(), routes([0, 1, 2]), direct],
    [1, 'depot', twoParcels(), routes([0, 1, 3, 0, 2, 4, 0]), routes([0, 1, 3, 2, 4, 0])],
    [1, 'depot', one(), routes([]), routes([0, 0])],
    [2, 'served-once', one(), routes([0, 2, 1, 0]), direct],
    [2, 'served-once', one(), routes([0, 1, 0]), direct],
    [2, 'served-once', one(), routes([0, 2, 0]), direct],
    [2, 'served-once', one(), routes([0, 1, 2, 1, 2, 0]), direct],
    [2, 'served-once', one({ fleet: { vehicles: 2 } }), routes([0, 1, 0], [0, 2, 0]), direct],
    [2, 'serve-all', one({ rules: { serveAll: true } }), routes(), direct],
    [3, 'time-window', late(4.99999), direct, late(4.9999995)],
    [
      3,
      'time-window',
      waiting(parcel),
      timed([0, 1, 2, 0], [0, 1, 17, 30]),
      timed([0, 1, 2, 0], [0, 1, 18, 30]),
    ],
    [3, 'travel-time', one(), timed([0, 1, 2, 0], [0, 1, 4.9, 10]), timed([0, 1, 2, 0], [0, 1, 5, 10])],
    [4, 'duration', one({ fleet: { maxDuration: 9.99 } }), direct, one({ fleet: { maxDuration: 10 } })],
    [4, 'depot-window', closing(9.99), direct, closing(10)],
    [
      5,
      'capacity',
      twoParcels({ fleet: { capacity: 1 } }),
      routes([0, 1, 2, 4, 3, 0]),
      twoParcels({ fleet: { capacity: 2 } }),
    ],
    [6, 'pooling', twoRiders(), routes([0, 1, 2, 4, 3, 0]), twoRiders({ rules: { pooling: true } })],
    [7, 'stops-per-ride', escorted(1), routes([0, 1, 2, 4, 3, 0]), escorted(2)],
    [8, 'ride-time', one(), timed([0, 1, 2, 0], [0, 1, 9.1, 20]), timed([0, 1, 2, 0], [0, 1, 9, 20])],
    [8, 'ride-time', waiting(passenger, 7.99), direct, waiting(passenger, 8)],
    [8, 'ride-time', waiting(parcel, 7.99), direct, waiting(parcel, null)],
    [9, 'range', one(tank(9.99)), direct, one(tank(10))],
    [9, 'range', one(tank(4.99, [5, 2])), routes([0, 1, 2, -1, -2, 0]), one(tank(5, [5, 2]))],
    [
      10,
      'refuel-with-passenger',
      one(tank(9, [3])),
      routes([0, 1, -1, 2, 0]),
      onALine([parcel(1, 5)], tank(9, [3])),
    ],
    [null, 'stated-profit', one(), { ...direct, profit: 6.31 }, { ...direct, profit: 6.3 }],
  ]) {
    it(`names only ${kind} for ${JSON.stringify(solution.routes.map((route) => route.nodes))}`, () => {
      const { valid, violations } = check(instance, solution);
      expect(valid).to.equal(false);
      expect(violations.map((violation) => [violation.rule, violation.kind])).to.deep.equal([[rule, kind]]);
      const verdict = 'routes' in mended ? check(instance, mended) : check(mended, solution);
      expect(verdict.violations).to.deep.equal([]);
    });
  }

  it('adds up the parts of the profit', () => {
    const instance = onALine([passenger(1, 5), parcel({ x: 2, service: 1 }, 6), parcel(9, 9)], tank(20));
    const {
      parts,
      profit,
      distance,
      unserved,
      routes: [{ stops }],
    } = check(instance, routes([0, 1, 2, 4, 5, 0]));
    const expected = { passengerFares: 14.3, parcelFares: 5.93, drivingCost: 9.6, detourDiscounts: 0.875 };
    for (const part of Object.keys(expected)) expect(parts[part]).to.be.closeTo(expected[part], 1e-9);
    expect(profit).to.be.closeTo(9.755, 1e-9);
    expect([distance, unserved]).to.deep.equal([12, [3]]);
    expect(stops.map(({ load, fuel }) => [load, fuel])).to.deep.equal([
      [0, 20],
      [3, 19],
      [4, 18],
      [1, 15],
      [0, 14],
      [0, 8],
    ]);
  });

  it('gives no discount on a trip of no length', () => {
    const instance = onALine([
      passenger({ x: 1, window: [0, 1] }, { x: 1, window: [9, 9] }, { maxRide: 10 }),
    ]);
    expect(check(instance, direct).profit).to.be.closeTo(3.5 - 1.6, 1e-9);
  });

  it('measures by each metric', () => {
    const distance = (metric, x, y, more) =>
      check(onALine([parcel(0, { x, y })], { metric, ...more }), direct).distance / 2;
    expect(distance('euclidean', 3, 4)).to.equal(5);
    expect(distance('manhattan', 3, 4)).to.equal(7);
    expect(distance('haversine', 90, 45)).to.be.closeTo((6371 * Math.PI) / 2, 1e-6);
    expect(distance('haversine', 0, 30, { earthRadius: 6 })).to.be.closeTo(Math.PI, 1e-9);
  });

  it('refuses a node that the instance lacks, and times that do not match', () => {
    expect(() => check(one(), routes([0, 3, 0]))).to.throw(
      InputError,
      'routes[0].nodes[1]: the instance has no node 3',
    );
    expect(() => check(one(), timed([0, 1, 2, 0], [0]))).to.throw(InputError, '1 times for 4 nodes');
  });
});

describe('scheduling', () => {
  const timesOf = (instance, nodes) => {
    const verdict = check(instance, routes(nodes));
    expect(verdict.violations).to.deep.equal([]);
    return verdict.routes[0].stops.map((stop) => stop.time);
  };

  it('leaves late, where leaving at once would break the ride and the shift', () => {
    const instance = onALine([passenger(1, { x: 5, window: [100, 110] })], { fleet: { maxDuration: 10 } });
    expect(timesOf(instance, [0, 1, 2, 0])).to.deep.equal([95, 96, 100, 105]);
  });

  it('charges only the waiting that the windows force', () => {
    const instance = onALine([passenger({ x: 1, window: [0, 10] }, { x: 5, window: [16, 30] })]);
    expect(check(instance, routes([0, 1, 2, 0])).parts.detourDiscounts).to.be.closeTo(
      3.5 * (6 / 4 - 1),
      1e-9,
    );
  });

  it('decides overlapping rides together', () => {
    // The second ride delays its own pickup, which delays the first drop-off, and so the first pickup.
    const pooled = (firstPickupCloses) =>
      onALine(
        [
          passenger({ x: 1, window: [0, firstPickupCloses] }, 3, { load: 1, maxRide: 5 }),
          passenger(2, { x: 4, window: [50, 60] }, { load: 1, maxRide: 10 }),
        ],
        { rules: { pooling: true } },
      );
    expect(timesOf(pooled(36), [0, 1, 2, 3, 4, 0]).slice(1, 5)).to.deep.equal([36, 40, 41, 50]);
    expect(check(pooled(35.9), routes([0, 1, 2, 3, 4, 0])).violations.map(({ kind }) => kind)).to.deep.equal([
      'ride-time',
    ]);
  });
});
