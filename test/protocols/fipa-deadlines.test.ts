import { expect } from 'chai';
import fc from 'fast-check';
import {
  contractNet,
  iteratedContractNet,
  queryIf,
  queryRef,
  Refusal,
  request,
  serveContractNet,
  serveQueries,
  serveRequests,
} from 'sac-ma/protocols';
import { converse, silent, throwing } from '../support/conversations.js';

/** A step of a responder that takes some rounds. The context is every step's last argument. */
const taking =
  (rounds) =>
  async (...args) => {
    if (rounds > 0) await args.at(-1).sleep(rounds);
    return true;
  };
const worker =
  (thinking, working, more = {}) =>
  (agent) => {
    const [consider, perform] = [taking(thinking), taking(working)];
    serveContractNet(agent, { bid: consider, perform, ...more });
    serveRequests(agent, { consider, perform });
    serveQueries(agent, { consider, answer: perform, ...more });
  };
const all = (bids) => bids;
const statuses = (answers) => answers.map(({ responder, status }) => `${responder} ${status}`);

describe('separate deadlines for the first reply and for the work', () => {
  it('a silent bidder does not delay the award, and a long job does not time out', async () => {
    for (const timeouts of [
      { replyTimeout: 4, workTimeout: 200 },
      { replyTimeout: 4, workTimeout: Infinity },
      { replyTimeout: 4, timeout: 200 },
      { replyTimeout: 4 },
      { timeout: 4, workTimeout: Infinity },
    ]) {
      const { result, round } = await converse(
        (i) => contractNet(i, { to: ['a', 'b'], award: all, ...timeouts }),
        { a: worker(0, 100), b: silent },
      );
      expect([statuses(result.setbacks), statuses(result.results), round]).to.deep.equal([
        ['b timed-out'],
        ['a informed'],
        4 + 2 + 100,
      ]);
    }
  });

  it('each call carries the deadline for bids, and the award that for the work', async () => {
    for (const [workTimeout, due] of [
      [50, 58],
      [Infinity, undefined],
    ]) {
      const deadlines = [];
      const award = (bids, call) => (call === 1 ? { again: bids, content: null } : bids);
      const byHand = (agent) =>
        agent.on({}, (message) => {
          deadlines.push(message.replyBy);
          agent.reply(message, { performative: message.performative === 'cfp' ? 'propose' : 'inform' });
        });
      await converse(
        (i) => iteratedContractNet(i, { to: ['a', 'b'], award, timeout: 99, replyTimeout: 6, workTimeout }),
        { a: byHand, b: silent },
      );
      expect(deadlines).to.deep.equal([6, 12, due]);
    }
  });

  it("a bidder's wait for the decision follows the deadline for bids", async () => {
    const lost = async (timeouts, faultsAffect) => {
      let round;
      await converse(
        (i) => contractNet(i, { to: ['a'], award: () => [], ...timeouts }),
        { a: (a) => worker(0, 0, { onLoss: () => (round = a.round) })(a) },
        { faults: { loss: 1 }, faultsAffect },
      );
      return round;
    };
    const decision = { performative: 'reject-proposal' };
    expect(await lost({ replyTimeout: 4, workTimeout: Infinity }, decision)).to.equal(11);
    expect(await lost({ timeout: 4 }, decision)).to.equal(11);

    const { result } = await converse(
      (i) => contractNet(i, { to: ['a', 'b'], award: all, replyTimeout: 90, workTimeout: 2 }),
      { a: worker(0, 0), b: silent },
    );
    expect(statuses(result.results)).to.deep.equal(['a informed']);
  });

  it("work without a deadline ends with the worker's death", async () => {
    const timeouts = { timeout: 4, workTimeout: Infinity };
    for (const ask of [
      async (i) => (await contractNet(i, { to: ['a'], award: all, ...timeouts })).results[0],
      (i) => request(i, { to: 'a', ...timeouts }),
    ]) {
      const faults = { crashes: [{ agent: 'a', round: 20 }] };
      expect((await converse(ask, { a: worker(0, 100) }, { faults })).result.status).to.equal('failed');
    }
  });

  it('a repeated AGREE buys no time', async () => {
    const staller = async (agent) => {
      const question = await agent.receive();
      for (let times = 0; times < 9; times++) {
        agent.reply(question, { performative: 'agree' });
        await agent.sleep(3);
      }
    };
    const { result, round } = await converse((i) => request(i, { to: 'a', workTimeout: 5 }), { a: staller });
    expect([result.status, round]).to.deep.equal(['timed-out', 2 + 5]);
  });

  it('a query is agreed to only by a responder that considers it', async () => {
    for (const [consider, said] of [
      [undefined, 'i query-if, a inform'],
      [() => undefined, 'i query-if, a agree, a inform'],
      [throwing(new Refusal('no')), 'i query-if, a refuse'],
    ]) {
      const talk = await converse((i) => queryIf(i, { to: 'a' }), { a: worker(0, 0, { consider }) });
      expect(talk.said).to.equal(said);
    }
  });

  it('refuses a deadline that is no number of rounds, before anything is sent', async () => {
    for (const [name, value, found] of [
      ['replyTimeout', -1, '-1'],
      ['workTimeout', NaN, 'NaN'],
      ['workTimeout', null, 'null'],
      ['workTimeout', '5', "'5'"],
    ]) {
      const { result, said } = await converse(
        async (i) => {
          const attempts = [
            async () => request(i, { to: 'a', [name]: value }),
            async () => contractNet(i, { to: ['a'], award: all, [name]: value }),
          ];
          return Promise.all(attempts.map((attempt) => attempt().catch(({ message }) => message)));
        },
        { a: worker(0, 0) },
      );
      const message = `${name} must be a number of rounds from 0, or Infinity; found ${found}`;
      expect([result, said]).to.deep.equal([[message, message], '']);
    }
  });

  it('every mix of deadlines ends in the round and with the status that they imply', async () => {
    const rounds = fc.option(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant(Infinity)), {
      nil: undefined,
      freq: 3,
    });
    const timeouts = fc.record({ timeout: rounds, replyTimeout: rounds, workTimeout: rounds });
    const initiators = fc.constantFrom(contractNet, iteratedContractNet, request, queryRef);
    await fc.assert(
      fc.asyncProperty(
        initiators,
        timeouts,
        fc.nat(4),
        fc.integer({ min: 1, max: 8 }),
        async (ask, given, thinking, working) => {
          const { timeout = Infinity, replyTimeout = timeout, workTimeout } = given;
          const isNet = ask === contractNet || ask === iteratedContractNet;
          const replied = 2 + thinking;
          const done = replied + working + (isNet ? 2 : 0);
          const due = isNet || workTimeout !== undefined ? replied + (workTimeout ?? timeout) : timeout;
          let expected = done <= due ? ['informed', done] : ['timed-out', Math.max(due, replied)];
          if (replied > replyTimeout) expected = ['timed-out', replyTimeout];

          const { result, round } = await converse(
            (i) => ask(i, { to: isNet ? ['a'] : 'a', award: all, ...given }),
            { a: worker(thinking, working) },
          );
          const [{ status }] = isNet ? [...result.results, ...result.setbacks] : [result];
          expect([status, round]).to.deep.equal(expected);
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });
});
