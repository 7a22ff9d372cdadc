import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect } from 'chai';
import fc from 'fast-check';
import { experiment, generate, InputError, loadProblem, solve } from 'sac-ma';
import { defineSearch, neighbourhoodOf } from 'sac-ma/agents';
import { builtInProtocols, defineProtocol } from 'sac-ma/protocols';
import { cli, EXAMPLE, inProject, scratch } from '../support/files.js';
import { newProject, onOneThread } from '../support/project.js';
import { rejection } from '../support/society.js';

const KNAPSACK = readFileSync(inProject('scenarios/templates/my-problem.ts'), 'utf8');
const INSTANCE = inProject('scenarios/templates/my-problem-instance.json');

/** The knapsack with some of its text replaced. */
function flawed(file, ...changes) {
  for (const [old] of changes) expect(KNAPSACK).to.include(old);
  return scratch(
    file,
    changes.reduce((text, [old, now]) => text.replace(old, now), KNAPSACK),
  );
}

describe('sac-ma new, in an empty project', () => {
  /** Runs the commands that it prints, none of which may warn. */
  async function followAdvice(kind, name) {
    const project = newProject(`new-${kind}`);
    const commands = (await project.run(`new ${kind} ${name}`)).stdout.match(/npx sac-ma .*/g);
    for (const command of commands)
      expect(await project.run(onOneThread(command)), command).to.include({ code: 0, stderr: '' });
    const table = (file) =>
      parse(project.read(`${name}-plan-results/${file}.csv`), { columns: true, bom: true });
    expect(project.read(`${name}-plan-results/report.html`)).to.include('Friedman');
    return { ...project, table };
  }

  it('writes a knapsack that is solved on two threads, checked, reported and compared', async () => {
    const { run, read, table } = await followAdvice('problem', 'knapsack');
    expect(read('knapsack.ts').trimEnd().split('\n')).to.have.length.at.most(60);

    const { capacity, weights, values } = JSON.parse(read('knapsack-instance.json'));
    const best = new Array(capacity + 1).fill(0);
    for (const [item, weight] of weights.entries())
      for (let room = capacity; room >= weight; room--)
        best[room] = Math.max(best[room], best[room - weight] + values[item]);
    const { stdout } = await run(
      'solve knapsack-instance.json --problem ./knapsack.ts --threads 2 --out two.json --report run.html',
    );
    expect(stdout).to.include('on 2 threads');
    expect(read('two.json')).to.equal(read('knapsack-solution.json'));
    expect(JSON.parse(read('two.json'))).to.include({
      format: 'sac-ma-solution/1',
      problem: 'knapsack',
      value: best[capacity],
    });
    expect(read('run.html')).to.include('knapsack-instance').and.include(String(best[capacity]));

    const runs = table('runs');
    expect([...new Set(runs.map(({ rival }) => rival))]).to.have.members(
      builtInProtocols.map(({ name }) => name),
    );
    expect(runs).to.have.length(9 * 2 * 12);
    for (const each of runs) expect(each).to.include({ status: 'feasible', evaluations: '4000' });
    expect(table('comparisons')).to.have.length.at.least(28);
  });

  it('writes a protocol that conforms and sends messages', async () => {
    const runs = (await followAdvice('protocol', 'ask')).table('runs');
    const asking = runs.filter(({ rival }) => rival === 'ask patience=2');
    expect(asking).to.have.length(16);
    for (const { messages } of asking) expect(Number(messages)).to.be.above(0);
  });

  it('writes a model whose measure follows its parameter and the faults', async () => {
    const runs = (await followAdvice('model', 'rumour')).table('runs');
    const total = (name) =>
      runs.reduce((sum, { rival, reached }) => sum + (rival === name ? +reached : 0), 0);
    expect(total('fanout=3')).to.be.above(total('fanout=2'));
    expect(total('fanout=2')).to.be.above(total('fanout=2 loss=0.3'));
  });

  it('refuses a bad kind or name, replaces nothing, and leaves nothing behind', async () => {
    const { run, read, write, folder } = newProject('new-refusals');
    write('taken-plan.json', 'mine');
    for (const [line, complaint] of [
      ['problem taken', 'taken-plan.json: already exists; nothing was written'],
      ['problme x', 'did you mean "problem"'],
      ['model ../up', 'with a letter first, and no folder or ending'],
      ['model x.ts', 'with a letter first, and no folder or ending'],
      ['model nul', 'cannot name a file on Windows'],
      ['protocol gossip', 'is that of a built-in protocol'],
    ]) {
      const { code, stderr } = await run(`new ${line}`);
      expect(stderr).to.include(complaint);
      expect(code).to.equal(2);
    }
    expect(readdirSync(folder)).to.have.members(['node_modules', 'taken-plan.json']);
    expect(read('taken-plan.json')).to.equal('mine');
  });
});

