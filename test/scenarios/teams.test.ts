import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { analyse, check, experiment, generate, InputError, loadProblem, solve, tune } from 'sac-ma';
import { defineSearch } from 'sac-ma/agents';
import { builtInProtocols, defineProtocol } from 'sac-ma/protocols';
import { cli, scratch } from '../support/files.js';
import { anyInstance } from '../support/instances.js';
import { useNats } from '../support/nats.js';
import { storedRuns, withoutTimes } from '../support/results.js';
import { rejection } from '../support/society.js';

const town = generate({ requests: 12, vehicles: 2, tank: 10 });
const flowShop = await loadProblem('flow-shop');
const greenSarp = await loadProblem('green-sarp');
const shop = flowShop.generate({ jobs: 20, machines: 8 });
const QUICK = { evaluations: 1200, threads: 1 };

const runOf = async (options) => (await solve(town, { ...QUICK, ...options })).solution.run;
const shopRun = async (options) => (await flowShop.solve(shop, { ...QUICK, ...options })).solution.run;
const sum = (counts) => Object.values(counts).reduce((a, b) => a + b, 0);

/** A flow-shop search that never moves. `begin` is the body of its begin function. */
const searchFile = (file, name, begin) =>
  scratch(
    file,
    `import { Annealing, defineSearch, neighbourhoodOf } from 'sac-ma/agents';
    const makespan = ({ times }, { order }) => {
      const ends = times.map(() => 0);
      for (const job of order) times.forEach((row, m) => (ends[m] = Math.max(ends[m], ends[m - 1] ?? 0) + row[job - 1]));
      return ends.at(-1);
    };
    export default defineSearch({
      name: '${name}',
      parameters: { removals: { default: 1 } },
      distance: () => 0,
      begin(shop, _, random, budget) {
        const start = { order: shop.times[0].map((_, job) => job + 1) };
        const still = neighbourhoodOf(start, { score: (each) => -makespan(shop, each), neighbour: (each) => each });
        const search = new Annealing(still, { initialTemperature: 9, finalTemperature: 1, cooling: 0.978, iterations: 5 }, random, budget);
        ${begin};
        return search;
      },
    });`,
  );
const IDLE = searchFile('idle.js', 'idle', '');
const UNCHARGEABLE = searchFile('unchargeable.js', 'unchargeable', 'search.chargeEvaluations = undefined');

