import { expect } from 'chai';
import { firstValueFrom } from 'rxjs';
import { and, cyclic, race, stateMachine, waker } from 'sac-ma/platform';
import { request, serveRequests } from 'sac-ma/protocols';
import { agentClass, daemon, play, rejection, tell } from '../support/society.js';

const receiving = (ontology) => async (context) => (await context.receive({ ontology })).content;
const both = (b) => ['red', 'blue'].forEach((ontology) => tell(b, 'a', ontology, { ontology }));
const undelivered = (events) =>
  events
    .filter(({ type }) => type === 'undeliverable')
    .map(({ message, reason }) => [message.content, reason]);

describe('a race', () => {
  for (const [when, delay] of Object.entries({ 'arrive in one round': 0, 'are in the mailbox': 3 })) {
    it(`leaves the loser's message unread when both ${when}`, async () => {
      const a = async (a) => {
        if (delay > 0) await a.sleep(delay);
        return [await race(receiving('red'), receiving('blue'))(a), a.poll().content];
      };
      expect((await play({ a, b: both })).results.a).to.deep.equal(['red', 'blue']);
    });
  }

  for (const [how, take] of Object.entries({
    'an observable': (ontology) => (context) => firstValueFrom(context.messages({ ontology })),
    'a listener': (ontology) => (context) => new Promise((resolve) => context.on({ ontology }, resolve)),
  })) {
    it(`leaves the loser's message unread when it waits by ${how}`, async () => {
      const a = async (a) => [(await race(take('red'), take('blue'))(a)).content, a.poll().content];
      expect((await play({ a, b: both })).results.a).to.deep.equal(['red', 'blue']);
    });
  }

  it('keeps a waiting message for its branch, though a later listener would take any', async () => {
    const heard = [];
    const a = async (a) => {
      await a.sleep(2);
      const task = a.start(race(receiving('red'), (context) => context.sleep(5)));
      const listener = a.on({}, ({ content }) => heard.push(content));
      return task.done.finally(() => listener.cancel());
    };
    expect([(await play({ a, b: both })).results.a, heard]).to.deep.equal(['red', ['blue']]);
  });

  it('lets a branch that has its message finish its outside work', async () => {
    const working = (ontology) => async (context) => {
      const content = await receiving(ontology)(context);
      return context.hold(Promise.resolve(content));
    };
    const a = async (a) => [await race(working('red'), receiving('blue'))(a), a.poll().content];
    expect((await play({ a, b: both })).results.a).to.deep.equal(['red', 'blue']);
  });

  it("hands the loser's message to a listener that was there before", async () => {
    const heard = [];
    const a = async (a) => {
      a.on({}, ({ content }) => heard.push([content, a.round]));
      heard.push(await race(receiving('red'), receiving('blue'))(a));
      await a.sleep(2).then(() => a.stop());
    };
    await play({ a, b: both });
    expect(heard).to.deep.equal(['red', ['blue', 1]]);
  });

  it('lets a message win against a timer of the same round, however slow its branch', async () => {
    const slow = async (context) => {
      const content = await receiving('red')(context);
      for (let step = 0; step < 20; step++) await null;
      return content;
    };
    expect(
      (
        await play({
          a: race(
            waker(1, () => 'timer'),
            slow,
          ),
          b: both,
        })
      ).results.a,
    ).to.equal('red');
  });

  it('gives each branch its mail in the same round while none has ended', async () => {
    const twice = async (context) => [await receiving('red')(context), await receiving('red')(context)];
    const timed = async (context) => [
      (await context.receive({ ontology: 'blue' }, 1)).content,
      context.round,
    ];
    expect((await play({ a: race(twice, timed), b: both })).results.a).to.deep.equal(['blue', 1]);
  });
});

