import { expect } from 'chai';
import fc from 'fast-check';
import { check, InputError, readInstance, solve } from 'sac-ma';
import { LI_LIM } from '../../support/benchmark-files.js';
import { cli, scratch } from '../../support/files.js';
import { SEEDED } from '../../support/instances.js';
import { rejection } from '../../support/society.js';

const CORDEAU = `1 4 100 3 30
0  0 0 0  0  0 200
1  3 4 2  1  0 200
2  3 0 2  2 10  20
3  6 8 2 -1 40  50
4  0 4 2 -2  0 200
`;

const GREEN_VRP = `ID\tType\tLongitude\tLatitude
D\td\t0\t0
S1\tf\t0\t2
C1\tc\t0\t3

Q Vehicle fuel tank capacity /60/
r fuel consumption rate /0.2/
TL TourLength /13/
v average Velocity /40/
m numVeh /9/
`;

const read = (text) => readInstance(scratch('sample.dat', text), { onNotice: () => undefined });

describe('the benchmark formats', () => {
  it("read Cordeau's as pooled passengers, whatever N counts, with or without the end depot", async () => {
    const instance = await read(CORDEAU);
    expect(instance.fleet).to.include({ vehicles: 1, capacity: 3, maxDuration: 100 });
    expect(instance.rules).to.include({ serveAll: true, pooling: true, maxStopsPerRide: null });
    expect(instance.requests[1]).to.deep.equal({
      id: '2',
      kind: 'passenger',
      load: 2,
      maxRide: 30,
      pickup: { x: 3, y: 0, window: [10, 20], service: 2 },
      dropoff: { x: 0, y: 4, window: [0, 200], service: 2 },
    });
    expect(check(instance, { routes: [{ nodes: [0, 2, 4, 1, 3, 0] }] })).to.include({
      valid: true,
      profit: -26,
    });
    expect(await read(CORDEAU.replace('1 4', '1 2'))).to.deep.equal(instance);
    expect((await read(`${CORDEAU}5 0 0 0 0 0 150`)).depot.window).to.deep.equal([0, 150]);
  });

  it("read Li and Lim's as parcels, in the order of their pickups", async () => {
    const instance = await read(LI_LIM);
    expect(instance.speed).to.equal(1);
    expect(
      instance.requests.map(({ kind, load, pickup, dropoff }) => [kind, load, pickup.window, dropoff.x]),
    ).to.deep.equal([
      ['parcel', 5, [0, 80], 3],
      ['parcel', 7, [5, 70], 0],
    ]);
  });

  it('read the Green VRP with the depot as station 1, so that a far customer needs a refuel', async () => {
    const instance = await read(GREEN_VRP);
    expect(instance.fleet).to.include({ vehicles: 1, tank: 60, consumption: 0.2, maxDuration: 765 });
    expect(instance.stations.map(({ y, service }) => [y, service])).to.deep.equal([
      [0, 15],
      [2, 15],
    ]);
    const { solution } = await solve(instance, { algorithm: 'lns-ma', evaluations: 100, threads: 1 });
    expect(solution.distance).to.be.closeTo((6 * 4182.44949 * Math.PI) / 180, 1e-6);
    expect(solution.routes[0].nodes).to.include(-2);
  });

  it('read the same however they were saved', async () => {
    for (const text of [CORDEAU, LI_LIM, GREEN_VRP]) {
      const clean = await read(text);
      const variants = [
        `\uFEFF\n\n${text.replaceAll('\n', ' \r\n')}\u001a`,
        text.replaceAll('\n', '\r').replaceAll('\t', '  '),
        Buffer.from(`\uFEFF${text}`, 'utf16le'),
      ];
      for (const variant of variants) expect(await read(variant)).to.deep.equal(clean);
    }
  });

  for (const [text, find, replacement, complaint] of [
    [CORDEAU, '40  50', '40  50v', ':5: close must be a number, found "50v"'],
    [
      CORDEAU,
      '40  50',
      '50  40',
      ':5: requests[0].dropoff.window: the window [50,40] closes before it opens',
    ],
    [CORDEAU, '1 4', '1 6', ':1: the header announces 6 requests or nodes, but the rows hold 2 requests'],
    [CORDEAU, '2 -2', '2 -1', ':6: the load must be -2, to match the pickup on line 4'],
    [CORDEAU, '3  6 8', '7  6 8', ':5: expected the id 3, found 7'],
    [CORDEAU, '3  6 8', '3  6', ':5: expected 7 values'],
    [LI_LIM, '1\t0\t4\n', '1\t0\t9\n', ':4: its partner 9 is not in the file'],
    [LI_LIM, '-5', '-4', ':4: its load does not match that of its partner on line 6'],
    [LI_LIM, '10\t0', '10\t2', ':1: the speed must be 1'],
    [GREEN_VRP, 'c\t0\t3', 'c\t0\t93', ':4: requests[0].pickup.y: a latitude lies from -90 to 90'],
    [GREEN_VRP, 'TL TourLength /13/', '', 'the parameter TL is missing'],
    [GREEN_VRP, '/0.2/', '/0:2/', ':7: r must be a number, found "0:2"'],
    [CORDEAU, '1 4 100', 'hello', ':1: not a known format'],
  ]) {
    it(`refuse with "${complaint}"`, async () => {
      const error = await rejection(read(text.replace(find, replacement)));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include('sample.dat').and.include(complaint);
    });
  }

  it('give an instance or an InputError for a damaged file', async () => {
    const damage = fc.constantFrom('', '0', '-1', '0.5', '1e999', ' ', '\n', '/', 'x', '{');
    const property = fc.asyncProperty(
      fc.constantFrom(CORDEAU, LI_LIM, GREEN_VRP),
      fc.nat(200),
      fc.nat(30),
      damage,
      (text, at, cut, insert) =>
        read(text.slice(0, at) + insert + text.slice(at + cut)).then(
          () => true,
          (error) => error instanceof InputError,
        ),
    );
    await fc.assert(property, { ...SEEDED, numRuns: 400 });
  });

  it('convert to JSON that reads as the same instance, and show people the distance', async () => {
    const original = scratch('lim.txt', LI_LIM);
    expect((await cli('convert', original, '--out', 'converted.json')).code).to.equal(0);
    expect(await readInstance(scratch('converted.json'))).to.deep.equal(await readInstance(original));
    const { stdout } = await cli(
      'solve',
      original,
      '--algorithm',
      'lns-ma',
      '--evaluations',
      200,
      '--threads',
      1,
    );
    expect(stdout).to.include(`Distance ${(13 + Math.sqrt(13)).toFixed(6)}`);
  });
});