describe('a team', () => {
  it('of one role finds what its algorithm finds alone', async () => {
    for (const [algorithm, more] of [
      ['lns-ma', QUICK],
      ['sac-ma', { iterations: 4, nonImproving: 20, threads: 1 }],
    ]) {
      const alone = (await solve(town, { ...more, algorithm, agents: 3 })).solution;
      const team = (await solve(town, { ...more, team: `${algorithm}:3` })).solution;
      expect([team.routes, team.run.evaluations, team.run.messages]).to.deep.equal([
        alone.routes,
        alone.run.evaluations,
        alone.run.messages,
      ]);
      expect(alone.run).to.not.have.any.keys('roles', 'foundBy', 'evaluationsByRole');
    }
  });

  it('shares the evaluations evenly, and records who played what', async () => {
    const { solution, agents } = await solve(town, {
      ...QUICK,
      team: 'sac[cooling=0.8]:3, lns-ma:2',
      evaluations: 1002,
    });
    expect(check(town, solution).valid).to.equal(true);
    expect(agents.map(({ evaluations }) => evaluations)).to.deep.equal([201, 201, 200, 200, 200]);
    expect(solution.run).to.deep.include({
      protocol: 'adopt-best',
      roles: { 'sac[cooling=0.8]': ['sima-1', 'sima-2', 'sima-3'], 'lns-ma': ['sima-4', 'sima-5'] },
      evaluationsByRole: { 'sac[cooling=0.8]': 602, 'lns-ma': 400 },
    });
  });

  it('credits the role that found the best, not one that adopted it', async () => {
    const { solution, agents } = await flowShop.solve(shop, {
      ...QUICK,
      team: `${IDLE}:1,iterated-greedy:1`,
    });
    expect(agents[0].score).to.equal(agents[1].score);
    expect(solution.run).to.deep.include({
      algorithm: 'iterated-greedy',
      foundBy: { agent: 'sima-2', role: 'iterated-greedy' },
    });
  });

  it("gives each agent its own algorithm's usual share and Non-improving", async () => {
    const tiny = generate({ requests: 2 });
    const { agents } = await solve(tiny, {
      threads: 1,
      iterations: 10,
      team: 'lns-ma:1,sac[non-improving=none]:6,sac[nonImproving=3]:1',
    });
    const alone = await solve(tiny, { threads: 1, algorithm: 'lns-ma', agents: 8 });
    expect([agents[0].evaluations, agents[1].evaluations]).to.deep.equal([alone.agents[0].evaluations, 900]);
    expect([agents[0].stopped, agents[1].stopped, agents[7].stopped]).to.deep.equal([
      'finished',
      'finished',
      'non-improving',
    ]);
  });

  it('hands a shared option to the roles that take it, unless a role has its own', async () => {
    const { settings } = await runOf({ team: 'lns-ma:1,sac:1,sac[cooling=0.7,odds.swap=0]:1', cooling: 0.5 });
    expect(settings.team.map((role) => [role.settings.cooling, role.settings.odds?.swap])).to.deep.equal([
      [undefined, undefined],
      [0.5, 1],
      [0.7, 0],
    ]);
    const { team } = (
      await shopRun({
        team: 'iterated-greedy:1,iterated-greedy[removals=6]:1,annealing:1',
        searchParameters: { removals: 4 },
      })
    ).settings;
    expect(team.map((role) => role.settings.removals)).to.deep.equal([4, 6, undefined]);
  });

  it("gives each role's settings to its own agents", async () => {
    const begun = [];
    const [, annealing] = flowShop.definition.searches;
    const spy = defineSearch({
      ...annealing,
      name: 'spy',
      begin: (...given) => (begun.push(given[4].cooling), annealing.begin(...given)),
    });
    await shopRun({
      team: [
        { algorithm: spy, agents: 2, settings: { cooling: 0.9 } },
        { algorithm: spy, agents: 1, settings: { cooling: 0.8 } },
      ],
    });
    expect(begun).to.have.members([0.9, 0.9, 0.8]);
  });

  it('gives a start to lns-ma alone', async () => {
    const { solution: start } = await solve(town, { ...QUICK, algorithm: 'lns-ma' });
    const { agents } = await solve(town, {
      team: 'sac:1,lns-ma:1',
      start,
      evaluations: 2,
      threads: 1,
      protocol: 'independent',
    });
    expect(agents[1].score).to.be.at.least(start.profit - 1e-6);
    expect(agents[0].score).to.be.below(start.profit);
  });

  it('repeats from its record, on any threads', async () => {
    for (const [problem, instance, team] of [
      [greenSarp, town, 'lns-ma:2,sac-ma[cooling=0.8]:2,sa-cm:1'],
      [flowShop, shop, 'iterated-greedy[removals=4,partialSearch=false]:2,annealing:2'],
    ]) {
      const { solution } = await problem.solve(instance, { ...QUICK, team, protocol: 'portfolio', seed: 5 });
      const { settings, protocol, parameters, seed } = JSON.parse(JSON.stringify(solution.run));
      const again = await problem.solve(instance, { ...settings, protocol, parameters, seed, threads: 2 });
      expect(JSON.stringify(again.solution)).to.equal(JSON.stringify(solution));
    }
  });

  it('runs under every protocol that its searches can serve', async () => {
    for (const { name: protocol, requires = [] } of builtInProtocols) {
      const runs = [await shopRun({ team: 'iterated-greedy[temperature=0]:2,annealing:2', protocol })];
      if (requires.length === 0) runs.push(await runOf({ team: 'lns-ma:2,sac-ma:1,sa-cm:1', protocol }));
      for (const run of runs) expect(run, protocol).to.deep.include({ failures: [], evaluations: 1200 });
    }
  });

  it('keeps the protocol that all its algorithms have', async () => {
    expect((await runOf({ team: 'sac-ma:1,sac-ma[cooling=0.5]:1' })).protocol).to.equal('paper');
  });

  it('runs searches that cannot exchange solutions only apart', async () => {
    const nothing = { solution: { routes: [] }, score: 0 };
    const stayHome = defineSearch({
      name: 'stay-home',
      distance: () => 0,
      begin: () => ({ best: nothing, current: nothing, bestScore: 0, evaluations: 0, progress: 1 }),
    });
    const team = [
      { algorithm: stayHome, agents: 1 },
      { algorithm: 'lns-ma', agents: 1 },
    ];
    const { solution, judgement } = await greenSarp.solve(town, { ...QUICK, team });
    expect([solution.run.protocol, solution.run.algorithm, judgement.value > 0]).to.deep.equal([
      'independent',
      'lns-ma',
      true,
    ]);
    expect((await rejection(greenSarp.solve(town, { team, protocol: 'gossip' }))).message).to.match(
      /stay-home and lns-ma .* cannot exchange/,
    );
  });

  it('is refused with the place and the cause', async () => {
    const needy = defineProtocol({ name: 'needy', requires: ['recombine'], join() {} });
    const routing = [
      [{ team: '' }, /team: "": a role is an algorithm, a colon and a count/],
      [{ team: 'lns-ma' }, /"lns-ma": a role is/],
      [{ team: 'sac[cooling=0.5:2' }, /a role is/],
      [{ team: 'sac:2,lns-ma:0' }, /"lns-ma:0": the count of agents must be a whole number from 1/],
      [{ team: 'sac:1.5' }, /whole number/],
      [{ team: 'sac:1500,lns-ma:501' }, /at most 2000 agents, found 2001/],
      [{ team: 'lns-mb:2' }, /team: unknown algorithm "lns-mb"; did you mean "lns-ma"/],
      [{ team: 'sac[cooling]:2' }, /name=value, found "cooling"/],
      [{ team: 'sac[cooling=0.5,cooling=0.6]:2' }, /cooling is set twice/],
      [{ team: 'sac[cooling=2]:2' }, /team: sac\[cooling=2\]: cooling: must be below 1/],
      [{ team: 'lns-ma[cooling=0.5]:2' }, /lns-ma: unknown setting "cooling"/],
      [{ team: 'sac:1,sac:2' }, /sac is given twice/],
      [{ team: 'sac:2', agents: 3 }, /agents: is 3, but the team sac:2 has 2/],
      [{ team: 'sac:2', algorithm: 'sac' }, /algorithm: a team names its own/],
      [{ team: 'lns-ma:2', cooling: 0.5 }, /cooling: belongs to the paper's search/],
      [{ team: 'sac:2', start: { routes: [] } }, /start: only lns-ma/],
      [{ team: `${IDLE}:1` }, /team: may name only sac-ma/],
      [{ team: 'sac:1,lns-ma:1', fewestVehicles: true }, /fewestVehicles: only lns-ma/],
      [{ team: 'lns-ma[fewestVehicles=true]:1' }, /unknown setting/],
      [{ team: 3 }, /team: must be text such as/],
      [{ team: [] }, /team: must hold at least 1/],
      [{ team: [{ algorithm: 'sac', agent: 1 }] }, /team\[0\].agent: unknown key/],
    ].map(([options, message]) => [() => solve(town, options), message]);
    const shops = [
      [{ team: 'annealing[cooling=7]:1' }, /team: annealing\[cooling=7\]: .*cooling must be at most/],
      [{ team: 'annealing:1', searchParameters: { removals: 3 } }, /unknown parameter "removals"/],
      [{ team: `annealing:1,${IDLE}:1`, protocol: needy }, /recombine, which the search idle lacks/],
      [{ team: `annealing:1,${IDLE}:1`, protocol: 'portfolio' }, /idle has no usual one; give evaluations/],
      [
        { team: `iterated-greedy:1,${searchFile('twin.js', 'annealing', '')}:1` },
        /two different searches are named annealing/,
      ],
    ].map(([options, message]) => [() => flowShop.solve(shop, options), message]);
    for (const [run, message] of [...routing, ...shops]) {
      const error = await rejection(run());
      expect(error.message).to.match(message);
      expect(error).to.be.instanceOf(InputError);
    }
  });

  it('is a flag of solve, which may be repeated and prints what each role spent', async () => {
    const { code, stdout } = await cli(
      'solve',
      scratch('team-town.json', town),
      '--team',
      'lns-ma:3',
      '--team',
      'sac-ma:5',
      '--evaluations',
      800,
      '--threads',
      1,
    );
    expect(code).to.equal(0);
    expect(stdout).to.include('team lns-ma:3,sac-ma:5, protocol adopt-best, 8 agents');
    expect(stdout).to.match(
      /lns-ma +300 evaluations +38% +found the best \(sima-\d\)\n +sac-ma +500 evaluations/,
    );
  });
});

describe('a team in a plan', () => {
  const nats = useNats();
  const PLAN = {
    problem: 'flow-shop',
    instances: [{ generate: { jobs: 10 } }],
    algorithms: ['annealing'],
    team: [
      'iterated-greedy[removals=3]:1,./idle.js:1',
      [
        { algorithm: 'annealing', agents: 1, settings: { cooling: 0.9 }, name: 'quick' },
        { algorithm: 'iterated-greedy', agents: 2 },
      ],
    ],
    evaluations: 300,
    seeds: 1,
  };
  const LABELS = ['annealing', 'iterated-greedy[removals=3]:1,idle:1', 'quick:1,iterated-greedy:2'];

  it('is a rival of other teams and of algorithms, here or over NATS, and resumes', async () => {
    const [plan, here, there] = [
      scratch('team-plan.json', PLAN),
      scratch('teams-here'),
      scratch('teams-there'),
    ];
    await experiment(plan, { out: here, threads: 1, onNotice() {} });
    for (const label of LABELS) expect(readFileSync(`${here}/runs.csv`, 'utf8')).to.include(label);
    const stored = storedRuns(here);
    expect(stored.map(({ solution }) => solution.run.evaluationsByRole)).to.have.deep.members([
      undefined,
      { 'iterated-greedy[removals=3]': 150, idle: 150 },
      { quick: 100, 'iterated-greedy': 200 },
    ]);
    await experiment(plan, { out: here, threads: 1, onNotice() {} });
    await analyse(here);
    expect(storedRuns(here)).to.deep.equal(stored);

    const { url } = await nats.broker();
    await nats.container(url, '--module', IDLE);
    await experiment(plan, { out: there, nats: { url }, onNotice() {} });
    expect(storedRuns(there).map(withoutTimes)).to.deep.equal(stored.map(withoutTimes));

    const options = { ...QUICK, team: 'lns-ma:2,sac-ma:2', protocol: 'portfolio' };
    expect(await runOf({ ...options, nats: { url } })).to.deep.equal(await runOf(options));
  });

  it('is checked before the first run', async () => {
    for (const [change, message] of [
      [{ team: ['annealing:1', 'annealing'] }, /team\[1\]: "annealing": a role is/],
      [{ team: [{ algorithm: 'annealing', agents: 0 }] }, /team\[0\].agents: must be at least 1/],
      [{ team: 'annealing:2', settings: { agents: 4 } }, /settings.agents: is 4, but the team/],
      [
        { team: `annealing:1,${IDLE}:1`, protocols: ['portfolio'], evaluations: undefined },
        /protocols\[0\]: protocol portfolio moves/,
      ],
    ])
      expect(
        (await rejection(experiment({ ...PLAN, ...change }, { out: scratch('teams-bad') }))).message,
      ).to.match(message);
  });

  it('can be raced against other teams', async () => {
    const { outcome } = await tune(
      {
        problem: 'flow-shop',
        training: [{ generate: { seed: 1 } }],
        test: [{ generate: { seed: 2 } }],
        team: `${IDLE}:2`,
        evaluations: 200,
        budget: 30,
        space: { settings: { team: ['annealing:1,iterated-greedy:1'] } },
      },
      { out: scratch('teams-tuned'), threads: 1 },
    );
    expect(JSON.stringify(outcome)).to.include('"team":"annealing:1,iterated-greedy:1"');
  });
});

describe('portfolio', () => {
  const protocol = 'portfolio';

  it('moves the budget to the role that pays, and lets none die out', async () => {
    for (const useless of [IDLE, UNCHARGEABLE]) {
      const run = await shopRun({ protocol, team: `${useless}:3,annealing:1`, evaluations: 8000 });
      expect(run).to.deep.include({ evaluations: 8000, failures: [] });
      expect(run.evaluationsByRole.annealing / 8000).to.be.within(0.7, 0.95);
    }
  });

  it('divides the budget among heats where there is no team', async () => {
    const { evaluationsByRole } = await shopRun({ protocol, parameters: { spread: 4 } });
    expect(evaluationsByRole).to.have.all.keys('heat=0.25', 'heat=1', 'heat=4');
    expect(sum(evaluationsByRole)).to.equal(1200);
  });

  it('spends exactly the budget, whatever the team and the faults', () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({
          team: fc
            .shuffledSubarray(
              ['lns-ma:1', 'sac:2', 'sa-cm[cooling=0.5]:1', 'sac[iterations=1,cooling=0.3]:1'],
              { minLength: 2 },
            )
            .map(String),
          evaluations: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 20, max: 900 })),
          parameters: fc.record({
            interval: fc.integer({ min: 1, max: 4 }),
            floor: fc.constantFrom(0, 0.2, 1),
          }),
          faults: fc.constantFrom({}, { loss: 0.4, delay: 3, duplication: 0.3 }),
          seed: fc.nat(99),
        }),
        async (options) => {
          const run = await runOf({ ...options, protocol });
          expect([run.evaluations, sum(run.evaluationsByRole), run.failures]).to.deep.equal([
            options.evaluations,
            options.evaluations,
            [],
          ]);
        },
      ),
      { seed: 1, numRuns: 25 },
    ));

  it('carries solutions between the routing searches on hard instances', () =>
    fc.assert(
      fc.asyncProperty(anyInstance, fc.nat(99), async (instance, seed) => {
        const team = 'lns-ma:1,sac:1,sa-cm:1';
        const options = { protocol, parameters: { floor: 1 }, team, evaluations: 300, seed, threads: 1 };
        expect((await solve(instance, options)).solution.run).to.deep.include({
          failures: [],
          evaluations: 300,
        });
      }),
      { seed: 1, numRuns: 25 },
    ));

  it('keeps a time limit', async () => {
    const { solution, agents } = await flowShop.solve(shop, {
      protocol,
      team: `iterated-greedy:1,annealing:1,${UNCHARGEABLE}:1`,
      timeLimit: 0.3,
      threads: 1,
    });
    expect([solution.feasible, ...agents.map(({ stopped }) => stopped)]).to.deep.equal([
      true,
      'finished',
      'finished',
      'finished',
    ]);
  });
});

