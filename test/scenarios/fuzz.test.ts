// Each reader gets seeded mutations of a sound text, and must give a valid result or a clean error.
import { expect } from 'chai';
import fc from 'fast-check';
import { check, createInstance, experiment, InputError, readInstance, readSolution } from 'sac-ma';
import { decodeAcl, encodeAcl, readTrace, sequenceDiagram } from 'sac-ma/platform';
import { ROADS } from '../support/benchmark-files.js';
import { scratch } from '../support/files.js';
import { smallSample } from '../support/results.js';
import { onALine, parcel, passenger, SEEDED } from '../support/instances.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const TOKENS = [
  '',
  '0',
  '-1',
  '1e999',
  '0.5',
  '99999999999',
  'null',
  '[]',
  '{}',
  '"x"',
  '"__proto__"',
  'constructor',
  ...'"\\,;:\n\r\t()[]{}#/é\0',
];

const mutationsOf = (sound) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(3), fc.constantFrom(...TOKENS)), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) => {
      const pieces = sound.match(/"[\w/-]*"|[\w.-]+|[^]/g);
      for (const [place, kind, token] of edits) {
        const at = place % pieces.length;
        if (kind === 0) pieces.splice(at, 0, token);
        else pieces[at] = kind === 1 ? pieces[(7 * place) % pieces.length] : token;
      }
      return pieces.join('');
    });

const instance = onALine([passenger(1, 5), parcel(2, 4)], { stations: [3] });
const quiet = { onNotice: () => undefined };

async function anInstance(path, _, options = {}) {
  const read = await readInstance(path, { ...quiet, ...options });
  expect(createInstance(read)).to.deep.equal(read);
  expect(check(read, { routes: [] }).profit).to.equal(0);
}

const attachedAs = (option) => (path) =>
  anInstance(
    scratch(
      'fuzzed-trips.csv',
      'kind,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\ndepot,48.1,11.5,,\nparcel,48.2,11.6,48.3,11.7\n',
    ),
    undefined,
    { [option]: path },
  );

async function aSolution(path) {
  expect(check(instance, await readSolution(path, instance, quiet)).profit).to.satisfy(Number.isFinite);
}

