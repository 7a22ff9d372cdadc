import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { analyse, experiment, generate, InputError, solve } from 'sac-ma';
import { cli, CLI, scratch, start, startCli } from '../support/files.js';
import { rows, smallSample } from '../support/results.js';
import { rejection } from '../support/society.js';

const NAME = '=1+1, "<b>" | 50% \\input{x}';
const PLAN = {
  instances: [
    { generate: { requests: 12, tank: 10 }, name: NAME, known: 200 },
    { generate: { requests: 14, seed: 2 } },
  ],
  protocols: ['independent', { protocol: 'island', parameters: { topology: ['ring', 'star'] } }],
  settings: { agents: 3 },
  evaluations: 1500,
  seeds: 3,
};

const read = (out, file) => readFileSync(join(out, file), 'utf8');
const storedRuns = (out) =>
  existsSync(join(out, 'runs'))
    ? readdirSync(join(out, 'runs')).filter((name) => name.endsWith('.json'))
    : [];
const withoutTimes = (out) =>
  rows(out, 'runs.csv').map((row) => ({ ...row, cpu_seconds: '', wall_seconds: '' }));

describe('an experiment', () => {
  const out = scratch('study');
  let result;
  before(async () => (result = await experiment(PLAN, { out, ...smallSample })));

  it('runs every combination at equal evaluations, each as solve would', async () => {
    const runs = rows(out, 'runs.csv');
    expect(result).to.include({ total: 18, done: 18, reused: 0, failed: 0, foreign: 0 });
    expect(result.analysis.rivals).to.deep.equal([
      'independent',
      'island topology=ring',
      'island topology=star',
    ]);
    expect([...new Set(runs.map(({ evaluations }) => evaluations))]).to.deep.equal(['1500']);
    const options = {
      protocol: 'island',
      parameters: { topology: 'star' },
      agents: 3,
      evaluations: 1500,
      seed: 3,
      threads: 1,
    };
    const { solution } = await solve(generate({ requests: 14, seed: 2 }), options);
    expect(runs.at(-1)).to.include({
      profit: String(solution.profit),
      messages: String(solution.run.messages.total),
      factor_topology: 'star',
    });
    expect(Number(runs[0].cpu_seconds)).to.be.above(0);
  });

  it('measures gaps from the known profit, or else from its own best, and pairs by seed', () => {
    const { summaries, observations, comparisons } = result.analysis;
    expect(summaries[0].meanGap).to.be.closeTo(100 - summaries[0].meanProfit / 2, 1e-9);
    expect(Math.min(...observations.slice(9).map(({ gap }) => gap))).to.equal(0);
    const wins = [0, 1, 2].filter(
      (seed) => observations[seed].profit > observations[3 + seed].profit + 1e-6,
    ).length;
    expect(comparisons.find(({ instance }) => instance === NAME)).to.include({
      first: 'independent',
      second: 'island topology=ring',
      pairs: 3,
      wins,
    });
    expect(comparisons[0]).to.include({ instance: null, pairs: 2 });
  });

  it('keeps names as text in every output', () => {
    expect(rows(out, 'summary.csv')[0].instance).to.equal(`'${NAME}`);
    expect(read(out, 'summary.tex')).to.include(
      '=1+1, "\\textless{}b\\textgreater{}" \\textbar{} 50\\% \\textbackslash{}input\\{x\\} &',
    );
    expect(read(out, 'tables.md')).to.include('| =1+1, "\\<b\\>" \\| 50% \\\\input{x} |');
    expect(read(out, 'report.html')).to.include('&#60;b&#62;').and.not.include('"<b>"');
    expect(read(out, 'gaps.svg'))
      .to.match(/^<svg /)
      .and.include('island topology=star');
  });

  it('resumes after SIGKILL and a torn file with nothing lost or run twice', async () => {
    const [plan, killed] = [
      scratch('killed.json', { ...PLAN, evaluations: 30_000 }),
      scratch('killed-results'),
    ];
    const { child, ended } = startCli('experiment', plan);
    while (storedRuns(killed).length < 3 && child.exitCode === null) await delay(5);
    child.kill('SIGKILL');
    await ended;
    const [torn, ...whole] = storedRuns(killed);
    writeFileSync(join(killed, 'runs', torn), '{"format":"sac-');
    writeFileSync(join(killed, 'runs', `${whole[0]}.12345`), '{"format":"sac-');
    const identities = () => whole.map((name) => statSync(join(killed, 'runs', name)).ino);
    const before = identities();

    expect(await experiment(plan, { out: killed, ...smallSample })).to.include({
      reused: whole.length,
      done: 18,
      foreign: 0,
    });
    expect(identities()).to.deep.equal(before);
    await experiment(plan, { out: scratch('calm'), threads: 1, ...smallSample });
    expect(withoutTimes(killed)).to.deep.equal(withoutTimes(scratch('calm')));
  });

  it('keeps the finished runs when aborted, and draws no conclusions', async () => {
    const stop = new AbortController();
    const onProgress = ({ done, secondsLeft }) => done === 2 && secondsLeft > 0 && stop.abort();
    const aborted = await experiment(PLAN, {
      out: scratch('aborted'),
      threads: 1,
      signal: stop.signal,
      onProgress,
      ...smallSample,
    });
    expect([aborted.done, aborted.analysis, storedRuns(scratch('aborted')).length]).to.deep.equal([
      2,
      undefined,
      2,
    ]);
  });

  it('reuses only what a changed plan still holds, and says what it leaves out', async () => {
    const changed = scratch('changed.json', { ...PLAN, protocols: ['independent'], seeds: [3, 4] });
    const { code, stderr } = await cli('experiment', changed, '--out', out, '--threads', 1);
    expect(code).to.equal(0);
    expect(stderr).not.to.include('Holm');
    expect(stderr).to.include('2 of 4 runs were in').and.include('left out: 16 runs');
    expect([rows(out, 'runs.csv').length, existsSync(join(out, 'ranks.csv'))]).to.deep.equal([4, false]);
  });

  it('records a throwing protocol and a dying process, goes on, and notices a changed protocol file', async () => {
    const write = (name, body) =>
      scratch(
        `${name}.js`,
        `import { defineProtocol } from 'sac-ma/protocols';\nexport default defineProtocol({ name: '${name}', join() { ${body} } });`,
      );
    const protocols = [
      write('thrower', 'throw new Error("boom")'),
      write('quitter', 'process.exit(5)'),
      'gossip',
    ];
    const plan = scratch('flawed.json', { ...PLAN, instances: PLAN.instances.slice(1), protocols, seeds: 1 });
    const first = await cli('experiment', plan, '--threads', 1);
    expect(first.code).to.equal(1);
    expect(first.stderr).to.include('2 runs failed').and.include('3 rivals need at least 7 seeds');
    expect(
      rows(scratch('flawed-results'), 'runs.csv').map(({ status, reason }) => `${status} ${reason}`),
    ).to.deep.equal([
      'failed every agent failed; sima-1: boom',
      'failed its process ended with code 5',
      'feasible ',
    ]);
    expect(rows(scratch('flawed-results'), 'failures.csv')[0].place).to.equal(`${protocols[0]}:2`);
    write('thrower', '');
    expect(await experiment(plan, { out: scratch('flawed-results'), ...smallSample })).to.include({
      reused: 2,
      failed: 1,
      foreign: 1,
    });
    expect(
      await experiment(plan, { out: scratch('flawed-results'), retryFailed: true, ...smallSample }),
    ).to.include({
      reused: 2,
      failed: 1,
    });
  });

  it('reports agents that failed unplanned everywhere, and planned crashes nowhere', async () => {
    const flaky = scratch(
      'flaky.js',
      "import { defineProtocol } from 'sac-ma/protocols';\nexport default defineProtocol({ name: 'flaky', join(me) {\n  if (me.agent.name === 'sima-2') throw new Error('no <such> peer');\n  Math.random(); } });",
    );
    const faults = [{ crashes: [{ agent: 'sima-2', round: 9 }] }];
    const planOf = (protocols) =>
      scratch('crashing.json', { ...PLAN, instances: PLAN.instances.slice(1), protocols, faults, seeds: 2 });
    const out = scratch('crashing-results');
    const { code, stdout, stderr } = await cli('experiment', planOf([flaky, 'gossip']), '--threads', 1);
    expect(code).to.equal(1);
    expect(stderr).to.include(
      '2 runs had an agent fail unplanned, such as flaky on r14-v3-s2 with seed 1: sima-2: no <such> peer',
    );
    expect(stdout).to.match(/flaky +2 +r14-v3-s2 +1 +sima-2 +\S+flaky.js:3 +no <such> peer/);
    expect(rows(out, 'runs.csv').map((row) => row.failed_agents + row.unplanned_failures)).to.deep.equal([
      '11',
      '11',
      '10',
      '10',
    ]);
    expect(rows(out, 'summary.csv').map((row) => row.with_failures)).to.deep.equal(['2', '0']);
    expect(read(out, 'report.html')).to.match(/class="alert">2 runs had .*no &#60;such&#62; peer/);
    expect(read(out, 'tables.md')).to.include('no \\<such\\> peer');

    const texts = [stdout, ...['runs.csv', 'tables.md', 'report.html'].map((file) => read(out, file))];
    for (const text of texts) expect(text).to.include('flaky.js:3').and.include('Math.random');
    expect(stderr).to.include('flaky.js:3');
    expect((await analyse(out)).analysis.observations[0].failures).to.deep.equal([
      { agent: 'sima-2', reason: 'no <such> peer', place: `${flaky}:3` },
    ]);

    const calm = await cli('experiment', planOf(['gossip']));
    expect([calm.code, existsSync(join(out, 'failures.csv'))]).to.deep.equal([0, false]);
  });

  it('stores no cut file on a full disk, says so, and resumes once there is room', async function () {
    if (process.platform === 'win32') this.skip();
    const plan = scratch('full.json', {
      instances: [{ generate: {} }],
      settings: { agents: 2 },
      evaluations: 300,
      seeds: 1,
    });
    const out = scratch('full-results');
    // The limit is in blocks of 512 bytes. The first leaves room for the index, and the second for the run too.
    for (const [blocks, file, stored] of [
      [1, /runs.[0-9a-f]+\.json/, 0],
      [100, /report\.html/, 1],
    ]) {
      const limited = [
        '-c',
        `ulimit -f ${blocks} && exec "$@"`,
        'sh',
        process.execPath,
        CLI,
        'experiment',
        plan,
      ];
      const { code, stderr } = await start('sh', limited).ended;
      expect(code).to.equal(1);
      expect(stderr).to.match(new RegExp(`^error: .*${file.source}: cannot be written: .+\\n$`));
      expect([readdirSync(out).sort(), readdirSync(join(out, 'runs')).length]).to.deep.equal([
        ['run-index.json', 'runs'],
        stored,
      ]);
    }
    expect(await experiment(plan, { out })).to.include({ reused: 1, done: 1 });
  });

  it('warns before the first run if no corrected p can be significant', async () => {
    const noticesOf = async (seeds) => {
      const heard = [];
      await experiment(
        { instances: PLAN.instances, settings: { agents: [1, 2, 3, 4, 5, 6, 7, 8] }, seeds },
        { out: scratch('unreachable'), signal: AbortSignal.abort(), onNotice: (text) => heard.push(text) },
      );
      return heard;
    };
    expect(await noticesOf(10)).to.deep.equal([
      'no Holm-corrected p can fall below 0.05, whatever the runs find: 8 rivals need at least 11 seeds or 11 instances, and the plan has 10 and 2; that suffices for at most 7 rivals',
    ]);
    expect(await noticesOf(11)).to.deep.equal([]);
  });

  for (const [change, complaint] of [
    [{ seed: 3 }, 'did you mean "seeds"'],
    [{ settings: { agents: [4, 0] } }, 'settings.agents: must be at least 1'],
    [{ faults: [{}, { loss: 20 }] }, 'faults[1].loss: must be at most 1'],
    [
      { protocols: [{ protocol: 'island', parameters: { topologie: 'ring' } }] },
      'protocols[0]: protocol island: unknown parameter',
    ],
    [{ instances: [{ generate: { requests: -1 } }] }, 'instances[0].generate.requests: must be at least 0'],
    [
      { instances: [{ generate: {} }, { generate: {}, name: 'twin' }] },
      'instances[1]: this is the same instance',
    ],
    [
      { algorithms: ['lns-ma'], settings: { cooling: 0.5 } },
      "settings.cooling: belongs to the paper's search",
    ],
    [{ protocols: ['gossip', 'gossip'] }, 'two combinations are the same'],
    [{ seeds: [1, 1] }, 'a seed is repeated'],
  ]) {
    it(`refuses before any run with "${complaint}"`, async () => {
      const error = await rejection(
        experiment(scratch('bad-plan.json', { ...PLAN, ...change }), { out: scratch('never') }),
      );
      expect(error).to.be.instanceOf(InputError);
      expect(error.message)
        .to.match(/bad-plan\.json:\d+:\d+/)
        .and.include(complaint);
      expect(existsSync(scratch('never'))).to.equal(false);
    });
  }
});