describe('switchRole', () => {
  /** What one agent sees after each level, if it leaves `first` for `second` after the level `at`. */
  async function levelsOf(team, at, more = {}) {
    const seen = [];
    const protocol = defineProtocol({
      name: 'mover',
      switchesRoles: true,
      join(me) {
        if (me.rank > 0) return;
        me.onLevel(({ number }) => {
          seen.push({
            role: me.role,
            temperature: me.temperature,
            progress: me.progress,
            best: me.best.score,
          });
          if (number === at) me.switchRole(me.roles[1]);
        });
      },
    });
    return { run: await shopRun({ team, protocol, ...more }), seen };
  }

  it('takes over with the best so far, at the same place in the schedule', async () => {
    const { seen } = await levelsOf('iterated-greedy:1,annealing:1', 60);
    const { seen: throughout } = await levelsOf('annealing:1,iterated-greedy:1', Infinity);
    const schedule = (levels) =>
      levels.slice(60).map(({ role, temperature, progress }) => [role, temperature, progress]);
    expect(seen[59].role).to.equal('iterated-greedy');
    expect(schedule(seen)).to.have.length(40).and.deep.equal(schedule(throughout));
    expect(seen[60].best).to.be.at.least(seen[59].best);
  });

  it('carries over the share that is spent, where the usual budgets differ', async () => {
    const [, annealing] = flowShop.definition.searches;
    const team = [1000, 4000].map((usual) => ({
      algorithm: defineSearch({ ...annealing, name: `of-${usual}`, usualEvaluations: () => usual }),
      agents: 1,
    }));
    const { run } = await levelsOf(team, 60, { evaluations: undefined });
    expect(run.evaluationsByRole).to.deep.equal({ 'of-1000': 0.6 * 500, 'of-4000': 0.4 * 2000 + 2000 });
  });

  it('needs a protocol that declares it, and a role that exists', async () => {
    for (const [switchesRoles, role, message] of [
      [false, 'annealing', /declares switchesRoles/],
      [true, 'anealing', /did you mean "annealing"/],
    ]) {
      const protocol = defineProtocol({ name: 'mover', switchesRoles, join: (me) => me.switchRole(role) });
      expect(
        (await rejection(shopRun({ team: 'annealing:1,iterated-greedy:1', protocol }))).message,
      ).to.match(message);
    }
  });
});
