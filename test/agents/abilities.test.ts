import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { assertConformance, InputError, loadProblem } from 'sac-ma';
import { defineSearch } from 'sac-ma/agents';
import { defineProtocol } from 'sac-ma/protocols';
import { cli, inProject, scratch, startNode } from '../support/files.js';
import { rejection } from '../support/society.js';

const ALL = ['score', 'repair', 'recombine', 'parts', 'favour', 'split'];
const problem = await loadProblem('flow-shop');
const SHOP = problem.generate({ jobs: 8, machines: 3 });
const [greedy, annealing] = problem.definition.searches;

const protocolOf = (join, more = {}) => defineProtocol({ name: 'trying', requires: ALL, join, ...more });
const solveWith = (protocol, options) =>
  problem.solve(SHOP, { protocol, agents: 2, evaluations: 400, ...options });
const withAbilities = (changed) =>
  defineSearch({ ...annealing, abilities: { ...annealing.abilities, ...changed } });
const failedChecks = ({ message }) => [...message.matchAll(/^- ([^:]+):/gm)].map(([, name]) => name);

/** Uses every ability after every level, on any problem. */
const eager = protocolOf((me) =>
  me.onLevel(({ number }) => {
    me.favour(me.parts(me.best));
    const pieces = me.split(me.best, 2);
    const improved = pieces.map((piece) => ({ piece, improved: me.current }));
    const made = [
      me.score(me.best.solution),
      me.repair(me.current.solution),
      me.recombine(me.best, me.current),
      me.merge(me.best, improved),
    ];
    if (made[number % 4]) me.focus(made[number % 4], pieces[0]);
  }),
);

