import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { check, createInstance, exact, generate, withFleet } from 'sac-ma';
import { ROADS } from '../../support/benchmark-files.js';
import { cli, EXAMPLE, scratch, SOLVED } from '../../support/files.js';
import { SEEDED } from '../../support/instances.js';
import { mistake, pickupWindows, read, readPath, refusal } from '../../support/reading.js';

const HEADER = 'id,kind,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,pickup_open,pickup_close';
const table = (...rows) => [
  HEADER,
  'yard,depot,40.75,-73.99,,,,',
  'a,passenger,40.76,-73.98,40.75,-73.97,,',
  ...rows,
];
const json = (name) => JSON.parse(readFileSync(mistake(name), 'utf8'));

function warningsOf(input) {
  const warnings = [];
  createInstance(input, { onNotice: (text) => warnings.push(text) });
  return warnings.join('\n');
}

describe('an instance that is not plausible', () => {
  for (const [row, cause] of [
    ['40.73,-73.98,0,0', 'no GPS fix'],
    ['0,0,0,0', 'no GPS fix'],
    ['40.73,0,40.7,-73.9', 'no GPS fix'],
    ['-73.98,40.73,-73.9,40.7', 'swapped'],
    ['40.73,73.98,40.7,-73.9', 'wrong sign'],
    ['40.73,-73.98,40.8,-81.3', 'raise --radius'],
  ]) {
    it(`is warned of at ${row}, and mended by the flag that is offered`, async () => {
      const rows = table(`b,passenger,${row},,`, 'c,parcel,40.7,-74,40.71,-74,,');
      const { instance, said } = await read(rows);
      expect(said)
        .to.match(/^\S*given.csv:4: .*"b"/)
        .and.include(cause)
        .and.include('--drop-implausible');
      expect(warningsOf(JSON.parse(JSON.stringify(instance))))
        .to.match(/^instance: requests\[1\]/)
        .and.include(cause);
      expect(
        (await read(rows, { dropImplausible: true })).instance.requests.map(({ id }) => id),
      ).to.deep.equal(['a', 'c']);
    });
  }

  it('is warned of where all its coordinates are swapped, or are degrees in a plane', async () => {
    const [, ...rows] = table();
    expect(
      (await read([HEADER.replace(/lat|lon/g, (axis) => (axis === 'lat' ? 'lon' : 'lat')), ...rows])).said,
    ).to.include('swapped throughout');
    const inAPlane = HEADER.replaceAll('lat', 'y').replaceAll('lon', 'x');
    expect((await read([inAPlane, ...rows, 'b,parcel,40.761,-73.983,40.7,-74,,'])).said).to.include(
      'look like longitudes',
    );
  });

  it('is warned of at 0,0 and where swapped, also if its trips cross a country', async () => {
    const rows = [
      'd,depot,40.42,-3.7,,',
      'a,parcel,41.39,2.17,39.47,-0.38',
      'b,parcel,37.39,-5.98,36.72,-4.42',
      'c,parcel,43.26,-2.93,0,0',
      'e,parcel,43.26,-2.93,-3.7,40.42',
    ];
    expect((await read([HEADER, ...rows.map((row) => `${row},,`)])).said).to.match(
      /^\S*:5: .*no GPS fix.*\n\S*:6: .*swapped[^\n]*$/,
    );
  });

  it('is warned of where a stand-in cuts a place off', async () => {
    for (const [road, standIn] of [
      [55, 999],
      [5, 99999.9],
      [8000, 9999],
      [20000, 65535],
    ]) {
      const distance = [
        [0, road, standIn],
        [road, 0, standIn],
        [standIn, standIn, 0],
      ];
      const requests = [{ kind: 'passenger', pickup: {}, dropoff: {} }];
      expect(
        warningsOf({
          format: 'green-sarp/1',
          depot: {},
          fleet: { vehicles: 1 },
          requests,
          matrices: { distance },
        }),
      ).to.include(`--no-road ${standIn}`);
    }
  });

  it('is warned of where one fare is absurd', async () => {
    const rows = [
      'pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,fare',
      ...['', 60, 9999.99, ''].map((fare) => `40.76,-73.98,40.75,-73.97,${fare}`),
    ];
    expect((await read(rows)).said)
      .to.include(':4: fare: "line-4" pays 9999.99')
      .and.not.include('line-3');
  });

  it('is warned of where its times are seconds or dates, in a table or in JSON', async () => {
    const seconds = table('b,passenger,40.73,-73.98,40.7,-73.9,32700,34200');
    const { instance, said } = await read(seconds);
    expect(said).to.match(/given.csv:4: pickup_open.*--time-unit seconds/);
    for (const content of [seconds, JSON.stringify(instance)]) {
      const mended = await read(content, { timeUnit: 'seconds' });
      expect([pickupWindows(mended)[1], mended.said]).to.deep.equal([[545, 570], '']);
      expect((await read(content, { timeUnit: 'minutes' })).said).to.equal('');
    }
    const inJson = (window) => JSON.stringify(instance).replace('[32700,34200]', window);
    expect((await read(inJson('[45352.375,45352.5]'))).said).to.include('--time-unit days');
    expect(pickupWindows(await read(inJson('[45352.375,45352.5]'), { timeUnit: 'days' }))[1]).to.deep.equal([
      540, 720,
    ]);
    expect(await refusal(read(inJson('[1721649000,1721650800]')))).to.include(
      'a Unix time, give --time-unit seconds',
    );
    expect(
      pickupWindows(await read(inJson('[1721649000,1721650800]'), { timeUnit: 'seconds' }))[1],
    ).to.deep.equal([710, 740]);
  });

  it('is warned of where its matrices are in metres and seconds', async () => {
    const file = mistake('matrix-metres-seconds.json');
    expect((await readPath(file)).said)
      .to.include('about 1,000 times')
      .and.include('--matrix-units m,s');
    const { instance, said } = await readPath(file, { matrixUnits: ['m', 's'] });
    expect([instance.matrices.distance[0][1], instance.matrices.time[1][2], said]).to.deep.equal([
      2.1005,
      720.4 / 60,
      '',
    ]);
    expect((await readPath(file, { matrixUnits: ['m'] })).said)
      .to.match(/as if in seconds; give --matrix-units m,s$/)
      .and.not.include('in metres');
    expect(warningsOf({ ...json('matrix-metres-seconds.json'), metric: undefined })).to.include(
      '--matrix-units m,s',
    );
    const unmapped = await readPath(mistake('matrix-negative.json'));
    expect(unmapped.said).to.include('entry -8.7 as 0').and.include('--matrix-units m');
    expect(unmapped.instance.matrices.distance[2][1]).to.equal(0);
  });

  it('is warned of where a large number stands for no road', async () => {
    const text = readFileSync(mistake('no-road-fare.json'), 'utf8');
    for (const standIn of [1e9, 999999, 500, 50]) {
      const given = text.replace('999999', standIn);
      expect((await read(given)).said)
        .to.include(`matrices.distance[1][2]: ${standIn} is`)
        .and.include(`--no-road ${standIn}`);
      const { instance, said } = await read(given, { noRoad: [standIn] });
      // The box goes round by Ada's pickup for 4, and Ada's parcel rides for 3. The tour is 0, 1, 3, 2, 0.
      expect(exact(instance).solution.profit).to.be.closeTo(2 * 2.33 + 0.9 * 7 - 0.8 * 10, 1e-9);
      expect(said).to.equal('');
    }
  });

  it('is warned of once in a program, however it comes in', async () => {
    const heard = [];
    const { emitWarning } = process;
    process.emitWarning = (text) => heard.push(text);
    try {
      const created = createInstance(json('no-road-fare.json'));
      check(withFleet(created, { vehicles: 2 }), exact(created).solution);
      expect(heard).to.have.length(1);
      const typed = JSON.parse(JSON.stringify(created));
      check(typed, exact(typed).solution);
      expect(heard).to.have.length(2);
    } finally {
      process.emitWarning = emitWarning;
    }
  });
});