const SCORE = '-Infinity : total(values, packed)';

describe('a bad problem module', () => {
  for (const [file, change, exit, cause] of [
    ['unexported.ts', ['export default ', ''], 2, 'must export one problem made by defineProblem'],
    ['read-throws.ts', ['read(text): Instance {', "$& throw new Error('no luck');"], 2, 'no luck'],
    ['judge-throws.ts', ['values }, packed) {', "$& throw new Error('no luck');"], 1, 'its judge threw'],
    ['misscored.ts', [SCORE, '$& + 1'], 1, 'but the judge finds a value of'],
    ['overweight.ts', ['> capacity ? -Inf', '> 9999 ? -Inf'], 1, 'rejects: it is over the capacity'],
    ['set-instance.ts', ['return { capacity, weights,', '$& seen: new Set(),'], 2, 'is an instance of Set'],
    ['typed-solution.ts', ['weights.map(() => 0)', 'new Uint8Array(weights.length)'], 1, 'of Uint8Array'],
    ['nan-score.ts', [SCORE, '$& * NaN'], 1, 'score must give a finite number or -Infinity, and gave NaN'],
    [
      'map-starts.ts',
      ['  begin(', 'populate: () => ({ starts: [new Map()] }), begin('],
      1,
      'instance of Map',
    ],
    ['misspelt-verdict.ts', ['measures: { weight }, violations', 'violation'], 1, 'mean "violations"'],
    ['misspelt-key.ts', ['  searches:', 'knwon: () => 1, searches:'], 2, 'did you mean "known"'],
    ['never-loads.ts', ['export default', 'await new Promise(() => {}); $&'], 2, 'never settles'],
    ['no-distance.ts', ['distance:', 'distanse:'], 2, 'search annealing needs a distance function'],
  ]) {
    it(`such as ${file} is named with the cause`, async () => {
      const flags = ['--problem', flawed(file, change), '--evaluations', 400, '--threads', 1];
      const { code, stderr } = await cli('solve', INSTANCE, ...flags);
      const last = stderr.trimEnd().split('\n').at(-1);
      expect(last).to.include(file).and.include(cause);
      expect(stderr).not.to.match(/\n\s+at /);
      expect(code).to.equal(exit);
    });
  }
});

describe('a bad definition', () => {
  const search = { name: 's', begin: () => undefined, distance: () => 0 };

  it('of a search is refused', () => {
    for (const [change, cause] of [
      [{ name: undefined }, 'a search needs a name'],
      [{ begin: undefined }, 'search s needs a begin function'],
      [{ populate: [] }, 'search s needs a populate function'],
      [{ parameters: { heat: 3 } }, 'search s: parameter heat needs a default'],
      [{ parameters: { heat: { default: 0, min: 1 } } }, 'search s: heat must be at least 1'],
    ])
      expect(() => defineSearch({ ...search, ...change })).to.throw(cause);
  });

  it('of a protocol is refused, but a parameter without a default still runs when it is given', async () => {
    expect(() => defineProtocol({ name: 'p', join() {}, helper: true })).to.throw('helper to be a function');
    const protocol = defineProtocol({ name: 'p', join() {}, parameters: { pace: { min: 1 } } });
    const run = (parameters) => solve(generate({ requests: 3 }), { protocol, parameters, evaluations: 100 });
    expect((await rejection(run({}))).message).to.include('protocol p: parameter pace needs a default');
    expect((await run({ pace: 2 })).solution.run.parameters).to.deep.equal({ pace: 2 });
  });
});

