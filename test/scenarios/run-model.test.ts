import { expect } from 'chai';
import { defineModel, InputError, runModel } from 'sac-ma';
import { inProject, scratch } from '../support/files.js';
import { agentClass, rejection, tell } from '../support/society.js';

const SOUND = { name: 'm', measures: { cost: 'less' }, run: () => ({ cost: 1 }) };

const society = (cast, options = {}, series = {}) =>
  defineModel({
    ...SOUND,
    series,
    async run({ platform }) {
      const made = platform(options);
      for (const [name, run] of Object.entries(cast))
        made.spawn({ name, type: agentClass(run), onFailure: 'stop' });
      return { cost: (await made.run()).rounds };
    },
  });

let files = 0;
const inFile = (run, before = '') =>
  scratch(
    `model-${files++}.ts`,
    `import { defineModel } from 'sac-ma'; import { Agent } from 'sac-ma/platform'; ${before}
     export default defineModel({ name: 'm', measures: { cost: 'less' }, run: ${run} });`,
  );

describe('defineModel', () => {
  it('refuses a bad definition, and says why', () => {
    for (const [change, complaint] of [
      [{ name: '' }, 'needs a name'],
      [{ run: 1 }, 'needs a run function'],
      [{ measures: {} }, 'needs measures'],
      [{ measures: ['cost'] }, 'must be an object'],
      [{ measures: { cost: 'min' } }, `must be 'more' or 'less', found "min"`],
      [{ measures: { '../a': 'less' } }, 'must be a word'],
      [{ measures: { a: 'less', A: 'less' } }, 'only in case'],
      [{ measures: { meanWait: 'less', mean_wait: 'less' } }, 'or in _'],
      [{ measures: { seed: 'less' } }, 'is the column'],
      [{ series: { 'a,b': 'sum' } }, 'must be a word'],
      [{ series: { a: 'max' } }, "'sum' or 'mean'"],
      [{ parameters: { n: 5 } }, 'parameter n needs a default'],
      [{ parameters: { n: { default: 0, min: 1 } } }, 'n must be at least 1'],
      [{ serie: {} }, 'did you mean "series"'],
    ])
      expect(() => defineModel({ ...SOUND, ...change })).to.throw(InputError, complaint);
  });
});

