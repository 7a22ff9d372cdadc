import { expect } from 'chai';
import { check, InputError, readInstance, solve, toGeoJson, withFleet } from 'sac-ma';
import { ROADS } from '../../support/benchmark-files.js';
import { scratch } from '../../support/files.js';
import { rejection } from '../../support/society.js';

const read = (text) => readInstance(scratch('roads.dat', text));
const TOGETHER = { routes: [{ nodes: [0, 1, 2, 3, 4, 0] }] };

describe("Sartori and Buriol's format", () => {
  it('gives parcels on one-way roads, and a vehicle for each', async () => {
    const instance = await read(ROADS);
    expect(instance.name).to.equal('tiny-n4-1');
    expect(instance.fleet).to.include({ vehicles: 2, capacity: 12, maxDuration: 100 });
    expect(instance.requests[1]).to.deep.equal({
      id: '2',
      kind: 'parcel',
      load: 7,
      pickup: { x: -51.22, y: -30.0325, window: [0, 70], service: 5, location: 2 },
      dropoff: { x: -51.24, y: -30.0525, window: [20, 90], service: 5, location: 4 },
    });
    const verdict = check(instance, TOGETHER);
    expect(verdict).to.include({ valid: true, distance: 20, profit: -20 });
    expect(verdict.routes[0].stops.map(({ time }) => time)).to.deep.equal([0, 2, 10, 19, 29, 40]);
    expect(toGeoJson(instance, TOGETHER).features[0].geometry.coordinates[0]).to.deep.equal([
      -51.25, -30.0125,
    ]);
    const { solution } = await solve(withFleet(instance, { vehicles: 1 }), {
      algorithm: 'lns-ma',
      evaluations: 100,
      threads: 1,
    });
    expect(solution.distance).to.equal(20);
  });

  it('holds routes to ROUTE-TIME and CAPACITY, and demands every request', async () => {
    const broken = async (text, solution = TOGETHER) =>
      check(await read(text), solution).violations.map(({ kind }) => kind);
    expect(await broken(ROADS.replace('TIME: 100', 'TIME: 39'))).to.deep.equal(['duration']);
    expect(await broken(ROADS.replace('CITY: 12', 'CITY: 11'))).to.deep.equal(['capacity']);
    expect(await broken(ROADS, { routes: [{ nodes: [0, 1, 3, 0] }] })).to.deep.equal(['serve-all']);
  });

  it('finds the roads of tasks that are paired in another order', async () => {
    const crossed = ROADS.replace('5 0 60 5 0 3', '7 0 60 5 0 4')
      .replace('7 0 70 5 0 4', '5 0 70 5 0 3')
      .replace('80 5 1 0', '80 5 2 0')
      .replace('90 5 2 0', '90 5 1 0');
    const verdict = check(await read(crossed), { routes: [{ nodes: [0, 1, 2, 4, 3, 0] }] });
    expect(verdict).to.include({ valid: true, distance: 20 });
  });

  for (const [find, replacement, complaint] of [
    ['8 8 0 4 7', '8 8 0 4', ':20: expected 5 travel times from node 2, found 4'],
    ['8 8 0 4 7', '8 8 0 4x 7', ':20: the time from node 2 to 3 must be a number, found "4x"'],
    ['8 8 0 4 7', '8 8 0 -4 7', ':20: matrices.distance[2][3]: must be a number from 0'],
    ['EDGES\n', '', ':17: expected the line EDGES before this row'],
    ['NODES\n', '', ':11: expected the line NODES before this row'],
    ['SIZE: 5', 'SIZE: 7', ':5: SIZE is 7, but NODES has 5 rows'],
    ['SIZE: 5', 'SIZE: 2001', ':5: a matrix may hold at most 2000 locations'],
    ['SIZE: 5', 'SIZE: 5\nSIZE: 5', ':6: SIZE is repeated'],
    ['CAPACITY: 12\n', '', ':10: the header above lacks CAPACITY'],
    ['CAPACITY: 12', 'CAPACITY: -1', ':10: fleet.capacity: must be at least 0'],
    ['PDPTW', 'CVRP', ':4: TYPE must be PDPTW, found "CVRP"'],
    ['80 5 1 0', '80 5 2 0', ':13: its partner on line 15 does not name it in return'],
    ['-30.0325', '-30.03o5', ':14: lat must be a number'],
    ['-30.0325', '-130.0325', ':14: requests[1].pickup.y: a latitude lies from -90 to 90'],
    [/8 8 8 0 5[^]*/, '', ':20: EDGES ends after 3 of its 5 rows'],
    [/3 -30[^]*/, '', ':14: the file ends before its EDGES'],
    ['EOF', '1 1 1 1 1', ':23: expected EOF after the 5 rows of EDGES'],
    ['EOF', 'EOF\nmore', ':24: nothing may follow EOF'],
  ]) {
    it(`is refused with "${complaint}"`, async () => {
      const error = await rejection(read(ROADS.replace(find, replacement)));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(`roads.dat${complaint}`);
    });
  }

  it('is refused wherever it is cut short', async () => {
    for (let end = 0; end < ROADS.indexOf('\nEOF'); end++)
      expect(await rejection(read(ROADS.slice(0, end))), `at ${end}`).to.be.instanceOf(InputError);
  });
});
