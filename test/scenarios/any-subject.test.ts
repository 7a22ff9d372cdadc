import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import {
  analyse,
  confidenceMargin,
  experiment,
  friedman,
  holm,
  InputError,
  loadProblem,
  pairedTest,
} from 'sac-ma';
import { cli, inProject, scratch } from '../support/files.js';
import { useNats } from '../support/nats.js';
import { rows, smallSample, storedRuns, withoutTimes } from '../support/results.js';
import { rejection } from '../support/society.js';

// Every figure follows from the parameter and the seed, so the tables can be worked out by hand.
const MODEL = scratch(
  'counting.ts',
  `import { defineModel } from 'sac-ma';
   import { Agent } from 'sac-ma/platform';
   class Counter extends Agent<number> {
     async run() {
       for (let round = 0; round < 3; round++) { this.report({ level: this.args * round }); await this.sleep(1); }
     }
   }
   export default defineModel({
     name: 'counting',
     parameters: { size: { default: 1 } },
     measures: { cost: 'less', status: 'more' },
     series: { level: 'sum' },
     async run({ parameters: { size }, seed, platform }) {
       if (size === 9 && seed === 2) throw new Error('too large');
       if (size === 8) await new Promise(() => {});
       await platform().spawn({ name: 'counter', type: Counter, args: size }).run();
       return { cost: size * seed, status: size };
     },
   });`,
);
const SWEEP = { model: MODEL, parameters: { size: [1, 3] }, seeds: 6 };
const SHOPS = {
  problem: 'flow-shop',
  instances: [1, 2].map((seed) => ({ generate: { jobs: 15, machines: 8, seed } })),
  algorithms: ['iterated-greedy', { algorithm: 'annealing', parameters: { temperature: 50 } }],
  settings: { agents: 2 },
  evaluations: 600,
  seeds: 3,
  target: 3,
};

describe("a model's experiment", () => {
  const out = scratch('sweep');
  before(() => experiment(SWEEP, { out, ...smallSample }));

  it('compares the rivals by each measure, in its own direction', () => {
    const [cost, status] = ['cost', 'status'].map((name) => rows(out, `${name}-comparisons.csv`)[0]);
    expect(cost).to.include({ first: 'size=1', wins: '6', losses: '0', p: '0.03125', difference: '7' });
    expect(status).to.include({ first: 'size=1', wins: '0', losses: '6', difference: '-2' });
    expect(
      rows(out, 'cost-summary.csv').map((row) => [row.mean_cost, row.best_cost, row.rank]),
    ).to.deep.equal([
      ['3.5', '1', '1'],
      ['10.5', '3', '2'],
    ]);
  });

  it("keeps a measure's column apart from the run's own, and writes the series", () => {
    expect(rows(out, 'runs.csv').at(-1)).to.include({ status: 'finished', measure_status: '3', cost: '18' });
    const points = rows(out, 'series.csv').filter(({ rival, seed }) => rival === 'size=3' && seed === '1');
    expect(points.map(({ round, value }) => `${round}:${value}`)).to.deep.equal(['0:0', '1:3', '2:6']);
    expect(readdirSync(out)).to.include.members(['cost.svg', 'series-level.svg', 'report.html']);
  });

  it('resumes, and is analysed again to the same tables', async () => {
    const before = readFileSync(join(out, 'cost-comparisons.csv'), 'utf8');
    rmSync(join(out, 'runs', readdirSync(join(out, 'runs'))[0]));
    expect(await experiment(SWEEP, { out, ...smallSample })).to.include({ reused: 11, done: 12 });
    rmSync(join(out, 'cost-comparisons.csv'));
    await analyse(out);
    expect(readFileSync(join(out, 'cost-comparisons.csv'), 'utf8')).to.equal(before);
  });

  it('names a run that throws or never ends, and ranks it last by every measure', async () => {
    const plan = scratch('failing-sweep.json', { ...SWEEP, parameters: { size: [1, 9, 8] }, seeds: 2 });
    const { code, stdout } = await cli('experiment', plan, '--out', scratch('failing-sweep'));
    expect(code).to.equal(1);
    expect(stdout).to.include('never settles').and.include('too large').and.include(`${MODEL}:14`);
    expect(rows(scratch('failing-sweep'), 'status-summary.csv')[1]).to.include({ finished: '1', rank: '2' });
  });

  it('refuses an unknown parameter before the first run', async () => {
    const error = await rejection(
      experiment({ ...SWEEP, parameters: { sise: 2 } }, { out: scratch('none') }),
    );
    expect(error).to.be.instanceOf(InputError);
    expect(error.message).to.include('sise').and.include('size');
  });

  it('ships a plan for graph colouring', async () => {
    const { model, ...plan } = JSON.parse(
      readFileSync(inProject('scenarios/examples/colouring-plan.json'), 'utf8'),
    );
    const shipped = { ...plan, model: inProject(`scenarios/examples/${model}`), seeds: 1 };
    const { analysis, failed } = await experiment(shipped, {
      out: scratch('colouring'),
      threads: 1,
      ...smallSample,
    });
    expect([failed, analysis.rivals]).to.deep.equal([0, ['dsa', 'dsa loss=0.2', 'mgm', 'mgm loss=0.2']]);
  });
});