describe('a sound instance', () => {
  it('gets no warning', async () => {
    for (const file of [EXAMPLE, scratch('roads.txt', ROADS), ...SOLVED.map((each) => each.file)])
      expect((await readPath(file)).said).to.equal('');
    const options = fc.record({
      requests: fc.integer({ min: 1, max: 30 }),
      seed: fc.nat(),
      size: fc.integer({ min: 1, max: 100 }),
    });
    fc.assert(
      fc.property(
        options,
        (each) => void expect(warningsOf(JSON.parse(JSON.stringify(generate(each))))).to.equal(''),
      ),
      SEEDED,
    );
  });

  it('gets none across the date line, between two towns, or over a month', async () => {
    const fiji = [HEADER, 'd,depot,-16.8,179.99,,,,', 'a,parcel,-16.8,-179.98,-16.9,179.9,,'];
    const towns = table('b,parcel,40.7,-74,39.95,-75.16,,', 'c,parcel,39.96,-75.17,39.95,-75.15,,');
    const month = table(
      ...[1, 15, 28].map((day) => `${day},parcel,40.7,-74,40.8,-74,2024-03-${day} 9:00,2024-03-${day} 9:30`),
    );
    for (const rows of [fiji, towns, month])
      expect(warningsOf(JSON.parse(JSON.stringify((await read(rows)).instance)))).to.equal('');
  });
});

