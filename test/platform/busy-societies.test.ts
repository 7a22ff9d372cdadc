import { expect } from 'chai';
import fc from 'fast-check';
import { SEEDED } from '../support/instances.js';
import { daemon, play, stage, tell } from '../support/society.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

describe('a busy society', () => {
  it('answers in the order of creation, whoever has ended and however few are asked', async () => {
    const ranks = upTo(200);
    const asked = fc.oneof(
      fc.shuffledSubarray(ranks, { minLength: 2, maxLength: 5 }),
      fc.shuffledSubarray(ranks, { minLength: 40 }),
    );
    const property = fc.asyncProperty(asked, async (survivors) => {
      const answer = (agent) =>
        void agent.on({}, ({ content }) => [0, 1].forEach((part) => tell(agent, 'asker', [content, part])));
      const cast = ranks.map((rank) => [
        `n${rank}`,
        survivors.includes(rank) ? daemon(answer) : () => undefined,
      ]);
      const { results } = await play({
        ...Object.fromEntries(cast),
        asker: async (asker) => {
          for (const rank of survivors) tell(asker, `n${rank}`, rank);
          const names = await asker.ams.list();
          return { names, answers: upTo(2 * survivors.length).map(() => asker.poll().content) };
        },
      });
      const inOrder = survivors.toSorted((a, b) => a - b);
      expect(results.asker).to.deep.equal({
        names: [...inOrder.map((rank) => `n${rank}`), 'asker'],
        answers: inOrder.flatMap((rank) => [0, 1].map((part) => [rank, part])),
      });
    });
    await fc.assert(property, { ...SEEDED, numRuns: 20 });
  });

  it('fails each question that an agent leaves open, once and oldest first', async () => {
    const steps = fc.array(fc.record({ asks: fc.nat(3).map(Boolean), id: fc.nat(20) }), {
      maxLength: 60,
      size: 'max',
    });
    const property = fc.asyncProperty(steps, async (program) => {
      const open = new Set();
      for (const { asks, id } of program) open[asks ? 'add' : 'delete'](`q${id}`);
      const { messages } = await play({
        asker: async (asker) => {
          for (const { asks, id } of program) {
            tell(asker, 'debtor', `q${id}`, asks ? { replyWith: `q${id}` } : {});
            await asker.sleep(2);
          }
          await asker.ams.kill('debtor');
        },
        debtor: (debtor) =>
          void debtor.on(
            {},
            ({ content, replyWith }) => replyWith ?? tell(debtor, 'asker', 0, { inReplyTo: content }),
          ),
      });
      const failures = messages.filter(({ performative }) => performative === 'failure');
      expect(failures.map(({ inReplyTo }) => inReplyTo)).to.deep.equal([...open]);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 60 });
  });

  it('keeps the order of a mailbox that is never empty', async () => {
    const { results } = await play({
      a: async (a) => {
        const read = [];
        for (let sent = 0; read.length < 500; sent++) {
          tell(a, 'a', sent);
          await a.sleep(1);
          if (a.mailboxDepth > 2) read.push(a.poll().content);
        }
        return read;
      },
    });
    expect(results.a).to.deep.equal(upTo(500));
  });

  it('gives each message its own receivers and content, though the sender reuses both', async () => {
    const names = upTo(5000).map((rank) => `n${rank}`);
    const { messages } = await play({
      a: (a) => {
        const draft = { performative: 'inform', receivers: [''], content: { to: '', zero: -0 } };
        for (const name of [...names, ...names]) {
          draft.receivers[0] = draft.content.to = name;
          a.send(draft);
        }
      },
    });
    const sent = messages.filter(({ sender }) => sender === 'a');
    expect(sent.map(({ receivers, content }) => `${receivers} ${content.to}`)).to.deep.equal(
      [...names, ...names].map((name) => `${name} ${name}`),
    );
    expect(
      sent.every(({ receivers, content }) => Object.isFrozen(receivers) && Object.is(content.zero, 0)),
    ).to.equal(true);
  });

  it("lets the program's timers fire between its rounds", async () => {
    const { platform } = stage(
      { a: (a) => void (a.on({}, () => tell(a, 'a', 0)) && tell(a, 'a', 0)) },
      { maxRounds: 1_000_000 },
    );
    platform.events.subscribe(({ round }) => round === 1000 && setTimeout(() => platform.stop()));
    expect((await platform.run()).rounds).to.be.within(1000, 999_999);
  });
});