describe("a member's abilities", () => {
  for (const [act, requires, complaint] of [
    [(me) => me.favour([]), [], 'the protocol uses, unannounced, the ability favour'],
    [(me) => me.repair(me.best), ALL, 'repair takes a bare solution'],
    [(me) => me.best.solution.order.reverse(), ALL, 'read only'],
    [(me) => me.onLevel(() => me.adopt(me.repair({ order: [] }))), ALL, 'once the budget is spent'],
  ]) {
    it(`fail a protocol with "${complaint}"`, async () => {
      expect((await rejection(solveWith(protocolOf(act, { requires })))).message).to.contain(complaint);
    });
  }

  it('never take a run over its budget, and give nothing that was not paid for', () => {
    const runs = fc.tuple(
      fc.constantFrom(greedy, annealing),
      fc.integer({ min: 1, max: 300 }),
      fc.nat(8),
      fc.nat(5),
    );
    const property = fc.asyncProperty(runs, async ([algorithm, evaluations, missing, calls]) => {
      let given = 0;
      const protocol = protocolOf((me) => {
        const spend = () => {
          for (let call = 0; call < calls; call++)
            if (me.repair({ order: me.best.solution.order.slice(missing) })) given++;
        };
        spend();
        me.onLevel(spend);
      });
      const { solution } = await solveWith(protocol, { algorithm, agents: 1, evaluations });
      expect(solution.run).to.deep.include({ evaluations, failures: [] });
      expect(given * Math.max(1, missing * (algorithm === greedy ? 1 : 2))).to.be.at.most(evaluations);
    });
    return fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('give exactly as many solutions as the budget pays for', async () => {
    let given = 0;
    const protocol = protocolOf((me) => {
      while (me.score(me.best.solution)) given++;
    });
    await solveWith(protocol, { agents: 1, evaluations: 37 });
    expect(given).to.equal(37);
  });

  it('stop at a time limit too', async () => {
    const protocol = protocolOf((me) => {
      while (me.score(me.best.solution));
    });
    const { solution } = await problem.solve(SHOP, { protocol, agents: 1, timeLimit: 0.05 });
    expect(solution.run.failures).to.deep.equal([]);
  });

  it('are refused before the run where the search lacks one, or the problem is another', async () => {
    let joined = false;
    const join = () => (joined = true);
    for (const [protocol, algorithm, complaint] of [
      [
        protocolOf(join),
        withAbilities({ repair: undefined }),
        'requires the ability repair, which the search annealing lacks',
      ],
      [
        protocolOf(join, { problem: 'green-sarp' }),
        annealing,
        'is written for green-sarp, not for flow-shop',
      ],
    ]) {
      const error = await rejection(solveWith(protocol, { algorithm }));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(complaint);
    }
    expect(joined).to.equal(false);
  });

  for (const [fault, repair, complaint] of [
    ['is absent and was not required', undefined, 'lacks the ability repair; list it under'],
    [
      'gives a bare solution',
      (draft) => draft,
      'repair of the search annealing must give a { solution, score }',
    ],
    ['gives no number', (solution) => ({ solution, score: NaN }), 'must give a { solution, score }'],
    [
      'asks for a refund',
      (solution, { charge }) => (charge(-5), { solution, score: 0 }),
      'charged -5 evaluations',
    ],
    ['throws', (draft) => draft.nothing.here, /abilities\.test\.ts:\d+/],
  ]) {
    it(`fail clearly where one ${fault}`, async () => {
      const protocol = protocolOf((me) => [me.can('repair'), me.repair(me.best.solution)], { requires: [] });
      const { message } = await rejection(solveWith(protocol, { algorithm: withAbilities({ repair }) }));
      expect(message)[complaint instanceof RegExp ? 'match' : 'include'](complaint);
    });
  }
});

describe('conformance with abilities', () => {
  const onShop = { problem: 'flow-shop', instance: SHOP };

  it('tries a protocol that requires them all on the toy search', async () => {
    expect(await assertConformance(eager)).to.include('keeps the budget');
  });

  for (const algorithm of ['iterated-greedy', 'annealing']) {
    it(`passes ${algorithm}`, async () => {
      const passed = await problem.assertConformance(SHOP, { protocol: eager, algorithm, evaluations: 300 });
      expect(passed).to.include.members(['repairs soundly', 'splits and merges soundly', 'keeps the budget']);
    });
  }

  it('catches a protocol that takes a paid answer for granted', async () => {
    const careless = protocolOf((me) => {
      for (let child = 0; child < 20; child++) me.adopt(me.recombine(me.best, me.current));
    });
    expect(failedChecks(await rejection(assertConformance(careless)))).to.deep.equal(['keeps the budget']);
  });

  it('tries a protocol on the problem that it names, with a search that has what it requires', async () => {
    const seen = new Set();
    const typed = protocolOf((me) => seen.add(me.instance.times[0].length), { problem: 'flow-shop' });
    const { definition } = problem;
    const plain = defineSearch({ ...annealing, name: 'plain', abilities: {} });
    const twoSearches = { ...definition, searches: [plain, annealing] };
    expect(await assertConformance(typed, { problem: twoSearches, instance: SHOP })).to.include(
      'lists parts',
    );
    expect([...seen]).to.deep.equal([8]);

    const failing = protocolOf((me) => me.instance.times[0][20].toFixed(), { problem: 'flow-shop' });
    expect((await rejection(assertConformance(failing))).message).to.include("'toFixed'");
  });

  it('does so from the command too', async () => {
    const module = scratch(
      'typed.js',
      `import { defineProtocol } from 'sac-ma/protocols';
       export default defineProtocol({ name: 'typed', problem: 'flow-shop', join: (me) => me.instance.times.length });`,
    );
    const { code, stdout, stderr } = await cli('conform', '--protocol', module, '--evaluations', 60);
    expect(code, stderr).to.equal(0);
    expect(stdout).to.include('recombines soundly');
  });

  it('takes a mismatch for bad input', async () => {
    for (const [protocol, options, complaint] of [
      [eager, { ...onShop, algorithm: withAbilities({ score: undefined }) }, 'requires the ability score'],
      [protocolOf(() => 0, { problem: 'green-sarp' }), onShop, 'is written for green-sarp'],
      [protocolOf(() => 0, { problem: 'knapsack' }), {}, 'for one of your own, give its path'],
      [eager, { instance: SHOP }, 'an instance needs a problem'],
    ]) {
      const error = await rejection(assertConformance(protocol, options));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(complaint);
    }
  });

  const sound = annealing.abilities;
  const begunWith = (members) =>
    defineSearch({ ...annealing, begin: (...given) => Object.assign(annealing.begin(...given), members) });
  for (const [check, complaint, algorithm] of [
    ['charges abilities to its budget', 'add 1', begunWith({ chargeEvaluations: () => true })],
    [
      'scores as the judge does',
      'once adopted',
      withAbilities({ score: (solution) => ({ solution, score: 0 }) }),
    ],
    [
      'repairs soundly',
      'changed what it was given',
      withAbilities({ repair: (draft, context) => sound.repair({ order: draft.order.splice(1) }, context) }),
    ],
    [
      'recombines soundly',
      'must hold 8 jobs',
      withAbilities({ recombine: ({ order }) => ({ solution: { order: order.slice(1) }, score: 0 }) }),
    ],
    [
      'favours parts without changing scores',
      'the judge finds',
      withAbilities({
        favour: (_, { search }) =>
          Object.defineProperty(search, 'current', { value: { ...search.best, score: 1 } }),
      }),
    ],
    [
      'splits and merges soundly',
      'unimproved pieces',
      withAbilities({
        merge: ({ order }, _, context) => sound.score({ order: order.toReversed() }, context),
      }),
    ],
  ]) {
    it(`catches a search that fails "${check}"`, async () => {
      const error = await rejection(problem.assertConformance(SHOP, { algorithm, evaluations: 300 }));
      expect(failedChecks(error)).to.deep.equal([check]);
      expect(error.message).to.include(complaint);
    });
  }
});

describe("the manual's typed protocols and searches", () => {
  it('compile strictly, with no cast', async () => {
    const project = scratch('typed-examples');
    mkdirSync(join(project, 'node_modules'), { recursive: true });
    symlinkSync(inProject(''), join(project, 'node_modules/sac-ma'));
    for (const name of ['@types', 'rxjs'])
      symlinkSync(inProject(`node_modules/${name}`), join(project, 'node_modules', name));
    const manual = ['abilities', 'protocols']
      .map((page) => readFileSync(inProject(`docs/${page}.md`), 'utf8'))
      .join('');
    const files = [...manual.matchAll(/^```ts\n\/\/ (\w+)\.ts\n([\s\S]*?)^```/gm)].map(([, name, code]) => {
      expect(code).not.to.match(/\b(as|any)\b/);
      writeFileSync(join(project, `${name}.mts`), code);
      return `${name}.mts`;
    });
    expect(files).to.include.members(['reinsert.mts', 'reroute.mts', 'swaps.mts', 'digest.mts']);
    const strictly = '--noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node'.split(
      ' ',
    );
    const { code, stdout } = await startNode(
      [inProject('node_modules/typescript/bin/tsc'), ...strictly, ...files],
      project,
    ).ended;
    expect(code, stdout).to.equal(0);
  });
});
