import { expect } from 'chai';
import { toLocationList } from 'sac-ma';
import { cli, scratch } from '../../support/files.js';
import { read, refusal } from '../../support/reading.js';

const TRIPS = [
  'id,kind,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon',
  'yard,depot,48.137,11.575,,',
  'ada,passenger,48.14,11.56,48.17,11.65',
];
const PLACES = [
  [11.575, 48.137],
  [11.56, 48.14],
  [11.65, 48.17],
];
const METRES = [
  [0, 1900, 8000],
  [2100, 0, 9000],
  [8400, null, 0],
];
const SECONDS = [
  [0, 300, 840],
  [360, 0, 900],
  [870, null, 0],
];
const KILOMETRES = [
  [0, 1.9, 8],
  [2.1, 0, 9],
  [8.4, null, 0],
];
const MINUTES = [
  [0, 5, 14],
  [6, 0, 15],
  [14.5, null, 0],
];
const waypoints = PLACES.map((location) => ({ location, distance: 3 }));
const OSRM = {
  code: 'Ok',
  distances: METRES,
  durations: SECONDS,
  sources: waypoints,
  destinations: waypoints,
};

const attach = (content, options = {}) => read(TRIPS, { matrix: scratch('roads', content), ...options });

describe("a router's reply", () => {
  it('is read in its own units', async () => {
    const ors = {
      distances: KILOMETRES,
      durations: SECONDS,
      sources: [waypoints[0], null, waypoints[2]],
      metadata: { query: { units: 'km' } },
    };
    for (const reply of [OSRM, ors]) {
      const { instance, said } = await attach(reply);
      expect([instance.matrices, said]).to.deep.equal([{ distance: KILOMETRES, time: MINUTES }, '']);
    }
    const miles = await attach({ distances: KILOMETRES, metadata: { query: { units: 'mi' } } });
    expect(miles.instance.matrices.distance[0][2]).to.be.closeTo(12.874752, 1e-9);
  });

  it('may have small negative entries, and no distances', async () => {
    const { instance, said } = await attach({ code: 'Ok', durations: SECONDS.with(0, [0, -1, 840]) });
    expect(instance.matrices.time).to.deep.equal(MINUTES.with(0, [0, 0, 14]));
    expect(instance.matrices.distance[0][1]).to.be.closeTo(1.162, 1e-3);
    expect(instance.matrices.distance[2][1]).to.equal(null);
    expect(said)
      .to.include('durations[0][1]: took the small negative entry -1 as 0')
      .and.include('straight lines');
  });

  it('is warned of if it is for other places, or was guessed', async () => {
    expect((await attach({ ...OSRM, sources: waypoints.toReversed() })).said).to.match(
      /sources\[0\]: lies 6.7 km from depot; .*order/,
    );
    expect((await attach({ ...OSRM, durations: SECONDS.with(1, [360, 0, 0]) })).said).to.include(
      'take 0 minutes',
    );
    expect((await attach({ distances: METRES, times: SECONDS })).said).to.include('no "durations"');
    expect((await attach({ ...OSRM, fallback_speed_cells: [[0, 1]] })).said).to.include(
      'took a straight line',
    );
  });

  for (const [reply, cause] of [
    [
      { code: 'TooBig', message: 'Too many table coordinates' },
      'an error instead of a matrix: "Too many table coordinates"',
    ],
    [{ error: { code: 6004, message: 'Request exceeds the limits' } }, 'Request exceeds the limits'],
    [{ code: 'Ok', routes: [] }, "expected a reply of OSRM's table service"],
    [{ durations: SECONDS.slice(1) }, 'has 2 rows of 3'],
    [
      {
        distances: [
          [0, 1],
          [1, 0],
        ],
      },
      'has 2 rows for 3 places',
    ],
    [{ distances: METRES.with(0, [0, -5000, 1]) }, 'distances[0][1]: must be a number from 0'],
    [{ distances: METRES.with(0, [0, 2147483647e3, 1]) }, 'give --no-road 2147483647000'],
  ]) {
    it(`is refused with "${cause}"`, async () =>
      expect(await refusal(attach(reply)))
        .to.include('roads')
        .and.include(cause));
  }
});

