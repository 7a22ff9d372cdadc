import { expect } from 'chai';
import fc from 'fast-check';
import { Platform } from 'sac-ma/platform';
import { and, matches, not, or } from '../../dist/platform/index.js';
import { Mailbox } from '../../dist/platform/agent/mailbox.js';
import { SEEDED } from '../support/instances.js';
import { agentClass, play, rejection, tell } from '../support/society.js';

describe('a mailbox', () => {
  it('gives what a plain list would, however long its backlog', () => {
    const fields = {
      performative: fc.constantFrom('inform', 'cfp'),
      sender: fc.constantFrom('a', 'b', 'c'),
      ontology: fc.constantFrom('x', 'y', undefined),
    };
    const { template } = fc.letrec((tie) => ({
      template: fc.oneof(
        { maxDepth: 2 },
        fc.record(fields, { requiredKeys: [] }),
        fc.constant(({ content }) => content % 7 === 0),
        fc.tuple(tie('template'), tie('template')).map((parts) => and(...parts)),
        fc.tuple(tie('template'), tie('template')).map((parts) => or(...parts)),
        tie('template').map(not),
      ),
    }));
    const burst = fc.record({
      add: fc.array(fc.record(fields), { maxLength: 80, size: 'max' }),
      take: fc.nat(3),
      times: fc.nat(50),
    });
    const property = fc.property(
      fc.array(template, { minLength: 4, maxLength: 4 }),
      fc.array(burst, { maxLength: 14, size: 'max' }),
      (templates, bursts) => {
        const [mailbox, list] = [new Mailbox(Infinity), []];
        let content = 0;
        for (const { add, take, times } of bursts) {
          for (const draft of add) mailbox.add(list[list.push({ ...draft, content: content++ }) - 1]);
          for (let time = 0; time < times; time++) {
            const index = list.findIndex((message) => matches(templates[take], message));
            if (mailbox.take(templates[take]) !== (index < 0 ? undefined : list.splice(index, 1)[0]))
              return false;
          }
        }
        return mailbox.size === list.length;
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 200 });
  });

  it('does not reread unmatched messages for each selective receive', () => {
    const mailbox = new Mailbox(Infinity);
    let reads = 0;
    const unmatched = new Proxy(
      { performative: 'inform', sender: 'a', conversationId: 'old' },
      { get: (target, key) => ++reads && target[key] },
    );
    for (let count = 0; count < 10_000; count++) mailbox.add(unmatched);
    for (let count = 0; count < 900; count++) {
      const conversationId = `new-${count}`;
      mailbox.add({ performative: 'cfp', sender: 'a', conversationId });
      const template = [
        { sender: 'a', conversationId },
        not({ performative: 'inform' }),
        or({ conversationId }, { ontology: 'x' }),
      ][count % 3];
      expect(mailbox.take(template).conversationId).to.equal(conversationId);
    }
    expect(reads).to.be.below(10 * 10_000);
  });

  it("when full, returns the heavy sender's newest, and starves nobody", async () => {
    const writer = (letters) => async (agent) => {
      for (let letter = 0; letter < letters; letter++) tell(agent, 'reader', letter);
      await agent.sleep(3);
      const reasons = [];
      for (let failure; (failure = agent.poll());) reasons.push(failure.content.reason);
      return reasons;
    };
    const read = async (reader) => {
      await reader.sleep(5);
      const letters = [];
      for (let message; (message = reader.poll());) letters.push(message.sender + message.content);
      return letters.join(' ');
    };
    const { results } = await play({
      heavy: writer(1000),
      light: writer(2),
      also: writer(1),
      reader: { run: read, mailboxCapacity: 6 },
    });
    expect(results.reader).to.equal('heavy0 heavy1 heavy2 light0 light1 also0');
    expect(results.heavy).to.deep.equal(new Array(997).fill('the mailbox of reader is full'));
    expect([results.light, results.also]).to.deep.equal([[], []]);
  });

  it('is spared by failing an agent that sends without end', async () => {
    const flood = agentClass((agent) => {
      for (;;) tell(agent, 'user');
    });
    expect((await rejection(new Platform().spawn({ name: 'flood', type: flood }).run())).message).to.include(
      'without waiting',
    );
  });
});
