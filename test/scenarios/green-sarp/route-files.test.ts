import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { check, createInstance, experiment, InputError, readInstance, readSolution } from 'sac-ma';
import { LI_LIM, ROAD_ROUTES, ROADS } from '../../support/benchmark-files.js';
import { cli, scratch } from '../../support/files.js';
import { onALine, parcel } from '../../support/instances.js';
import { rejection } from '../../support/society.js';

const roads = await readInstance(scratch('roads.txt', ROADS));
const liLimFile = scratch('lc_4.txt', LI_LIM);
const liLim = await readInstance(liLimFile);
/** As the release converted it. */
const withoutTasks = (instance) =>
  JSON.parse(JSON.stringify(instance, (key, value) => (key === 'task' ? undefined : value)));

async function read(text, instance = roads) {
  const notices = [];
  const onNotice = (notice) => notices.push(notice);
  const { routes } = await readSolution(scratch('routes.sol', text), instance, { onNotice });
  return { routes: routes.map(({ nodes }) => nodes.join(' ')), notices };
}

describe('a route file', () => {
  it('reads alike as each collection writes it', async () => {
    for (const text of [
      ROAD_ROUTES,
      'Route #1: 1 3\nRoute #2: 2 4\nCost 39\n',
      'Instance name:\tTINY_n4_1.txt\r\nDate : 12 03 2001\r\nReference : [1] {x}\r\nRoute  1:1 3 \r\n\r\nROUTE  2:\t2\t4',
      'Route 1 : 0 1 3 0\nRoute 2 : 0 2 4 0\nRoute 3 :\n',
    ])
      expect(await read(text), text).to.deep.equal({ routes: ['0 1 3 0', '0 2 4 0'], notices: [] });
    expect((await read(Buffer.from(`Authors : Søren\n${ROAD_ROUTES}`, 'latin1'))).routes).to.have.length(2);
  });

  it("is in a Li & Lim file's own ids, also after that is converted", async () => {
    for (const instance of [liLim, await readInstance(scratch('converted.json', liLim))])
      expect((await read('Route 1 : 2 4 3 1', instance)).routes).to.deep.equal(['0 1 3 2 4 0']);
  });

  it('is in node numbers otherwise, with stations that may repeat', async () => {
    const instance = onALine([parcel(1, 2)], { stations: [3] });
    expect((await read('Route 1 : -1 1 2 -1', instance)).routes).to.deep.equal(['0 -1 1 2 -1 0']);
  });

  it('is refused for a Li & Lim instance that has lost its ids', async () => {
    const rows = [1, 3, 5, 7, 9, 11, 13, 15, 17, 19].flatMap((id) => [
      `${id} 1 1 1 0 99 0 0 ${id + 1}`,
      `${id + 1} 2 2 -1 0 99 0 ${id} 0`,
    ]);
    const instance = await readInstance(
      scratch('pairs.txt', `9 9 1\n0 0 0 0 0 99 0 0 0\n${rows.join('\n')}`),
    );
    const text = 'Route 1 : 1 2 3 4 5 6 7 8 9 10\nRoute 2 : 11 12 13 14 15 16 17 18 19 20';
    expect(check(instance, await readSolution(scratch('pairs.sol', text), instance)).valid).to.equal(true);
    expect((await rejection(read(text, withoutTasks(instance)))).message)
      .to.include('routes.sol:1: the ids do not fit pairs')
      .and.include('convert it again');
  });

  it('is refused where two places claim one id', async () => {
    const instance = createInstance(JSON.parse(JSON.stringify(liLim).replace('"task":4', '"task":2')));
    expect((await rejection(read('Route 1 : 2', instance))).message).to.include(
      'two places of lc_4 are task 2',
    );
  });

  it('warns of a wrong cost, and of routes that get other numbers', async () => {
    expect((await read(`${ROAD_ROUTES}Cost 38`)).notices.join()).to.include(
      'routes.sol:5: the file states a cost of 38, but its routes cover 39',
    );
    expect((await read('Route 1 : 2 4 3 1\nCost 16.61', liLim)).notices).to.deep.equal([]);
    expect((await read('Route 1 :\nRoute 2 : 1 3')).notices.join()).to.include(':2: this is called route 1');
  });

  for (const [find, replacement, complaint] of [
    ['2 4', '2 5', ':4: the id 5 is not among the 4 pickups and drop-offs of tiny-n4-1'],
    ['2 4', '2 3', ':4: the id 3 is repeated: it is first on line 3'],
    ['2 4', '2 0 4', ':4: the id 0 is the depot'],
    ['2 4', '2 4.5', ':4: an id must be a whole number, found "4.5"'],
    ['n4-1', 'n4-2', ':1: these routes are for the instance "tiny-n4-2", and this is "tiny-n4-1"'],
    [/Route[^]*/, '', ':2: the file ends with no routes'],
    ['Route 1 :', 'Rout 1 :', ':3: expected a route such as'],
    ['Route 1 :', 'Route 1', ':3: expected a route such as'],
    ['2 4', '2\n4', ':5: expected a route such as'],
    ['2 4', '2 4\nCost low', ':5: the cost must be a number'],
  ]) {
    it(`is refused with "${complaint}" for ${JSON.stringify(replacement)}`, async () => {
      const error = await rejection(read(ROAD_ROUTES.replace(find, replacement)));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(`routes.sol${complaint}`);
    });
  }

  it('is checked in its own ids, with a count of the vehicles', async () => {
    const named = scratch('named.json', onALine([parcel(1, 2, { id: 'box' }), parcel(3, 4)]));
    const [valid, broken, json] = await Promise.all([
      cli('check', scratch('roads.txt'), scratch('valid.sol', ROAD_ROUTES)),
      cli('check', liLimFile, scratch('broken.sol', 'Route 1 : 3 2 1 4'), '--routes'),
      cli('check', named, scratch('half.sol', 'Route 1 : 1'), '--json'),
    ]);
    expect(valid).to.include({ code: 0, stderr: '' });
    expect(valid.stdout).to.include('Distance 39.000000').and.include('2 vehicles used');
    expect(broken).to.include({ code: 1, stderr: '' });
    expect(broken.stdout)
      .to.include('after the pickup of parcel "1" (task 2, node 1) the load is 12')
      .and.include('drop off parcel 2 (task 1)');
    const { vehicles, violations } = JSON.parse(json.stdout);
    expect(vehicles).to.equal(1);
    expect(violations[0].message).to.equal('parcel "box" (tasks 1 and 3) is picked up but never dropped off');
  });

  it('can start a search', async () => {
    const start = scratch('start.sol', 'Route 1 : 2 4 3 1');
    const { code, stdout } = await cli(
      'solve',
      liLimFile,
      '--start',
      start,
      '--evaluations',
      20,
      '--threads',
      1,
    );
    expect(code).to.equal(0);
    expect(stdout).to.include('Distance 16.605551');
  });

  it("has ids that do not change an instance's hash, so that stored runs are still found", async () => {
    const hashOf = async (entry, folder) => {
      const out = scratch(folder);
      await experiment(
        { instances: [entry], protocols: ['island'], seeds: 1, evaluations: 20 },
        { out, threads: 1 },
      );
      return readFileSync(`${out}/runs.csv`, 'utf8').match(/[0-9a-f]{64}/)[0];
    };
    expect(await hashOf(liLimFile, 'with-ids')).to.equal(
      await hashOf({ instance: withoutTasks(liLim) }, 'without-ids'),
    );
  });
});