describe('runModel', () => {
  it("collects series over the agents' latest values, with messages and failures", async () => {
    const a = async (me) => {
      me.report({ x: 9 });
      me.report({ x: 1, y: 1 });
      me.report('no field');
      tell(me, 'b', 0);
      await me.sleep(5);
    };
    const b = async (me) => {
      await me.sleep(2);
      me.report({ x: 4, y: 4 });
      await me.sleep(9);
    };
    const model = society({ a, b }, {}, { x: 'sum', y: 'mean', z: 'sum' });
    expect(await runModel(model, { faults: { crashes: [{ agent: 'b', round: 3 }] } })).to.deep.equal({
      measures: { cost: 5 },
      series: {
        x: [
          [0, 1],
          [2, 5],
        ],
        y: [
          [0, 1],
          [2, 2.5],
        ],
        z: [],
      },
      messages: 1,
      failures: [{ agent: 'b', reason: 'crashed in round 3, as planned' }],
      warnings: ['no agent ever reported z, so its series is empty'],
      repeatable: true,
    });
  });

  it('thins a long series to exact points, with the first and the last', async () => {
    const a = async (me) => {
      for (; ; await me.sleep(1)) me.report({ x: 2 * me.round });
    };
    const { x } = (await runModel(society({ a }, { endAfter: 4999 }, { x: 'sum' }))).series;
    expect(x).to.deep.equal([
      ...Array.from({ length: 625 }, (_, index) => [8 * index, 16 * index]),
      [4999, 9998],
    ]);
  });

  it("names the model's file in each complaint", async () => {
    for (const [run, complaint, options] of [
      ['() => ({})', 'did not return the measure cost'],
      ['() => ({ cost: 1, cots: 2 })', 'unknown measure "cots"'],
      ['() => ({ cost: 0 / 0 })', 'finite number, found NaN'],
      ['() => {}', 'must return { cost }'],
      ['() => { throw new Error("boom") }', /boom \(at .*\.ts:2\)/],
      ['({ platform }) => platform({ seed: 2 })', 'takes no seed'],
      ['({ platform }) => (void platform().run(), { cost: 1 })', 'await'],
      ['() => ({ cost: 1 })', 'unknown parameter "n"', { parameters: { n: 1 } }],
      ['() => ({ cost: 1 })', 'never applied', { faults: { loss: 0.1 } }],
    ]) {
      const file = inFile(run);
      const { message } = await rejection(runModel(file, options));
      expect(message).to.include(`${file}: `);
      expect(message)[typeof complaint === 'string' ? 'include' : 'match'](complaint);
    }
  });

  it('refuses faults for an agent that never lived, and a series of text', async () => {
    const model = society({ a: (me) => me.report({ x: '1' }) });
    for (const faults of [{ crashes: [{ agent: 'b', round: 0 }] }, { partitions: [{ agents: ['a', 'b'] }] }])
      expect((await rejection(runModel(model, { faults }))).message).to.include('no agent was named "b"');
    const { message } = await rejection(
      runModel(society({ a: (me) => me.report({ x: '1' }) }, {}, { x: 'sum' })),
    );
    expect(message).to.equal("model m: series x: a reported '1', which is no number");
  });

  it('refuses a misspelt option, of its own or of the platform', async () => {
    const unshuffled = defineModel({ ...SOUND, run: ({ platform }) => platform({ shuffleArrival: true }) });
    expect((await rejection(runModel(unshuffled))).message).to.include('did you mean "shuffleArrivals"');
    expect((await rejection(runModel(unshuffled, { fault: {} }))).message).to.include('mean "faults"');
  });

  it('says when a run cannot be repeated', async () => {
    for (const [model, cause] of [
      [inFile('async () => (await 0, { cost: Math.random() })'), 'Math.random'],
      [inFile('() => ({ cost })', 'const cost = Math.random();'), 'Math.random'],
      [society({ a: () => Math.random() }), 'Math.random'],
      [society({ a: () => 1 }, { clock: 'free-running' }), 'clock'],
    ]) {
      const { repeatable, warnings } = await runModel(model);
      expect(repeatable).to.equal(false);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(cause);
    }
  });

  it('rejects once aborted, and measures no half run', async () => {
    const stop = new AbortController();
    const a = async (me) => {
      for (; ; await me.sleep(1)) if (me.round === 3) stop.abort('enough');
    };
    expect(await rejection(runModel(society({ a }), { signal: stop.signal }))).to.equal('enough');
  });
});

describe('the colouring example', () => {
  const colour = (parameters, faults, seed = 1) =>
    runModel(inProject('scenarios/examples/colouring.ts'), {
      parameters: { nodes: 20, density: 0.25, rounds: 20, ...parameters },
      faults,
      seed,
    });

  it('gives both algorithms one graph, and MGM never gets worse without loss', async () => {
    for (const seed of [1, 2, 3]) {
      const [dsa, mgm] = [await colour({}, {}, seed), await colour({ algorithm: 'mgm' }, {}, seed)];
      expect(dsa.series.conflicts[0]).to.deep.equal(mgm.series.conflicts[0]);
      expect(dsa.measures.messages).to.equal(mgm.measures.messages);
      const values = mgm.series.conflicts.map(([, value]) => value);
      expect(values).to.deep.equal(values.toSorted((a, b) => b - a));
      for (const { measures } of [dsa, mgm]) expect(measures.conflicts).to.be.below(values[0]);
    }
  });

  it('counts the true conflicts, and ends and repeats under any fault', async () => {
    const blind = await colour({ nodes: 4, density: 1, colours: 1 }, { loss: 1 });
    expect(blind.measures).to.deep.equal({ conflicts: 6, moves: 0, messages: 12 * 21 });
    const faults = { loss: 0.3, delay: 2, duplication: 0.2, crashes: [{ agent: 'node-2', round: 4 }] };
    for (const algorithm of ['dsa', 'mgm']) {
      const run = await colour({ algorithm }, faults);
      expect(run).to.deep.include({ repeatable: true, warnings: [] });
      expect(run.failures).to.have.length(1);
      expect(run.series.conflicts.at(-1)).to.deep.equal([20, run.measures.conflicts]);
      expect(await colour({ algorithm }, faults)).to.deep.equal(run);
    }
  });
});
