import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { Agent, InputError, Platform } from 'sac-ma/platform';
import { daemon, play, rejection, stage, tell } from '../support/society.js';

describe('shuffleArrivals', () => {
  const BUYERS = ['a', 'b', 'c'];
  const cast = (run) => Object.fromEntries(BUYERS.map((name) => [name, run]));

  /** The first to reach a seller, the DF and the AMS. */
  async function winners(options) {
    const buyer = async (me) => {
      // Writing to more agents must be no handicap.
      me.send({ performative: 'inform', receivers: me.name === 'a' ? ['b', 'c', 'seller'] : ['seller'] });
      const [, claimed] = await Promise.all([
        me.df.register({ type: 'buyer' }),
        me.ams.spawn({ name: 'prize', type: Prize, daemon: true }).then(
          () => true,
          () => false,
        ),
      ]);
      await me.sleep(5);
      return claimed;
    };
    const seller = async (me) => [
      (await me.receive()).sender,
      (await me.df.search({ type: 'buyer' }))[0].agent,
    ];
    const { results } = await play({ ...cast(buyer), seller }, options);
    return [...results.seller, BUYERS.find((name) => results[name])];
  }

  class Prize extends Agent {
    run() {
      return this.receive();
    }
  }

  it('lets each buyer win as often, at an agent, the DF and the AMS', async () => {
    const runs = [];
    for (let seed = 1; seed <= 300; seed++) runs.push(await winners({ seed, shuffleArrivals: true }));
    for (const place of [0, 1, 2])
      for (const name of BUYERS)
        expect(runs.filter((run) => run[place] === name).length).to.be.within(70, 130);
    expect(await winners({ seed: 7, shuffleArrivals: true })).to.deep.equal(runs[6]);
    for (const seed of [1, 2, 3]) expect(await winners({ seed })).to.deep.equal(['a', 'a', 'a']);
  });

  it("keeps each sender's order, duplicates too", async () => {
    const orders = new Set();
    for (let seed = 1; seed <= 20; seed++) {
      const reader = async (me) => {
        const mail = [];
        me.on({}, ({ sender, content }) => mail.push([sender, content]));
        await me.sleep(2);
        orders.add(mail.join());
        for (const name of BUYERS) {
          const own = mail.filter(([sender]) => sender === name).map(([, content]) => content);
          expect(own).to.deep.equal([1, 1, 2, 2, 3, 3]);
        }
        me.stop();
      };
      const writer = (me) => [1, 2, 3].forEach((step) => tell(me, 'reader', step));
      await play({ ...cast(writer), reader }, { seed, shuffleArrivals: true, faults: { duplication: 1 } });
    }
    expect(orders.size).to.equal(20);
  });
});