describe('neighbourhoodOf', () => {
  it('gives equal keys to equal data and to nothing else, whatever the order of the keys', () => {
    const { keyOf } = neighbourhoodOf(0, { score: () => 0, neighbour: () => 0 });
    const data = fc.dictionary(
      fc.constantFrom('a', 'b', 'c'),
      fc.array(fc.constantFrom(1, '1', 11, [1]), { maxLength: 2 }),
    );
    const property = fc.property(data, data, (a, b) => {
      expect(keyOf([Object.fromEntries(Object.entries(a).reverse())])).to.equal(keyOf([a]));
      const isSame = ['a', 'b', 'c'].every((key) => JSON.stringify(a[key]) === JSON.stringify(b[key]));
      expect(keyOf(a) === keyOf(b)).to.equal(isSame);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('conformance on a problem', () => {
  async function conform(protocol, { problem, file, ...options }) {
    const loaded = await loadProblem(problem);
    return loaded.assertConformance(file ? await loaded.read(file) : loaded.generate(), {
      protocol,
      ...options,
    });
  }

  for (const [problem, algorithm] of [
    ['green-sarp', 'sac-ma'],
    ['green-sarp', 'lns-ma'],
    ['flow-shop', undefined],
  ]) {
    it(`passes ${problem} with ${algorithm ?? 'its default'}`, async () => {
      const file = algorithm === 'lns-ma' ? EXAMPLE : undefined;
      expect(await conform('tempering', { problem, algorithm, file, evaluations: 600 }))
        .to.include('adopts what it is given')
        .and.include('copes with a crashed peer');
    });
  }

  const BEGUN = 'return new Annealing(neighbourhood, schedule, random, budget);';
  const patched = (members) => [BEGUN, `return Object.assign(${BEGUN.slice(7, -1)}, { ${members} });`];
  for (const [check, ...changes] of [
    ['gives an answer that the judge accepts', ['> capacity ? -Inf', '> 9999 ? -Inf']],
    ['repeats alone under one seed', ['random.chance(0.5)', 'Math.random() < 0.5']],
    ['keeps its budget', ['random, budget);', 'random);'], ['iterations: 500', 'iterations: 10']],
    ['adopts what it is given', patched('adopt() {}')],
    ['measures distance from 0 to 1', ['.length / a.length', '.length']],
  ]) {
    it(`catches a search that fails "${check}"`, async () => {
      const problem = flawed(`${check.replaceAll(' ', '-')}.ts`, ...changes);
      const { message } = await rejection(conform('gossip', { problem, evaluations: 1200 }));
      expect(message).to.include(`${problem}: the search annealing fails`);
      expect([...message.matchAll(/^- ([^:]+):/gm)].map(([, name]) => name)).to.deep.equal([check]);
    });
  }

  it('catches a protocol that spoils a solution, which the toy search cannot', async () => {
    const { definition } = await loadProblem(flawed('sound.ts'));
    const forger = defineProtocol({
      name: 'forger',
      join: (me) =>
        me.onLevel(() => me.adopt({ solution: me.best.solution.map((bit) => bit * 1.001), score: 0 })),
    });
    const { message } = await rejection(conform(forger, { problem: definition, evaluations: 300 }));
    expect(message).to.match(/^protocol forger fails[^]*ends: the judge rejects the answer: a solution must/);
  });

  it('takes bad options for bad input, not for a failed check', async () => {
    for (const options of [
      { problem: 'flow-shop', algorithm: 'lns-ma' },
      { problem: 'flow-shop', searchParameters: { unknown: 1 } },
      { problem: 'flow-shop', parameters: { unknown: 1 } },
      { problem: flawed('no-generator.ts', ['generator: {', 'unused: {']) },
    ])
      expect(await rejection(conform('gossip', options))).to.be.instanceOf(InputError);
    expect(await cli('conform')).to.include({ code: 2 });
  });
});

describe("a user's search for green-sarp", () => {
  const manual = readFileSync(inProject('docs/own-problem.md'), 'utf8');
  const algorithm = scratch('toggle.ts', /\/\/ toggle\.ts\n[^`]*/.exec(manual)[0]);

  it('runs by its path, and gives the same in a plan', async () => {
    const file = scratch('eight.json', generate({ requests: 8 }));
    const flags = '--search-param temperature=3 --evaluations 200 --threads 2 --out toggled.json';
    expect(await cli('solve', file, '--algorithm', algorithm, ...flags.split(' '))).to.include({ code: 0 });
    const { profit, run } = JSON.parse(readFileSync(scratch('toggled.json'), 'utf8'));
    expect(run.settings.searchParameters).to.deep.equal({ temperature: 3 });
    expect(profit).to.be.above(0);

    const algorithms = ['lns-ma', { algorithm, parameters: { temperature: 3 } }];
    const out = scratch('toggle-results');
    await experiment({ instances: [file], algorithms, evaluations: 200, seeds: 6 }, { out, threads: 1 });
    const runs = parse(readFileSync(`${out}/runs.csv`), { columns: true, bom: true });
    expect(
      Number(runs.find(({ rival, seed }) => rival.startsWith('toggle') && seed === '1').profit),
    ).to.be.closeTo(profit, 1e-6);
  });
});