describe('a CSV matrix', () => {
  for (const [form, text] of Object.entries({
    bare: '0,1.9,8\n2.1,0,9\n8.4,,0\n',
    'with an empty diagonal': ',1.9,8\n2.1,,9\n8.4,NA,\n',
    'with spaces': '0  1.9 8\n2.1 0 9\n8.4 inf 0',
    'with semicolons and a title': 'Roads, in km\n\n0;1,9;8;\n2,1;0;9;\n8,4;null;0;\n',
    'with a header': 'a,b,c\n0,1.9,8\n2.1,0,9\n8.4,,0\n',
    'with labels before its rows': 'a,0,1.9,8\nb,2.1,0,9\nc,8.4,,0\n',
    'as pandas writes it': ',0,1,2\n0,0,1.9,8\n1,2.1,0,9\n2,8.4,,0\n',
    'as R writes it': '"a","b","c"\n"a",0,1.9,8\n"b",2.1,0,9\n"c",8.4,NA,0\n',
    'in the order of its labels':
      'km,pickup ada,Depot,dropoff ada\nDrop-off ada,,8.4,0\ndepot,1.9,0,8\npickup ada,0,2.1,9\n',
    'as JSON': JSON.stringify(KILOMETRES),
  })) {
    it(`is read ${form}`, async () =>
      expect((await attach(text)).instance.matrices).to.deep.equal({ distance: KILOMETRES }));
  }

  it('may start with a row that has no road', async () => {
    expect((await attach('0,,\n2.1,0,9\n8.4,,0\n')).instance.matrices.distance).to.deep.equal(
      KILOMETRES.with(0, [0, null, null]),
    );
  });

  it('takes its units, its times and its mark for no road from options', async () => {
    const csv = (rows) => rows.map((row) => row.map((entry) => entry ?? -1).join()).join('\n');
    const options = { timeMatrix: scratch('times', csv(SECONDS)), noRoad: [-1] };
    const { instance, said } = await attach(csv(METRES), { ...options, matrixUnits: ['m', 's'] });
    expect([instance.matrices, said]).to.deep.equal([{ distance: KILOMETRES, time: MINUTES }, '']);
    expect((await attach(csv(METRES), options)).said).to.include('give --matrix-units m,s');
    const large = await attach(csv(METRES).replace('-1', 999999), { matrixUnits: ['m'] });
    expect(large.said).to.match(/roads:3: column 2: 999999 is .*--no-road 999999$/);
    expect(await refusal(attach(csv(METRES), { matrixUnits: ['m'] }))).to.match(
      /roads:3: column 2: .*--no-road -1$/,
    );
  });

  it('may have been made with or without the implausible places', async () => {
    const rows = [...TRIPS, 'nogps,parcel,48.15,11.6,0,0'];
    for (const text of [
      '0,1.9,8\n2.1,0,9\n8.4,9,0',
      '0,1.9,3,8,1\n2.1,0,3,9,1\n3,3,0,4,1\n8.4,9,4,0,1\n1,1,1,1,0',
    ]) {
      const { instance } = await read(rows, { matrix: scratch('roads', text), dropImplausible: true });
      expect(
        instance.requests.map(
          ({ pickup, dropoff }) => instance.matrices.distance[pickup.location][dropoff.location],
        ),
      ).to.deep.equal([9]);
    }
  });

  it('of times joins the distances that an instance has', async () => {
    const { instance } = await attach({ distances: METRES });
    const both = await read(JSON.stringify(instance), { timeMatrix: scratch('times', MINUTES) });
    expect(both.instance.matrices).to.deep.equal({ distance: KILOMETRES, time: MINUTES });
  });

  it('is warned of if its rows are in another order', async () => {
    expect((await attach('0,8,1.9\n8.4,0,9\n2.1,9,0\n')).said).to.include('another order');
  });

  it('is refused with the place of its fault', async () => {
    expect(await refusal(attach('0,1,2\n3,0,x\n5,6,0\n'))).to.include('roads:2: column 3: must be a number');
    expect(await refusal(attach('0,1,2\n3,0\n5,6,0\n'))).to.include('roads:2: expected a square matrix');
    expect(await refusal(attach('Depot,dropoff ada,home\n0,1,2\n3,0,4\n5,6,0'))).to.include(
      'not in the order',
    );
    expect(await refusal(attach('0,1\n'.repeat(3000)))).to.include('at most 2000 locations');
  });
});

describe('the list of locations', () => {
  it('is in the order of the rows, for each router', async () => {
    const { instance } = await read([...TRIPS, 'pump,station,48.1,11.5,,']);
    expect(toLocationList(instance, 'osrm')).to.equal('11.575,48.137;11.56,48.14;11.65,48.17;11.5,48.1\n');
    expect(JSON.parse(toLocationList(instance, 'ors')).locations).to.deep.equal([...PLACES, [11.5, 48.1]]);
    expect(toLocationList(instance).split(/\r?\n/).slice(0, 3)).to.deep.equal([
      'location,name,lon,lat',
      '0,depot,11.575,48.137',
      '1,pickup ada,11.56,48.14',
    ]);
  });

  it('follows the rows that the places name, before there is a matrix', async () => {
    const at = (location) => ({ x: PLACES[location][0], y: PLACES[location][1], location });
    const requests = [
      { kind: 'parcel', pickup: at(0), dropoff: at(1) },
      { kind: 'parcel', pickup: at(1), dropoff: at(2) },
    ];
    const file = scratch('located.json', {
      format: 'green-sarp/1',
      metric: 'haversine',
      depot: at(2),
      fleet: { vehicles: 1 },
      requests,
    });
    expect((await cli('locations', file, '--format', 'osrm')).stdout).to.equal(
      '11.575,48.137;11.56,48.14;11.65,48.17\n',
    );
    const { stdout } = await cli('convert', file, '--matrix', scratch('reply.json', OSRM), '--no-road', 8000);
    expect(JSON.parse(stdout).matrices.distance).to.deep.equal([
      [0, 1.9, null],
      [2.1, 0, 9],
      [8.4, null, 0],
    ]);
  });
});
