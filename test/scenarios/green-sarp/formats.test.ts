import { expect } from 'chai';
import { createInstance, generate, InputError, readInstance, readSolution, withFleet } from 'sac-ma';
import { scratch } from '../../support/files.js';
import { rejection } from '../../support/society.js';

const TEXT = `{
  "format": "green-sarp/1",
  "depot": {"x": 0, "y": 0},
  "fleet": {"vehicles": 2},
  "requests": [
    {"kind": "passenger", "pickup": {"x": 1, "y": 2, "window": [30, 60]}, "dropoff": {"x": 7, "y": 95}},
    {"id": "Zoë", "kind": "parcel", "pickup": {"x": 1, "y": 2}, "dropoff": {"x": 7, "y": 5}}
  ]
}`;

describe('an instance file', () => {
  it('takes the documented defaults, and reads back unchanged', async () => {
    const instance = await readInstance(scratch('town.json', TEXT));
    expect(instance).to.deep.include({
      name: 'town',
      metric: 'euclidean',
      speed: 1,
      stations: [],
      depot: { x: 0, y: 0, window: [0, null], service: 0 },
      fleet: { vehicles: 2, capacity: 5, tank: null, consumption: null, maxDuration: null },
      rules: { serveAll: false, pooling: false, maxStopsPerRide: 2, maxRideFactor: 2 },
    });
    expect(instance.requests.map(({ id, load }) => [id, load])).to.deep.equal([
      ['1', 3],
      ['Zoë', 1],
    ]);
    expect(await readInstance(scratch('again.json', instance))).to.deep.equal(instance);
  });

  it('reads the same with a byte-order mark, in UTF-16 and with other line ends', async () => {
    const clean = await readInstance(scratch('saved.json', TEXT));
    const utf16 = () => Buffer.from(`\uFEFF${TEXT}`, 'utf16le');
    for (const content of [
      `\uFEFF${TEXT}`,
      utf16(),
      utf16().swap16(),
      utf16().subarray(2),
      TEXT.replaceAll('\n', '\r'),
    ]) {
      expect(await readInstance(scratch('saved.json', content))).to.deep.equal(clean);
    }
  });

  for (const [find, replacement, complaint] of [
    ['"vehicles"', '"vehicels"', ':4:25: fleet.vehicels: unknown key "vehicels"; did you mean "vehicles"?'],
    ['"vehicles": 2', '"vehicles": "2"', ':4:25: fleet.vehicles: must be a number, found "2"'],
    ['"vehicles": 2', '"vehicles": 1.5', 'fleet.vehicles: must be a whole number, found 1.5'],
    ['"vehicles": 2', '"vehicles": 2, "tank": 9', 'fleet.tank: a tank needs a consumption'],
    ['"vehicles": 2', '"vehicles": 2, "vehicles": 3', ':4:28: the key "vehicles" is repeated'],
    ['[30, 60]', '[60, 30]', ':6:64: requests[0].pickup.window: the window [60,30] closes before it opens'],
    ['"Zoë"', '1', 'requests[1].id: the id "1" is repeated'],
    ['"parcel"', '"dog"', 'requests[1].kind: must be "passenger" or "parcel", found "dog"'],
    ['"x": 0, ', '', ':3:12: depot.x: is missing'],
    ['"x": 0', '"x": 1e999', 'depot.x: must be a number, found Infinity'],
    [
      '"depot"',
      '"metric": "haversine", "depot"',
      'requests[0].dropoff.y: a latitude lies from -90 to 90, found 95',
    ],
    ['sarp/1', 'sarp/2', ':2:13: format: must be "green-sarp/1", found "green-sarp/2"'],
    ['2},', '2}', ':5:3: not valid JSON: expected a comma'],
    ['[30, 60]', '['.repeat(100_000), 'nested over 64 deep'],
    [TEXT, ' ', 'the file is empty'],
  ]) {
    it(`is refused with "${complaint}"`, async () => {
      const file = scratch('bad.json', TEXT.replace(find, replacement));
      const error = await rejection(readInstance(file));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(file).and.include(complaint);
    });
  }

  it('is read in a Windows code page, with a notice that gives the line', async () => {
    const notices = [];
    const instance = await readInstance(scratch('latin.json', Buffer.from(TEXT, 'latin1')), {
      onNotice: (text) => notices.push(text),
    });
    expect(instance.requests).to.deep.equal(createInstance(JSON.parse(TEXT)).requests);
    expect(notices.join()).to.include('latin.json:7: not UTF-8, so read as windows-1252');
  });
});

describe('a solution file', () => {
  it('may hold other keys, but not another format', async () => {
    const instance = createInstance(JSON.parse(TEXT));
    const solution = await readSolution(
      scratch('s.json', { note: 1, routes: [{ nodes: [0, 0], colour: 'red' }] }),
      instance,
    );
    expect(solution).to.deep.equal({ routes: [{ nodes: [0, 0] }] });
    const error = await rejection(readSolution(scratch('s.json', TEXT), instance));
    expect(error.message).to.include('format: must be "green-sarp-solution/1"');
  });
});

describe('generate', () => {
  it("repeats under a seed, in the paper's shape", () => {
    const instance = generate({ requests: 25, vehicles: 5, seed: 3 });
    expect(instance).to.deep.equal(generate({ requests: 25, vehicles: 5, seed: 3 }));
    expect(instance.requests).not.to.deep.equal(generate({ requests: 25, seed: 4 }).requests);
    expect([instance.requests.length, instance.stations.length]).to.deep.equal([25, 8]);
    expect(instance.fleet).to.include({ vehicles: 5, tank: 60, consumption: 0.2 });
  });

  it('names a bad option', () => {
    expect(() => generate({ request: 5 })).to.throw(InputError, 'did you mean "requests"');
  });
});

describe('withFleet', () => {
  it('changes only what is given', () => {
    const instance = generate();
    expect(withFleet(instance, { tank: null, vehicles: 9 }).fleet).to.deep.equal({
      ...instance.fleet,
      tank: null,
      vehicles: 9,
    });
    expect(() => withFleet(createInstance(JSON.parse(TEXT)), { tank: 5 })).to.throw(
      InputError,
      'needs a consumption',
    );
  });
});
