import { expect } from 'chai';
import iconv from 'iconv-lite';
import { experiment, readInstance, readSolution } from 'sac-ma';
import { ROADS } from '../../support/benchmark-files.js';
import { scratch } from '../../support/files.js';
import { onALine, parcel } from '../../support/instances.js';
import { rejection } from '../../support/society.js';

const quiet = { onNotice: () => undefined };
const instance = onALine([parcel(1, 2, { id: 'café' })]);
const anInstance = (path) => readInstance(path, quiet);
const json = (value) => JSON.stringify(value, null, 2);

const TABLES = {
  Cordeau: '1 2 480 6 90\n0 0 0 0 0 0 1440\n1 -1.198 1.5 3 1 0 99\n2 2 2 3 -1 0 99\n',
  'Li & Lim': '1 9 1\n0 0 0 0 0 1236 0 0 0\n1 1.5 1 2 0 99 1 0 2\n2 2 2 -2 0 99 1 1 0\n',
  'Sartori & Buriol': ROADS,
  'Green VRP':
    'ID Type Longitude Latitude\nD d 1.25 2\nF f 1 3\nC c 2 2\nQ tank /60/\nr rate /0.2/\nTL hours /11/\nv speed /40/\n',
};
const FILES = {
  ...Object.fromEntries(Object.entries(TABLES).map(([name, text]) => [name, [text, anInstance]])),
  'JSON instance': [json(instance), anInstance],
  solution: [
    json({ instance: 'café', routes: [{ nodes: [0, 1, 2, 0] }] }),
    (path) => readSolution(path, instance, quiet),
  ],
  'route file': ['Authors : Zoé\nRoute 1 : 1 2\n', (path) => readSolution(path, instance, quiet)],
  plan: [
    json({ instances: [{ instance }], seeds: 3 }),
    (path) => experiment(path, { out: scratch('saved'), signal: AbortSignal.abort(), ...quiet }),
  ],
};

const ANY_FILE = [
  (text) => `\uFEFF${text}`,
  (text) => iconv.encode(text, 'utf-16'),
  (text) => iconv.encode(text, 'utf-16be'),
  (text) => iconv.encode(text, 'windows-1252'),
  (text) => text.replaceAll('\n', '\r'),
  (text) => `\r\n ${text.replaceAll('\n', ' \r\n\r\n\t')}`,
];
const ANY_TABLE = [
  (text) => `Exported on 3 May\n\n${text}`,
  (text) => text.replaceAll(' ', ';').replaceAll('.', ',').replaceAll('\n', ';;\n;;\n'),
  (text) => text.replaceAll(' ', '\t').replaceAll('.', ','),
  (text) => text.replaceAll(' ', ','),
];

describe('a file as people save it', () => {
  for (const [name, [text, read]] of Object.entries(FILES)) {
    it(`gives the same ${name}`, async () => {
      const clean = await read(scratch('saved.txt', text));
      for (const save of name in TABLES ? [...ANY_FILE, ...ANY_TABLE] : ANY_FILE)
        expect(await read(scratch('saved.txt', save(text))), String(save)).to.deep.equal(clean);
    });
  }

  it('may have its keywords in any case', async () => {
    expect(
      await anInstance(scratch('saved.txt', json(instance).replace('"parcel"', '" Parcel"'))),
    ).to.deep.equal(instance);
  });

  it('is refused where a comma may set off thousands', async () => {
    const error = await rejection(
      anInstance(scratch('saved.txt', TABLES['Li & Lim'].replace('1236', '1,236'))),
    );
    expect(error.message).to.include(
      'saved.txt:2: close is "1,236", whose mark may set off decimals or thousands',
    );
  });

  it('has its fault placed by line and column, past nested values', async () => {
    const text = json(instance).replace('"load": 1', '"load": -1');
    const line = text.split('\n').findIndex((each) => each.includes('"load"')) + 1;
    expect((await rejection(anInstance(scratch('saved.txt', text)))).message).to.include(
      `saved.txt:${line}:15: requests[0].load`,
    );
  });
});