describe('unread mail', () => {
  it('goes back to the agent when its conversation closes', async () => {
    const { results } = await play({
      a: async (a) => [(await a.converse('c', (talk) => talk.receive())).content, a.poll().content],
      b: (b) => [1, 2].forEach((content) => tell(b, 'a', content, { conversationId: 'c' })),
    });
    expect(results.a).to.deep.equal([1, 2]);
  });

  it('is counted when its agent stops inside a conversation', async () => {
    const { events } = await play({
      a: (a) => a.converse('c', (talk) => talk.sleep(2).then(() => a.stop())),
      b: (b) => void tell(b, 'a', 1, { conversationId: 'c' }),
    });
    expect(events.at(-1)).to.include({ type: 'stopped', agent: 'a', unread: 1 });
  });

  it('is reported when its agent throws or crashes', async () => {
    const { events } = await play(
      {
        thrower: { onFailure: 'stop', run: waker(2, () => Promise.reject(new Error('boom'))) },
        victim: { onFailure: 'stop', run: waker(9, () => undefined) },
        b: (b) => ['thrower', 'victim'].forEach((name) => tell(b, name, name)),
      },
      { faults: { crashes: [{ agent: 'victim', round: 4 }] } },
    );
    expect(undelivered(events)).to.deep.equal([
      ['thrower', 'thrower failed before reading it'],
      ['victim', 'victim failed before reading it'],
    ]);
  });

  it('is kept for the newest thousand late replies, and reported for the rest', async () => {
    const { events } = await play({
      a: async (a) => {
        for (let count = 0; count < 510; count++) await request(a, { to: 'b', timeout: 1 });
        await a.sleep(5);
      },
      b: daemon((b) => void serveRequests(b, { perform: () => 'done' })),
    });
    expect(events.find(({ type }) => type === 'stopped')).to.include({ agent: 'a', unread: 1000 });
    expect(undelivered(events)).to.have.length(20);
  });
});

describe('an open question', () => {
  it('outlives its first deadline once agreed to, however many others are forgotten', async () => {
    const { results } = await play({
      patient: (patient) => request(patient, { to: 'worker', replyTimeout: 3 }),
      hasty: async (hasty) => {
        for (let count = 0; count < 3000; count++) await request(hasty, { to: 'worker', timeout: 2 });
        await hasty.ams.kill('worker');
      },
      worker: (worker) => void serveRequests(worker, { perform: (_, context) => context.sleep(1e9) }),
    });
    expect(results.patient).to.include({ status: 'failed', reason: 'worker ended without an answer' });
  });
});

describe('the end of a run', () => {
  it('waits for delayed last words, and reports what the daemons still have on its way', async () => {
    const heard = [];
    const { events } = await play(
      {
        a: (a) => [1, 2, 3].forEach((content) => tell(a, 'ear', content)),
        ear: daemon(
          (ear) => void ear.on({}, ({ content }) => heard.push(content) === 3 && tell(ear, 'ear', 'echo')),
        ),
      },
      { faults: { delay: 50 } },
    );
    expect(heard).to.have.members([1, 2, 3]);
    expect(undelivered(events)).to.deep.equal([['echo', 'the run ended before it arrived']]);
  });
});