describe('an experiment on a problem where less is better', () => {
  const out = scratch('shops');
  before(() => experiment(SHOPS, { out, threads: 1, ...smallSample }));

  it('measures gaps upward from the least value, and ranks the least mean first', () => {
    const runs = rows(out, 'runs.csv');
    for (const { instance, makespan, gap } of runs) {
      const least = Math.min(...runs.filter((run) => run.instance === instance).map((run) => run.makespan));
      expect(Number(gap)).to.be.closeTo((100 * (makespan - least)) / least, 1e-9);
    }
    expect(rows(out, 'ranks.csv')[0]).to.include({ rival: 'iterated-greedy', mean_rank: '1' });
  });

  it('gives each run the evaluations at which it first reached the target', () => {
    const [runs, stored] = [rows(out, 'runs.csv'), storedRuns(out)];
    const expected = runs.map(({ instance, seed, makespan, gap, factor_algorithm }) => {
      const { curve } = stored.find(
        ({ instance: { name }, options }) =>
          name === instance && options.seed === Number(seed) && options.algorithm === factor_algorithm,
      );
      const goal = (1.03 * makespan) / (1 + gap / 100);
      return String(curve.find(([, value]) => value <= goal)?.[0] ?? '');
    });
    expect(new Set(expected.map(Boolean)).size).to.equal(2);
    expect(rows(out, 'time-to-target.csv').map((row) => row.evaluations)).to.deep.equal(expected);
  });
});

