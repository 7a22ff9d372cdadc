import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { analyse, experiment, InputError } from 'sac-ma';
import { cli, fixture, scratch } from '../support/files.js';
import { rejection } from '../support/society.js';

// Written by version 0.1.0. Its report lacks the scripts, and some of its tables and figures are left out.
const RELEASED = fixture('released/results');
const RIVALS = ['wobbly', 'thrower', 'paper sharedStop=true', 'paper sharedStop=false'];
const PLAN = {
  instances: [{ generate: { requests: 5 }, known: 99 }],
  protocols: ['gossip', 'independent'],
  settings: { agents: 2 },
  evaluations: 300,
  seeds: 2,
};

const read = (...path) => readFileSync(join(...path), 'utf8');
const rows = (...path) => parse(read(...path), { columns: true });
const runFiles = (folder) => readdirSync(join(folder, 'runs')).map((name) => join(folder, 'runs', name));
const quiet = { onNotice: () => undefined };

function copyOfReleased(name) {
  cpSync(RELEASED, scratch(name), { recursive: true });
  return scratch(name);
}

async function heard(folder) {
  const notices = [];
  return {
    ...(await analyse(folder, { onNotice: (text) => notices.push(text) })),
    notices: notices.join('\n'),
  };
}

/** Every cell that the released version wrote is still there. */
function expectWhole(folder) {
  for (const file of ['runs.csv', 'summary.csv']) {
    const [before, now] = [rows(RELEASED, file), rows(folder, file)];
    expect(now).to.have.length(before.length);
    before.forEach((row, index) => expect(now[index]).to.include(row));
  }
}