describe('endAfter', () => {
  class Counter extends Agent {
    woken = [];
    async run() {
      for (;;) {
        this.woken.push(this.round);
        await this.sleep(Number(this.args));
      }
    }
    resultSoFar() {
      return this.woken;
    }
  }
  const count = (period, options) =>
    new Platform(options).spawn({ name: 'c', type: Counter, args: String(period) }).run();

  for (const [period, endAfter, woken] of [
    [1, 3, [0, 1, 2, 3]],
    [0, 2, [0, 1, 2]],
    [5, 10, [0, 5, 10]],
    [5, 9, [0, 5]],
    [1, 0, [0]],
    [Infinity, 1e9, [0]],
  ]) {
    it(`${endAfter} gives the result so far of an agent that sleeps ${period}`, async () => {
      const { rounds, results } = await count(period, { endAfter, maxRounds: Math.min(endAfter, 50) });
      expect([rounds, results.get('c')]).to.deep.equal([endAfter, woken]);
    });
  }

  it('holds under the free-running clock, also where the wall clock has passed the round', async () => {
    for (const [period, roundMilliseconds] of [
      [0, 2],
      [1, 2],
      [Infinity, 2],
      [1, 1e-6],
    ]) {
      const { rounds, results } = await count(period, {
        endAfter: 5,
        clock: 'free-running',
        roundMilliseconds,
      });
      expect(rounds).to.equal(5);
      expect(results.get('c').at(-1)).to.be.within(0, 5);
    }
  });

  it('accounts for unread and undelivered mail', async () => {
    const writer = async (me) => {
      for (; ; await me.sleep(1)) tell(me, 'deaf', me.round);
    };
    const { events } = await play({ writer, deaf: (me) => me.sleep(99) }, { endAfter: 3 });
    expect(events.at(-2)).to.deep.equal({ type: 'stopped', round: 3, agent: 'deaf', unread: 3 });
    expect(events.at(-1)).to.include({ type: 'undeliverable', round: 3 });
    expect(events.at(-1).message.content).to.equal(3);
  });

  it('keeps what run returned, asks those that only listen, and lets a run end sooner', async () => {
    const asked = (result) => (me) => {
      me.resultSoFar = () => 'so far';
      me.on({}, () => undefined);
      return result;
    };
    const { results } = await play({ a: asked('returned'), b: asked(undefined) }, { endAfter: 4 });
    expect(results).to.deep.equal({ a: 'returned', b: 'so far' });
    expect((await play({ a: (me) => me.sleep(2) }, { endAfter: 50 })).rounds).to.equal(2);
    expect((await play({ a: daemon(asked(undefined)) })).results).to.deep.equal({});
  });

  it('hides no failure', async () => {
    const reasonOf = async (a, options) =>
      (await rejection(play({ a }, { endAfter: 9, ...options }))).message;
    const throwing = (me) => ((me.resultSoFar = () => JSON.parse('{')), me.receive());
    expect(await reasonOf(throwing)).to.match(/agent a failed: .*JSON/);
    expect(await reasonOf(async (me) => (await delay(5), me.report(1)))).to.include('hold()');
    expect((await rejection(count(1, { endAfter: 9, maxRounds: 4 }))).message).to.include('within 4 rounds');
  });

  it('is checked, like shuffleArrivals', () => {
    for (const options of [
      { endAfter: -1 },
      { endAfter: 1.5 },
      { endAfter: '3' },
      { shuffleArrivals: 'yes' },
    ])
      expect(() => new Platform(options)).to.throw(InputError, Object.keys(options)[0]);
  });
});

describe('the depth of a mailbox', () => {
  it('counts unread mail, that of conversations too, and none that found no room', async () => {
    const writer = (me) =>
      [1, 2, 3, 4].forEach((step) => tell(me, 'reader', step, { conversationId: step > 1 ? 'x' : 'y' }));
    const run = async (me) => {
      const depths = [me.mailboxDepth];
      await me.sleep(1);
      depths.push(me.mailboxDepth);
      me.report('full');
      await me.sleep(1);
      await me.converse('x', (own) => depths.push(own.mailboxDepth, own.poll().content, me.mailboxDepth));
      me.report('read one');
      await me.sleep(1);
      return [...depths, me.mailboxDepth];
    };
    const { platform } = stage({ writer, reader: { run, mailboxCapacity: 3 } });
    const seen = [];
    platform.events.subscribe(({ agent }) => agent === 'reader' && seen.push(platform.mailboxDepth(agent)));
    expect((await platform.run()).results.get('reader')).to.deep.equal([0, 3, 3, 2, 2, 2]);
    expect(seen).to.deep.equal([0, 3, 2, 2]);
    expect(platform.mailboxDepth('reader')).to.equal(undefined);
  });

  it('leaves an agent its own members of the new names', async () => {
    class Old extends Agent {
      resultSoFar = 5;
      async run() {
        this.mailboxDepth = 'mine';
        tell(this, this.name, 1);
        await this.sleep(1);
        this.report(this.mailboxDepth);
        await this.sleep(99);
      }
    }
    const platform = new Platform({ endAfter: 2 }).spawn({ name: 'old', type: Old });
    const seen = [];
    platform.events.subscribe(({ data }) => data && seen.push(data, platform.mailboxDepth('old')));
    expect((await platform.run()).results.size).to.equal(0);
    expect(seen).to.deep.equal(['mine', 1]);
  });
});
