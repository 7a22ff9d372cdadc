import { deepStrictEqual } from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { PERFORMATIVES, Random, share } from 'sac-ma/platform';
import { compose } from '../../dist/platform/acl/message.js';
import { Codec } from '../../dist/platform/transports/encoding/codec.js';
import { checkedReport, checkedTurn } from '../../dist/platform/transports/nats/checks.js';
import { SEEDED } from '../support/instances.js';

const unit = fc.constantFrom('a', '\0', 'é', 'ÿ', 'Ā', '\ud800', '\udfff', '🚕', '\ufeff', '"');
const text = fc.oneof(
  fc.string({ unit, maxLength: 4 }),
  fc.constantFrom('constructor', 'toString', 'length', '0', '7', '-1', '__proto__ '),
  fc
    .tuple(fc.constantFrom(47, 48, 99, 100, 200), fc.string({ unit, maxLength: 1 }))
    .map(([length, last]) => 'x'.repeat(length) + last),
);
const edges = [7, 26, 31, 32, 53].flatMap((bits) => [-1, 0, 1].map((step) => 2 ** bits + step));
const number = fc.oneof(
  fc.integer({ min: -20, max: 20 }),
  fc.constantFrom(-0, ...edges, ...edges.map((edge) => -edge)),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, true, false),
    number,
    text,
    fc.array(tie('data'), { maxLength: 4 }),
    fc.dictionary(text, tie('data'), { maxKeys: 4 }),
    tie('data').map((part) => ((shared) => [shared, { again: shared }])(share(part))),
  ),
}));
const society = (size) => Array.from({ length: size }, (_, rank) => `agent${rank}`);
const receivers = fc.oneof(
  fc.array(text, { minLength: 1, maxLength: 10 }),
  fc.subarray(society(40)),
  fc.shuffledSubarray(society(12)),
  fc.nat(39).map((sender) => society(40).toSpliced(sender, 1)),
);
const optional = ['language', 'encoding', 'ontology', 'protocol', 'conversationId', 'replyWith', 'inReplyTo'];
const draft = fc.record(
  {
    performative: fc.constantFrom(...PERFORMATIVES),
    receivers,
    replyTo: receivers,
    ...Object.fromEntries(optional.map((field) => [field, text])),
    replyBy: number,
    userDefined: fc.dictionary(text, text, { maxKeys: 2 }),
    content: data,
  },
  { requiredKeys: ['performative', 'receivers'] },
);
const message = fc.tuple(text, draft).map(([sender, fields]) => compose(sender, fields));
const agent = fc.oneof(fc.nat(20), fc.maxSafeNat());
const effectOf = (type, fields) =>
  fc.record({ type: fc.constant(type), agent, ...fields }, { noNullPrototype: true });
const effect = fc.oneof(
  { weight: 4, arbitrary: effectOf('sent', { message }) },
  effectOf('returned', { message, reason: fc.constantFrom('ended', 'full') }),
  effectOf('report', { data: data.map(share) }),
  effectOf('log', { level: fc.constant('info'), text }),
);
const recipients = fc.oneof(
  fc.array(agent, { minLength: 1, maxLength: 10 }),
  fc.subarray([...society(40).keys()], { minLength: 1 }),
);

const turnOf = (mail, orders = []) => ({
  round: 3,
  orders,
  inspect: false,
  messages: mail.flatMap(([each, agents]) => agents.map(() => each)),
  recipients: mail.flatMap(([, agents]) => agents),
});
const reportOf = (messages) => ({
  effects: messages.map((each) => ({ type: 'sent', agent: 0, message: each })),
  wakeAt: null,
});
const inform = (content, to = ['b'], sender = 'a') =>
  compose(sender, { performative: 'inform', receivers: to, content });

function isDeepFrozen(value) {
  if (typeof value !== 'object' || value === null) return true;
  return Object.isFrozen(value) && Object.values(value).every(isDeepFrozen);
}

/** Both ends of a line. What it carries must arrive the same, with its keys in the same order. */
function line() {
  const [platform, container] = [new Codec(), new Codec()];
  const carried = { bytes: 0 };
  const carry = (sent, frame, decode) => {
    carried.bytes = frame.length;
    const arrived = decode(frame);
    deepStrictEqual(arrived, sent);
    for (const list of ['messages', 'effects', 'orders'])
      expect(JSON.stringify(arrived[list]) === JSON.stringify(sent[list])).to.equal(true);
    return arrived;
  };
  return Object.assign(carried, {
    turn: (turn) => carry(turn, platform.encodeTurn(turn), (frame) => container.decodeTurn(frame)),
    report: (report) =>
      carry(report, container.encodeReport(report), (frame) => platform.decodeReport(frame)),
  });
}