const message = {
  type: 'message',
  round: 1,
  performative: 'inform',
  sender: 'a',
  receivers: ['b'],
  conversationId: 'c',
  content: { score: 1 },
};
const READERS = {
  'JSON instance': [JSON.stringify(instance), anInstance],
  'instance with matrices': [
    '{"format":"green-sarp/1","depot":{},"fleet":{"vehicles":1},"requests":[{"kind":"parcel","pickup":{},"dropoff":{}}],"matrices":{"distance":[[0,1,2],[3,0,4],[5,6,0]]}}',
    anInstance,
  ],
  'request table': [
    'id,kind,pickup_x,pickup_y,pickup_open,dropoff_x,dropoff_y,load\nd,depot,0,0,9:00,,,\na,parcel,1.5,2,9:30 AM,3,4,2\n',
    anInstance,
  ],
  'trip log': [
    'tpep_pickup_datetime,passenger_count,pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude,fare_amount\n2015-01-15 19:05:39,1,-73.99,40.75,-73.97,40.76,12\n01/16/2015 07:05 PM,2,-73.9,40.7,0,0,$5\n1421348739,6,-73.91,40.71,-73.92,40.72,\n',
    anInstance,
  ],
  'night shift': [
    'kind,pickup_lat,pickup_lon,pickup_open,pickup_close,dropoff_lat,dropoff_lon,dropoff_close\ndepot,48.1,11.5,20:00,4:00,,,\nparcel,48.2,11.6,23:50,0:10,48.3,11.7,1:00\n',
    anInstance,
  ],
  'table of stations': [
    'name,lat,lon,open,close,service\na,48.1,11.6,6:00,1:00,5\nb,48.2,11.5,,,\n',
    attachedAs('stations'),
  ],
  'CSV matrix': [
    ',depot,pickup 1,dropoff 1\ndepot,0,1.5,\npickup 1,3,0,4\ndropoff 1,5,-0.1,0\n',
    attachedAs('matrix'),
  ],
  "router's reply": [
    '{"code":"Ok","distances":[[0,1,null],[3,0,4],[5,-0.1,0]],"durations":[[0,1,null],[3,0,4],[5,6,0]],"sources":[{"location":[11.5,48.1],"distance":2},null,{"location":[1,2]}],"metadata":{"query":{"units":"km"}}}',
    attachedAs('matrix'),
  ],
  'reply without distances': ['{"durations":[[0,1,null],[3,0,4],[5,6,0]]}', attachedAs('matrix')],
  'instance in seconds': [
    '{"format":"green-sarp/1","depot":{"x":0,"y":0,"window":[1721638800,1721665800]},"fleet":{"vehicles":1,"maxDuration":60},"requests":[{"kind":"parcel","fare":3,"pickup":{"x":1,"y":1,"service":30},"dropoff":{"x":2,"y":1}}]}',
    (path) => anInstance(path, undefined, { timeUnit: 'seconds' }),
  ],
  'Cordeau file': ['1 2 480 6 90\n0 0 0 0 0 0 99\n1 1 1 3 1 0 99\n2 2 2 3 -1 0 99\n', anInstance],
  'Li & Lim file': ['1 9 1\n0 0 0 0 0 99 0 0 0\n1 1 1 2 0 99 1 0 2\n2 2 2 -2 0 99 1 1 0\n', anInstance],
  'Sartori & Buriol file': [ROADS, anInstance],
  'Green VRP file': [
    'ID Type Longitude Latitude\nD d 1 2\nF f 1 3\nC c 2 2\nQ a /60/\nr b /0.2/\nTL c /11/\nv d /40/\n',
    anInstance,
  ],
  'route file': [
    `Instance name : ${instance.name}\nSolution\nRoute 1 : 1 3 -1\nRoute #2: 2 4\nCost 18\n`,
    aSolution,
  ],
  solution: [
    '{"profit":1,"routes":[{"nodes":[0,1,3,-1,0],"times":[0,1,5,7,10]},{"nodes":[0,2,4,0]}]}',
    aSolution,
  ],
  plan: [
    '{"instances":[{"generate":{"requests":2},"fleet":{"tank":9}}],"protocols":[{"protocol":"island","parameters":{"topology":["ring"]}}],"settings":{"agents":[2,3]},"faults":[{"loss":0.1}],"seeds":2,"evaluations":9}',
    async (path) =>
      expect(
        (await experiment(path, { out: scratch('fuzzed'), signal: AbortSignal.abort(), ...smallSample }))
          .total,
      ).to.be.above(0),
  ],
  trace: [
    `{"format":"sac-ma-trace/1"}\n${JSON.stringify(message)}\n{"type":"failed","round":2,"agent":"a","reason":"r"}\n`,
    async (path) => {
      const events = [];
      for await (const event of readTrace(path)) events.push(event);
      expect(sequenceDiagram(events)).to.match(/^sequenceDiagram/);
    },
  ],
  'ACL string': [
    '(inform :sender (agent-identifier :name a :addresses (sequence b)) :content #3"a)c :reply-by 20250223T120000000Z :language "x\\"y")',
    (_, text) => {
      const decoded = decodeAcl(text);
      if (!/userDefined/.test(JSON.stringify(decoded)))
        expect(decodeAcl(encodeAcl(decoded))).to.deep.equal(decoded);
    },
  ],
};

describe('fuzzing', () => {
  for (const [name, [sound, read]] of Object.entries(READERS)) {
    it(`a mutated ${name} is read or refused cleanly`, async () => {
      const attempt = async (text) => read(scratch('fuzzed.txt', text), text);
      await attempt(sound);
      const property = fc.asyncProperty(mutationsOf(sound), (text) =>
        attempt(text).then(
          () => undefined,
          (error) => {
            if (!(error instanceof InputError)) throw error;
            if (name !== 'ACL string') expect(error.message).to.include('fuzzed.txt');
          },
        ),
      );
      await fc.assert(property, { ...SEEDED, numRuns: RUNS });
    });
  }
});