describe('analyse', () => {
  it('rebuilds a released folder whole, shows the failures that it hid, and keeps its old tables', async () => {
    const folder = copyOfReleased('released');
    const stored = runFiles(folder).map((path) => read(path));
    const { code, stdout, stderr } = await cli('analyse', folder);
    expect(code).to.equal(1);
    expect(stderr).to.include('4 runs failed').and.include('4 runs had an agent fail unplanned');
    expect(stdout).to.match(/thrower +4\.00 +4 +0 +4/);
    expectWhole(folder);
    expect(read(folder, 'report.html'))
      .to.include('<title>Sweep &#38; co</title>')
      .and.include('no such peer');
    expect(runFiles(folder).map((path) => read(path))).to.deep.equal(stored);
    const [kept] = readdirSync(join(folder, 'replaced'));
    expect(read(folder, 'replaced', kept, 'comparisons.csv')).to.equal(read(RELEASED, 'comparisons.csv'));

    const { analysis, notices } = await heard(folder);
    expect([analysis.name, analysis.rivals, notices]).to.deep.equal(['Sweep & co', RIVALS, '']);
    expect(analysis.observations.at(-1).factors).to.include({ sharedStop: 'false', agents: 3 });
    expectWhole(folder);
  });

  it('writes for a new folder exactly what the experiment wrote', async () => {
    const out = scratch('new');
    const { analysis, files } = await experiment(PLAN, { out, threads: 1, ...quiet });
    // A figure's ids count the figures that the process has drawn.
    const contents = () => files.map((path) => read(path).replace(/zr\d+-[\w-]+/g, ''));
    const before = contents();
    for (const path of files) rmSync(path);
    const rebuilt = await heard(out);
    expect([rebuilt.analysis, rebuilt.files, rebuilt.notices]).to.deep.equal([analysis, files, '']);
    expect(contents()).to.deep.equal(before);
  });

  it('keeps a released plan when another is run into its folder, and analyses each apart', async () => {
    const out = copyOfReleased('shared');
    expect(await experiment(PLAN, { out, threads: 1, ...quiet })).to.include({ done: 4, foreign: 16 });
    const { plans, notices } = await heard(out);
    expect(plans.map(({ analysis }) => analysis.rivals)).to.deep.equal([PLAN.protocols, RIVALS]);
    expect(notices).to.include(`the results of those 16 are in ${plans[1].folder}`);
    expectWhole(plans[1].folder);
  });

  it('names rivals by their options where no plan is on record, and never mixes versions', async () => {
    const folder = scratch('bare');
    cpSync(join(RELEASED, 'runs'), join(folder, 'runs'), { recursive: true });
    const run = JSON.parse(read(runFiles(folder)[0]));
    for (const key of ['aa', 'bb'])
      writeFileSync(join(folder, 'runs', `${key}.json`), JSON.stringify({ ...run, key, version: '0.0.9' }));
    const { plans, notices } = await heard(folder);
    expect(
      plans.map(({ version, analysis }) => [version, analysis.rivals.length, analysis.observations.length]),
    ).to.deep.equal([
      ['0.1.0', 4, 16],
      ['0.0.9', 2, 2],
    ]);
    expect(plans[0].analysis.rivals).to.include('wobbly').and.include('thrower');
    expect(notices).to.include('No plan is on record').and.include('the same options, instance and seed');
  });

  it('names a torn run, counts it as neither won nor lost, and takes it back once it is whole', async () => {
    const folder = copyOfReleased('torn');
    await analyse(folder, quiet);
    const path = runFiles(folder).find((each) => /"=five".*"sharedStop":true.*"seed":7/.test(read(each)));
    const whole = read(path);
    writeFileSync(path, whole.slice(0, 200));
    const { analysis, plans, unreadable } = await heard(folder);
    expect([plans[0].missing, unreadable]).to.deep.equal([1, [`${path}: it is cut short or damaged`]]);
    const torn = analysis.comparisons.find(
      ({ instance, first }) => instance === '=five' && first === RIVALS[2],
    );
    expect(torn).to.include({ pairs: 1, wins: 0, losses: 0 });
    expect(read(folder, 'report.html')).to.include('1 of 16 runs are not stored');

    writeFileSync(path, `\uFEFF${whole}\r\n`, 'utf16le');
    await analyse(folder, quiet);
    expectWhole(folder);
  });

  it('reads tables that a spreadsheet has saved again', async () => {
    const folder = copyOfReleased('resaved');
    const shown = (cell) =>
      /^\d+\.\d+$/.test(cell)
        ? Number(cell).toFixed(9).replace('.', ',')
        : cell.replace(/^(true|false)$/, (word) => word.toUpperCase());
    for (const file of ['runs.csv', 'summary.csv']) {
      const cells = parse(read(folder, file)).map((row) => row.map(shown));
      writeFileSync(
        join(folder, file),
        stringify(cells, { delimiter: ';', record_delimiter: 'windows', bom: true }),
      );
    }
    await analyse(folder, quiet);
    expectWhole(folder);
  });

  it('finds the known profits without the summary', async () => {
    const folder = copyOfReleased('no-summary');
    rmSync(join(folder, 'summary.csv'));
    expect((await heard(folder)).analysis.summaries[0].reference).to.be.closeTo(90, 1e-9);
  });

  it('puts a rival that is mostly infeasible last in the ranks, the summary and the figures', async () => {
    const folder = scratch('fragile');
    mkdirSync(join(folder, 'runs'), { recursive: true });
    const model = runFiles(RELEASED)
      .map((path) => JSON.parse(read(path)))
      .find(({ options }) => options.protocol === 'paper');
    for (let index = 0; index < 40; index++) {
      const [instance, isFragile, key] = [index % 20, index < 20, index.toString(16)];
      const profit = isFragile ? 100 : 90;
      const run = {
        ...model,
        key,
        instance: { name: `i${instance}`, hash: String(instance) },
        options: { protocol: 'paper', agents: isFragile ? 1 : 2, seed: 1 },
        solution: { ...model.solution, profit, feasible: !isFragile || instance >= 14 },
        curve: [[1, profit]],
      };
      writeFileSync(join(folder, 'runs', `${key}.json`), JSON.stringify(run));
    }
    const { analysis } = await heard(folder);
    expect(rows(folder, 'ranks.csv').map((row) => [row.rival, row.mean_rank, row.feasible])).to.deep.equal([
      ['agents=2', '1.3', '20'],
      ['agents=1', '1.7', '6'],
    ]);
    expect(analysis.comparisons[0]).to.include({ instance: null, pairs: 20, wins: 6, losses: 14 });
    expect(analysis.summaries.slice(0, 2).map(({ rank }) => rank)).to.deep.equal([2, 1]);
    const [boxes, , points] = JSON.parse(
      /\)\((\[\{"animation.*)\);<\/script>/.exec(read(folder, 'report.html'))[1],
    );
    expect(boxes.yAxis.data[0]).to.equal('agents=1 (14 of 20 not feasible)');
    expect(boxes.series[0].data.map(({ value }) => value[2])).to.deep.equal([12.5, 0]);
    expect(points.series.map(({ data }) => data[0][1])).to.deep.equal([70, 3]);
  });

  it('says what is wrong with a folder that holds no runs, and writes nothing there', async () => {
    mkdirSync(scratch('hollow/runs'), { recursive: true });
    mkdirSync(scratch('junk/runs'), { recursive: true });
    scratch('junk/runs/ab.json', { format: 'sac-ma-run/2' });
    for (const [folder, complaint] of [
      [scratch('nowhere'), 'no such file or folder'],
      [scratch('a-plan.json', PLAN), 'it is a file'],
      [scratch('hollow'), 'it holds no runs'],
      [scratch('junk/runs'), `did you mean ${scratch('junk')}?`],
      [scratch('junk'), 'ab.json: it is not this run in the format sac-ma-run/1'],
    ]) {
      const error = await rejection(analyse(folder));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(folder).and.include(complaint);
      expect(existsSync(join(folder, 'report.html'))).to.equal(false);
    }
  });
});