describe('an experiment on awkward values', () => {
  // A search walks through the answers that the instance lists for it, one a level. A negative one breaks a rule.
  const problem = scratch(
    'listed.mjs',
    `import { defineProblem, defineSearch } from 'sac-ma/agents';
     const begin = (name) => (instance) => ({
       evaluations: 0, temperature: 1, heat: 1, adopt() {}, avoid() {},
       get best() {
         const solution = instance[name][Math.max(0, this.evaluations - 1)];
         return { solution, score: -Math.abs(solution) };
       },
       get current() { return this.best; },
       get bestScore() { return this.best.score; },
       get progress() { return this.evaluations / instance[name].length; },
       step() { return ++this.evaluations > 0; },
     });
     export default defineProblem({
       name: 'listed', objective: 'cost', better: 'less', read: JSON.parse, known: () => null,
       searches: ['a', 'b'].map((name) => defineSearch({ name, begin: begin(name), distance: () => 0 })),
       judge: (_, cost) => ({ value: Math.abs(cost), violations: cost < 0 ? ['broken'] : [] }),
     });`,
  );
  const out = scratch('awkward');
  let analysis;
  before(async () => {
    const instances = [
      { name: 'zero', instance: { a: [5, 0], b: [50] } },
      { name: 'tiny', instance: { a: [4e-12], b: [9e-12] } },
      { name: 'penalised', instance: { a: [-103, -102, 100], b: [200] } },
    ];
    const plan = { problem, instances, algorithms: ['a', 'b'], settings: { agents: 1 }, seeds: 6, target: 5 };
    ({ analysis } = await experiment(plan, { out, threads: 1 }));
  });

  it('counts an instance whose best is 0, and one whose values are tiny', () => {
    expect(analysis.comparisons[0]).to.include({ instance: null, pairs: 3, wins: 3 });
    const tiny = analysis.comparisons.find(({ instance }) => instance === 'tiny');
    expect([tiny.wins, tiny.estimate.toPrecision(3)]).to.deep.equal([6, '5.00e-12']);
    expect(analysis.ranking.meanRanks).to.deep.equal([1, 2]);
    expect(analysis.notes.join()).to.include('0 on 1 of 3 instances');
  });

  it('lets 0 reach the target, and no answer that the judge rejects', () => {
    const first = rows(out, 'time-to-target.csv').filter(({ rival, seed }) => rival === 'a' && seed === '1');
    expect(first.map(({ evaluations }) => evaluations)).to.deep.equal(['2', '1', '3']);
  });

  it('is analysed again though its problem knows no best value', async () => {
    rmSync(join(out, 'ranks.csv'));
    const notices = [];
    await analyse(out, { onNotice: (text) => notices.push(text) });
    expect(notices.join()).to.include('0 on 1 of 3 instances');
    expect(rows(out, 'ranks.csv')).to.have.length(2);
  });
});

describe('any subject over NATS', () => {
  const nats = useNats();

  it('gives the runs of a model, of a plan and of one solve as at home', async () => {
    const { url } = await nats.broker();
    await nats.container(url, '--module', MODEL);
    for (const [name, plan] of Object.entries({ model: SWEEP, shops: SHOPS })) {
      const [home, away] = [scratch(`${name}-home`), scratch(`${name}-away`)];
      const short = { ...plan, seeds: 1 };
      await Promise.all([
        experiment(short, { out: home, threads: 1, ...smallSample }),
        experiment(short, { out: away, nats: { url }, ...smallSample }),
      ]);
      expect(storedRuns(away).map(withoutTimes)).to.deep.equal(storedRuns(home).map(withoutTimes));
    }
    const shop = await loadProblem('flow-shop');
    const [instance, options] = [shop.generate({ jobs: 10 }), { agents: 3, evaluations: 900 }];
    const spread = await shop.solve(instance, { ...options, nats: { url }, containers: 1 });
    expect(spread.solution).to.deep.equal((await shop.solve(instance, { ...options, threads: 1 })).solution);
  });
});

describe('the exported statistics', () => {
  it('give the textbook values', () => {
    expect(pairedTest([1, 2, 3, 4, 5, 6])).to.include({ p: 2 / 64, estimate: 3.5, low: 1, high: 6 });
    expect(friedman(Array(4).fill([1, 2, 3]))).to.deep.include({ statistic: 8, meanRanks: [1, 2, 3] });
    expect(holm([0.125, 0.03125])).to.deep.equal([0.125, 0.0625]);
    expect(confidenceMargin([1, 3])).to.be.closeTo(12.706, 1e-3);
  });

  it('refuse what is no sample', () => {
    for (const call of [
      () => pairedTest([1, NaN]),
      () => pairedTest([1, 2], [3, 4]),
      () => friedman([]),
      () =>
        friedman([
          [1, 2],
          [1, 2, 3],
        ]),
      () => holm([1.5]),
      () => confidenceMargin(['1', '2']),
    ])
      expect(call).to.throw(InputError);
  });
});