describe('a behaviour that restarts itself', () => {
  for (const defers of [false, true]) {
    it(`beats 30,000 times${defers ? ', and cleans up after each' : ''}`, async () => {
      let [beats, cleanUps] = [0, 0];
      const beat = async (context) => {
        if (defers) context.defer(() => cleanUps++);
        await context.sleep(1);
        if (++beats < 30_000) context.start(beat);
      };
      const { rounds } = await play({ a: (a) => void a.start(beat) });
      expect([rounds, cleanUps]).to.deep.equal([30_000, defers ? 30_000 : 0]);
    });
  }

  for (const kept of [0, 3, 8]) {
    it(`is cancelled through the task of beat ${kept}, whose context works until then`, async () => {
      const [tasks, contexts, rounds] = [[], [], []];
      const beat = async (context) => {
        contexts.push(context);
        await context.sleep(1);
        tasks.push(context.start(beat));
      };
      const a = async (a) => {
        tasks.push(a.start(beat));
        await a.sleep(10);
        contexts[kept].start(cyclic((context) => rounds.push(context.round)));
        await a.sleep(2);
        tasks[kept].cancel();
        for (const context of contexts) tell(context, 'user', 'from beyond');
      };
      const { messages, rounds: last } = await play({ a }, { maxRounds: 100 });
      expect([rounds, last, messages]).to.deep.equal([[10, 11, 12], 12, []]);
    });
  }

  it('is cancelled from above after an inner context was used again', async () => {
    let [job, inner, ticks] = [undefined, undefined, 0];
    const middle = async (context) => {
      await (inner = context).sleep(1);
      context.start(waker(1000, () => undefined));
    };
    const outer = async (context) => {
      await context.sleep(1);
      context.start(waker(3, () => undefined));
      context.start(middle);
    };
    const a = async (a) => {
      a.start((top) => void (job = top.start(outer)));
      await a.sleep(10);
      inner.start(waker(2, () => ticks++));
      job.cancel();
    };
    expect([(await play({ a })).rounds, ticks]).to.deep.equal([10, 0]);
  });

  it('keeps its name apart from its earlier lives after thousands of others', async () => {
    const ids = new Set();
    const Child = agentClass((child) => void ids.add(child.newId()));
    const names = ['first', ...Array.from({ length: 5000 }, (_, index) => `other-${index}`)];
    await play({
      a: async (a) => {
        for (let life = 0; life < 3; life++) await a.ams.spawn(names.map((name) => ({ name, type: Child })));
      },
    });
    expect(ids.size).to.equal(3 * names.length);
  });
});

describe('a loop whose pass leaves its waiting to others', () => {
  for (const [how, pass] of Object.entries({
    'starts a waker': (context) => void context.start(waker(1, () => undefined)),
    'does not await its sleep': (context) => void context.sleep(1),
  })) {
    it(`takes a round for each pass that ${how}`, async () => {
      const [cycled, stepped] = [[], []];
      await play({
        a: cyclic((context) => (pass(context), cycled.push(context.round) < 3)),
        b: stateMachine('again', {
          again: (context) => (pass(context), stepped.push(context.round) < 3 ? 'again' : undefined),
        }),
      });
      expect([cycled, stepped]).to.deep.equal([
        [0, 1, 2],
        [0, 1, 2],
      ]);
    });
  }
});

describe('a stall', () => {
  it('leads with its likeliest cause, and shows the unread messages that nearly match', async () => {
    const { message, waiters } = await rejection(
      play({
        listener: (listener) => void listener.on({ ontology: 'news' }, () => undefined),
        client: (client) => {
          tell(client, 'worker', 1, { ontology: 'part' });
          tell(client, 'worker', 2, { performative: 'cfp', ontology: 'other', language: 'sl' });
          return request(client, { to: 'worker' });
        },
        worker: (worker) => {
          const wanted = and(
            { performative: 'inform', sender: 'client' },
            { ontology: 'parts', language: 'json' },
          );
          serveRequests(worker, { perform: (_, context) => context.receive(wanted) });
        },
      }),
    );
    expect(waiters.map(({ agent }) => agent)).to.deep.equal(['worker', 'client', 'listener']);
    expect(message.split('\n')[2]).to.equal(
      '    unread: INFORM from client: its ontology is "part", not "parts", and its language is missing, not "json"',
    );
    expect(waiters[0].nearMisses).to.have.length(1);
  });

  it('names a conversation that keeps the message from its taker, or that the message lacks', async () => {
    const { waiters } = await rejection(
      play({
        a: (a) => (a.converse('c', (talk) => talk.receive({ sender: 'x', ontology: 'y' })), a.receive()),
        b: (b) => b.converse('c', (talk) => talk.receive()),
        c: (c) => (tell(c, 'a', 1, { conversationId: 'c' }), void tell(c, 'b', 1)),
      }),
    );
    expect(waiters.map(({ nearMisses }) => nearMisses)).to.deep.equal([
      ['INFORM from c: conversation c is open and holds it'],
      ['INFORM from c: its conversationId is missing, not "c"'],
    ]);
  });
});
