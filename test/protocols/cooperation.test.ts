import { expect } from 'chai';
import { assertConformance, check, generate, solve } from 'sac-ma';
import { builtInProtocols } from 'sac-ma/protocols';
import { stillLife } from '../support/still-life.js';

const scores = (...values) => values.map((score) => ({ score }));
const performatives = ({ messages }) => [...new Set(messages.map(({ performative }) => performative))];

describe('the built-in protocols', () => {
  const variants = [
    ...builtInProtocols.map(({ name }) => [name, {}]),
    ['blackboard', { access: 'subscribe' }],
    ['island', { topology: 'random' }],
  ];
  for (const [protocol, parameters] of variants) {
    it(`${protocol} ${JSON.stringify(parameters)} conforms`, async () => {
      expect(await assertConformance(protocol, { parameters })).to.have.length(8);
    });

    it(`${protocol} ${JSON.stringify(parameters)} solves a routing instance under either clock, with faults`, async () => {
      const instance = generate({ requests: 10, tank: 10 });
      const options = {
        protocol,
        parameters,
        agents: 4,
        iterations: 15,
        threads: 1,
        faults: { loss: 0.2, delay: 1 },
        roundMilliseconds: 1,
      };
      for (const clock of ['lockstep', 'free-running']) {
        const { solution } = await solve(instance, { ...options, clock });
        expect(check(instance, solution).valid).to.equal(true);
        expect(solution.run).to.deep.include({
          failures: [],
          repeatable: clock === 'lockstep',
          evaluations: 4 * 15 * 90,
        });
        expect(solution.run.messages.cooperation > 0).to.equal(protocol !== 'independent');
      }
    });
  }

  it('adopt-best restarts the laggards from the record, after their patience', async () => {
    expect((await stillLife('adopt-best', scores(1, 3, 2))).adopted).to.deep.equal([[3], [], [3]]);
    expect((await stillLife('adopt-best', scores(1, 3, 2), { levels: 5 })).adopted).to.deep.equal([
      [],
      [],
      [],
    ]);
  });

  it('island migrates along its topology', async () => {
    const edges = async (topology, size, seed) => {
      const { messages } = await stillLife('island', scores(...new Array(size).fill(0)), {
        levels: 5,
        seed,
        parameters: { topology },
      });
      return messages.map(({ receivers }) =>
        receivers
          .map((name) => name.slice(5))
          .sort()
          .join(''),
      );
    };
    expect(await edges('ring', 4)).to.deep.equal(['2', '3', '4', '1']);
    expect(await edges('star', 4)).to.deep.equal(['234', '1', '1', '1']);
    expect(await edges('complete', 3)).to.deep.equal(['23', '13', '12']);
    expect(await edges('torus', 9)).to.deep.equal([
      '2347',
      '1358',
      '1269',
      '1567',
      '2468',
      '3459',
      '1489',
      '2579',
      '3678',
    ]);
    expect(await edges('torus', 2)).to.deep.equal(['2', '1']);
    const random = await edges('random', 9, 1);
    expect(random.map(({ length }) => length)).to.deep.equal(new Array(9).fill(2));
    expect(await edges('random', 9, 1))
      .to.deep.equal(random)
      .and.not.deep.equal(await edges('random', 9, 2));
    expect((await stillLife('island', scores(5, 1, 2))).adopted).to.deep.equal([[], [5], [5]]);
  });

  it('gossip spreads the better solution by push, by pull, or both', async () => {
    for (const [mode, expected] of [
      ['push', ['inform']],
      ['pull', ['query-ref', 'inform']],
      ['push-pull', ['inform', 'query-ref']],
    ]) {
      const run = await stillLife('gossip', scores(1, 2), { parameters: { mode } });
      expect([run.adopted, performatives(run)]).to.deep.equal([[[2], []], expected]);
    }
  });

  it('blackboard keeps only the better of two alike solutions, and only the best few', async () => {
    const starts = [
      { at: 0, score: 9 },
      { at: 0.05, score: 8 },
      { at: 0.5, score: 7 },
      { at: 0.9, score: 1 },
    ];
    const { adopted } = await stillLife('blackboard', starts, {
      levels: 30,
      parameters: { poolSize: 2, patience: 2 },
    });
    expect([...new Set(adopted.flat())]).to.have.members([9, 7]);
  });

  it('blackboard sends each new elite to its subscribers', async () => {
    const run = await stillLife('blackboard', scores(1, 2), { parameters: { access: 'subscribe' } });
    expect([run.adopted, performatives(run)]).to.deep.equal([
      [[2], [2]],
      ['subscribe', 'inform', 'agree'],
    ]);
  });

  it('tempering hands the better solution to the colder agent, and back at the Metropolis rate', async () => {
    const settled = await stillLife('tempering', scores(0, 1000, 500), { levels: 40 });
    expect(settled.heats).to.deep.equal([1, 2, 4]);
    expect(settled.adopted.map((list) => list.at(-1))).to.deep.equal([1000, 500, 0]);

    // At temperatures 1 and 4, a swap that costs the colder agent 1 is accepted with probability exp(-0.75).
    const { messages } = await stillLife('tempering', scores(1, 0), { levels: 6000 });
    const costly = new Set(
      messages
        .filter(({ performative, content }) => performative === 'propose' && content.score === 1)
        .map((each) => each.conversationId),
    );
    const answers = messages.filter(
      ({ inReplyTo, content }) => costly.has(inReplyTo) && content.reason !== 'not free to swap',
    );
    expect(
      answers.filter(({ performative }) => performative === 'accept-proposal').length / answers.length,
    ).to.be.closeTo(Math.exp(-0.75), 0.06);
  });

  it('contract-net awards by quality, or by distance as its weight grows', async () => {
    const starts = [
      { at: 0, score: 0 },
      { at: 0.1, score: 10 },
      { at: 0.9, score: 8 },
    ];
    const firstAward = async (distanceWeight) =>
      (await stillLife('contract-net', starts, { parameters: { distanceWeight } })).adopted[0][0];
    expect([await firstAward(0), await firstAward(0.5)]).to.deep.equal([10, 8]);
  });
});
