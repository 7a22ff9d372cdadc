import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { analyse, experiment, InputError, tune } from 'sac-ma';
import { criticalDifference } from '../../dist/scenarios/lab/statistics/rank-tests.js';
import { cli, inProject, scratch } from '../support/files.js';
import { useNats } from '../support/nats.js';

const library = (path) => pathToFileURL(inProject(`dist/${path}/index.js`)).href;

// The cost is least at x = 3. Above 8 it is lower still but infeasible, and on a trap the best x is the default.
const problem = scratch(
  'bowl.mjs',
  `import { defineProblem } from '${library('scenarios')}';
  import { defineSearch } from '${library('agents')}';
  const cost = ({ size, trap }, { x, noise }) => x > 8 ? 1 : size * (10 + Math.abs(x - (trap ? 6 : 3)) + noise);
  const search = defineSearch({
    name: 'guess',
    parameters: { x: { default: 6, min: 0, max: 10 }, idle: { default: 1, min: 1, integer: true } },
    populate: (_, agents) => ({ starts: Array(agents).fill(0) }),
    distance: () => 0,
    begin(instance, _, random, __, { x }) {
      const solution = { x, noise: random.next() / 4 };
      const best = { solution, score: -cost(instance, solution) };
      return { heat: 1, temperature: 1, evaluations: 0, progress: 0, current: best, best, bestScore: best.score,
        step() { this.evaluations++; this.progress = 1; return true; }, adopt() {} };
    },
  });
  export default defineProblem({ name: 'bowl', objective: 'cost', better: 'less', read: JSON.parse, searches: [search],
    judge: (instance, solution) => ({ value: cost(instance, solution), violations: solution.x > 8 ? ['too far'] : [] }) });`,
);
const model = scratch(
  'hill.mjs',
  `import { defineModel } from '${library('scenarios')}';
  export default defineModel({
    name: 'hill',
    parameters: { x: { default: 50, min: 0 }, n: { default: 1, min: 0, integer: true } },
    measures: { pid: 'less', height: 'more' },
    run({ parameters: { x, n }, random }) {
      if (n === 13) throw new Error('unlucky');
      return { pid: process.pid, height: -Math.abs(Math.log(x / 2)) + random.fork(String(x)).next() / 20 };
    },
  });`,
);

const sized = (sizes, more = {}) => sizes.map((size) => ({ name: `s${size}`, instance: { size, ...more } }));
const PLAN = {
  problem,
  training: sized([1, 2, 30]),
  test: sized([4, 5, 6, 7, 8, 9]),
  evaluations: 2,
  settings: { agents: 2 },
  budget: 60,
  space: { searchParameters: { x: [1, 3, 6, 9] } },
};
const MODEL_PLAN = {
  model,
  measure: 'height',
  budget: 250,
  space: { parameters: { x: { min: 0.01, max: 100, log: true }, n: { min: 1, max: 9 } } },
};

let folders = 0;
async function tuned(plan, options = {}) {
  const [out, notices] = [options.out ?? scratch(`tuned-${folders++}`), []];
  const result = await tune(plan, { out, threads: 1, onNotice: (text) => notices.push(text), ...options });
  return { ...result, ...result.outcome, out, notices };
}
const runsIn = (out, part) =>
  readdirSync(join(out, part, 'runs')).map((file) => JSON.parse(readFileSync(join(out, part, 'runs', file))));
const texts = ({ out }) =>
  ['winner.json', 'race.csv', 'race-runs.csv'].map((file) => readFileSync(join(out, file), 'utf8'));