describe('a message names the true cause', () => {
  for (const [content, cause] of [
    [readFileSync(mistake('vrplib.vrp')), 'this is a VRPLIB or TSPLIB file'],
    [readFileSync(mistake('hetero-darp.txt')), 'this is a heterogeneous dial-a-ride file'],
    [readFileSync(mistake('leading-comment.json')), ':1:1: not valid JSON: JSON has no comments'],
    ['/* Monday,\n * 1 2 3 */\n{}', 'JSON has no comments'],
    ['# Monday\n{}', 'JSON has no comments'],
    [
      readFileSync(mistake('osrm-table.json')),
      'a routing table, as OSRM or openrouteservice gives it, not an instance; attach it to one with --matrix',
    ],
    [
      'C101\nVEHICLE\nNUMBER CAPACITY\n25 200\nCUSTOMER\nCUST NO. XCOORD. YCOORD.\n0 40 50 0 0 1236 0\n',
      "Solomon's kind",
    ],
    ['2 4 2 2\n0 80\n0 80\n1 37 52 0 7 1 4 1 2 4 8\n', 'multi-depot'],
    ['0,1,2\n3,0,4\n5,6,0\n', 'a square matrix'],
    ['{"vehicles":[],"shipments":[]}', 'VROOM'],
    ['1 2 3\n4 5\n', 'not a known format'],
    ['PAR1\0\0', 'Parquet'],
  ]) {
    it(`as in "${cause}"`, async () => expect(await refusal(read(content))).to.include(cause));
  }

  it('and suggests no name that is unlike the one given', async () => {
    const text = readFileSync(mistake('own-fare.json'), 'utf8').replace('"fare"', '"price"');
    expect(await refusal(read(text))).to.include('unknown key "price" (known: id, kind');
  });

  it('where no search can serve a request, and offers to leave it out', async () => {
    const run = ['solve', mistake('impossible-advice.json'), '--algorithm', 'lns-ma', '--evaluations', 20];
    const { code, stderr } = await cli(...run);
    expect(code).to.equal(1);
    expect(stderr).to.include('no search can serve it, and --drop-impossible').and.not.include('may help');
    const dropped = await cli(...run, '--drop-impossible');
    expect(dropped.code).to.equal(0);
    expect(dropped.stderr).to.include('left out 1 request, "bad": its drop-off window closes before');
  });

  it("where the paper's search is given hundreds of requests", async () => {
    const run = [
      'solve',
      scratch('hundred.json', generate({ requests: 100 })),
      '--agents',
      1,
      '--evaluations',
      2,
    ];
    expect((await cli(...run)).stderr).to.include('--algorithm lns-ma');
    expect((await cli(...run, '--algorithm', 'lns-ma')).stderr).to.equal('');
  });
});

describe('a Green VRP file', () => {
  it('may have a misspelt header, and drops by the fleet that is given', async () => {
    const text =
      'ID Type Longitude Latitudeude\nD d -77 37\nnear c -77 38\nfar c -77 39.5\nQ a /60/\nr b /0.2/\nTL c /11/\nv d /40/\n';
    const kept = async (fleet) =>
      (await read(text, { dropImpossible: true, fleet })).instance.requests.map(({ id }) => id);
    expect(await kept({})).to.deep.equal(['near']);
    expect(await kept({ tank: 80 })).to.deep.equal(['near', 'far']);
    expect(await refusal(read(text.replace('Longitude Latitudeude', 'Latitude Longitude')))).to.include(
      'expected the columns',
    );
  });
});