describe('turns and reports as bytes', () => {
  it('arrive the same and frozen, round after round, and pass the checks for another machine', () => {
    const round = fc.record({
      effects: fc.array(effect, { maxLength: 5 }),
      wakeAt: fc.constantFrom(null, 0, 1e300),
      mail: fc.array(fc.tuple(fc.oneof(message, fc.nat()), recipients), { maxLength: 5 }),
    });
    fc.assert(
      fc.property(fc.array(round, { maxLength: 5 }), (rounds) => {
        const ends = line();
        const sent = [inform(1)];
        for (const { effects, wakeAt, mail } of rounds) {
          const report = checkedReport(ends.report({ effects, wakeAt }));
          deepStrictEqual(report, { effects, wakeAt });
          sent.push(...report.effects.flatMap((each) => each.message ?? []));
          // A number picks what the container has sent, in this round or before.
          const pick = (each) => (typeof each === 'number' ? sent.at(-1 - (each % sent.length)) : each);
          const given = turnOf(mail.map(([each, agents]) => [pick(each), agents]));
          const turn = checkedTurn(ends.turn(given));
          deepStrictEqual(turn, given);
          expect([...sent, ...turn.messages].every(isDeepFrozen)).to.equal(true);
          expect(report.effects.every((each) => isDeepFrozen(each.data))).to.equal(true);
        }
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });

  it('carry content that is deep, wide or huge', () => {
    const nest = (inner) => Array.from({ length: 100 }).reduce((value) => [value], inner);
    const wide = Object.fromEntries(society(20_000).map((name, rank) => [name, rank / 3]));
    const ends = line();
    for (const content of [
      nest(share(nest(1))),
      wide,
      'é'.repeat(5e6),
      new Array(300_000).fill(-1),
      [],
      {},
    ]) {
      checkedReport(ends.report(reportOf([inform(content)])));
      checkedTurn(ends.turn(turnOf([[inform(content), [1]]])));
    }
  });

  it('keep the values that no content has, which another machine may not send', () => {
    for (const odd of [NaN, -0, Infinity, undefined]) {
      const report = line().report({ effects: [{ type: 'report', agent: 1, data: [odd] }], wakeAt: null });
      expect(() => checkedReport(report)).to.throw('what JSON cannot');
    }
    const report = { effects: [{ type: 'report', agent: 1, data: JSON.parse('{"__proto__":{}}') }] };
    expect(() => line().report(report)).to.throw('the key __proto__');
  });

  it('stay right when there are more names and groups than the ends keep', () => {
    const random = new Random(1);
    const names = society(12_000);
    const ends = line();
    const groups = [];
    for (let round = 0; round < 30; round++) {
      groups.push(random.sample(names, 4000));
      const lists = [groups.at(-1), groups.at(-1).slice(5), groups[random.below(groups.length)].slice(0, 50)];
      ends.report(
        reportOf(
          [...lists, ...names.slice(200 * round, 200 * round + 200).map((name) => [name])].map((to) =>
            inform(0, to),
          ),
        ),
      );
    }
  });

  it('spell out the receivers of broadcasts only at first, also when some have died', () => {
    const everyone = society(1000);
    const ends = line();
    const bytesOfRound = (living) => {
      const senders = living.filter((_, rank) => rank % 10 === 3);
      const broadcastOf = (sender) =>
        inform(
          0,
          living.filter((name) => name !== sender),
          sender,
        );
      const numbers = living.map((name) => Number(name.slice(5))).filter((each) => each % 2 === 0);
      ends.report(reportOf(senders.map(broadcastOf)));
      const up = ends.bytes;
      const turn = turnOf(
        senders
          .slice(0, 3)
          .map((sender, index) => [broadcastOf(sender), numbers.toSpliced(7 * index, 1).slice(0, 40)]),
      );
      ends.turn(turn);
      return Math.max(up / senders.length, ends.bytes / 6);
    };
    expect(bytesOfRound(everyone)).to.be.above(100);
    expect(bytesOfRound(everyone)).to.be.below(40);
    expect(bytesOfRound(everyone.toSpliced(500, 1).toSpliced(20, 1))).to.be.below(50);
  });

  it('hold a shared part once, and do not carry back what the container has just sent', () => {
    const instance = share({ places: society(2000) });
    const ends = line();
    ends.turn(turnOf([[inform({ instance }), [0]]]));
    const [once, second] = [ends.bytes, line()];
    const { messages } = second.turn(turnOf([0, 1, 2].map((rank) => [inform({ instance, rank }), [rank]])));
    expect(second.bytes).to.be.below(once + 100);
    expect(messages[2].content.instance).to.equal(messages[0].content.instance);

    const { effects } = ends.report(reportOf([inform(instance), inform(society(99), ['b', 'c'])]));
    ends.turn(turnOf(effects.map(({ message: each }) => [each, [1]])));
    expect(ends.bytes).to.be.below(100);

    const small = inform(1);
    const [{ message: passedOn }] = ends.report(reportOf([small])).effects;
    expect(ends.turn(turnOf([[passedOn, [1]]])).messages[0]).to.equal(small);
  });

  it('may not stand for a vast value, if they come from another machine', () => {
    const doubled = Array.from({ length: 40 }).reduce((half) => share([half, half]), [1]);
    const frame = new Codec().encodeReport(reportOf([inform(doubled)]));
    expect(() => checkedReport(new Codec().decodeReport(frame))).to.throw('too large');
  });

  it('are refused when cut short, and when damaged are refused or still well formed', () => {
    fc.assert(
      fc.property(
        fc.array(message, { minLength: 1, maxLength: 3 }),
        fc.nat(),
        fc.nat(255),
        (sent, at, byte) => {
          const frame = Uint8Array.from(new Codec().encodeReport(reportOf(sent)));
          expect(() => new Codec().decodeReport(frame.subarray(0, at % frame.length))).to.throw();
          frame[at % Math.min(frame.length, 200)] = byte;
          let report;
          try {
            report = checkedReport(new Codec().decodeReport(frame));
          } catch {
            return;
          }
          for (const { message: each } of report.effects) deepStrictEqual(compose(each.sender, each), each);
        },
      ),
      { ...SEEDED, numRuns: 300 },
    );
  });
});