describe('tuning', () => {
  it('finds the best feasible value, fixes it before any test run, and shows it better', async () => {
    const out = scratch('bowl');
    const seen = [];
    const onProgress = () => seen.push(['race', 'test'].map((part) => runsIn(out, part).length));
    const { winner, race, verdict, comparison, planEntry, test, raceRuns } = await tuned(PLAN, {
      out,
      onProgress,
    });
    expect(winner).to.eql({ searchParameters: { x: 3 } });
    expect(race.map(({ candidate }) => candidate)).to.eql([
      'search.x=3',
      'search.x=1',
      'defaults',
      'search.x=9',
    ]);
    expect([verdict, comparison.wins, comparison.p]).to.eql(['better', 6, 1 / 32]);
    expect(comparison.estimate).to.be.closeTo(30, 1);
    expect(new Set(raceRuns.map(({ instance }) => instance))).to.have.keys('s1', 's2', 's30');
    expect(new Set(seen.filter(([, tests]) => tests > 0).map(([raced]) => raced))).to.have.keys([20]);

    await analyse(join(out, 'test'));
    const again = await experiment(
      { ...planEntry, instances: PLAN.test, seeds: 1 },
      { out: scratch('entry'), threads: 1 },
    );
    const values = (runs) => runs.map(({ value }) => value);
    expect(values(again.analysis.observations)).to.eql(
      values(test.observations.filter(({ rival }) => rival === 'winner')),
    );
  });

  for (const [verdict, words, change] of [
    ['worse', 'keep the defaults', { test: sized([4, 5, 6, 7, 8, 9], { trap: true }) }],
    [
      'not-shown',
      'not shown to be better',
      { test: [...sized([4, 5, 6]), ...sized([7, 8, 9], { trap: true })] },
    ],
    ['defaults', 'is the defaults', { space: { searchParameters: { idle: [2, 3] } } }],
  ])
    it(`says "${words}"`, async () => {
      const result = await tuned({ ...PLAN, ...change });
      expect(result.verdict).to.equal(verdict);
      expect(readFileSync(join(result.out, 'report.html'), 'utf8')).to.include(words);
      expect(runsIn(result.out, 'race').length + runsIn(result.out, 'test').length)
        .to.equal(result.done)
        .and.be.at.most(60);
    });

  it('holds out a share, and warns of a test that is too small', async () => {
    const { verdict, notices, test, raceRuns } = await tuned({
      ...PLAN,
      training: PLAN.test,
      test: undefined,
    });
    expect(verdict).to.equal('too-small');
    expect(notices.join()).to.include('2 of 6 were held out').and.include('too small');
    const unseen = test.observations.map(({ instance }) => instance);
    expect(raceRuns.filter(({ instance }) => unseen.includes(instance))).to.eql([]);
  });

  it('samples a large space in stages on one runner, and resumes to the same result on more threads', async () => {
    const whole = await tuned(MODEL_PLAN);
    expect(whole.winner.parameters.x).to.be.within(1.4, 2.8);
    expect(whole.verdict).to.equal('better');
    expect(whole.race.filter(({ candidate }) => candidate === 'defaults').map(({ stage }) => stage)).to.eql([
      1, 2, 3,
    ]);
    for (const { values } of whole.race) expect(values.parameters.n).to.be.oneOf([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(new Set(whole.raceRuns.map(({ measures }) => measures.pid)).size).to.equal(1);
    const unseen = whole.test.observations.map(({ seed }) => seed);
    expect(whole.raceRuns.filter(({ seed }) => unseen.includes(seed))).to.eql([]);

    const stop = new AbortController();
    const cut = await tuned(MODEL_PLAN, {
      signal: stop.signal,
      onProgress: ({ done }) => done >= 70 && stop.abort(),
    });
    expect([cut.outcome, cut.done, runsIn(cut.out, 'test')]).to.eql([undefined, 70, []]);
    const resumed = await tuned(MODEL_PLAN, { out: cut.out, threads: 3 });
    expect(resumed.reused).to.equal(70);
    expect(texts(resumed)).to.eql(texts(whole));
  });

  it('keeps a budget even when no candidate can be dropped', async () => {
    for (const budget of [22, 171]) {
      const { out, done } = await tuned({
        ...MODEL_PLAN,
        budget,
        space: { parameters: { n: { min: 20, max: 900 } } },
      });
      expect(runsIn(out, 'race').length + runsIn(out, 'test').length)
        .to.equal(done)
        .and.be.within(budget / 2, budget);
    }
  });

  it('drops a candidate that fails, and says so with its exit code', async () => {
    const plan = scratch('unlucky.json', { ...MODEL_PLAN, budget: 50, space: { parameters: { n: [13] } } });
    const { code, stdout, stderr } = await cli('tune', plan, '--threads', 1);
    expect(code).to.equal(1);
    expect(stdout).to.include('The winner is the defaults');
    expect(stderr).to.match(/6 runs failed, such as n=13 .*unlucky/);
    expect(existsSync(scratch('unlucky-results/failures.csv'))).to.equal(true);
  });

  it("drops by Conover's least significant difference", () => {
    // The rank sums are 5, 8 and 11 and the squared ranks sum to 56, so it is t(6) * sqrt(2 * (4 * 56 - 210) / 6) / 4.
    const blocks = [
      [1, 2, 3],
      [1, 2, 3],
      [2, 1, 3],
      [1, 3, 2],
    ];
    expect(criticalDifference(blocks)).to.be.closeTo((2.446912 * Math.sqrt(28 / 6)) / 4, 1e-5);
  });

  it('refuses a bad plan at its place, before it makes a folder', async () => {
    const x = (domain) => ({ ...PLAN, space: { searchParameters: { x: domain } } });
    for (const [plan, complaint] of [
      [
        { ...PLAN, test: [{ name: 'other', instance: { size: 2 } }] },
        /test\[0\]: this is the training instance "s2"/,
      ],
      [{ ...PLAN, training: sized([1]), test: undefined }, /training: one instance/],
      [{ ...PLAN, budget: 21 }, /budget: must be at least 22/],
      [{ ...PLAN, format: 'sac-ma-plan/1' }, /format: must be "sac-ma-tuning\/1"/],
      [{ ...PLAN, space: {} }, /space: names nothing/],
      [{ ...PLAN, settings: { agents: [2, 3] } }, /settings.agents: must be one value/],
      [
        { ...PLAN, space: { settings: { agents: { min: 0, max: 4 } } } },
        /space.settings.agents: must be at least 1/,
      ],
      [{ ...PLAN, space: { parameters: { interval: [1] } } }, /name the "protocol"/],
      [
        { ...PLAN, protocol: 'gossip', space: { parameters: { intervl: [1] } } },
        /space.parameters.intervl: .*interval/,
      ],
      [x({ min: 1, max: 11 }), /space.searchParameters.x: .*at most 10/],
      [x({ min: 2, max: 1 }), /min must be below max/],
      [x({ min: 0, max: 1, log: true }), /must start above 0/],
      [x([1, 1]), /repeated/],
      [x(3), /must be a list of values, or a range/],
      [
        { ...MODEL_PLAN, space: { parameters: { n: { min: 1, max: 4, integer: false } } } },
        /space.parameters.n: .*whole/,
      ],
      [{ ...MODEL_PLAN, measure: undefined }, /name the "measure"/],
      [{ ...MODEL_PLAN, measure: 'hight' }, /measure: .*height/],
    ]) {
      const error = await tuned(plan, { out: scratch('refused') }).catch((thrown) => thrown);
      expect(error, String(complaint)).to.be.instanceOf(InputError);
      expect(error.message).to.match(complaint);
    }
    expect(existsSync(scratch('refused'))).to.equal(false);
  });

  describe('over NATS', () => {
    const { broker, container } = useNats();

    it('gives the same result, with one lease for the whole race', async () => {
      const { url } = await broker();
      await container(url, '--module', model);
      const plan = { ...MODEL_PLAN, budget: 60 };
      const remote = await tuned(plan, { nats: { url, onNotice: () => undefined } });
      expect(new Set(remote.raceRuns.map(({ measures }) => measures.pid)).size).to.equal(1);
      expect(texts(remote)).to.eql(texts(await tuned(plan)));
    });
  });
});
