import { expect } from 'chai';
import fc from 'fast-check';
import { lendCores } from 'sac-ma/platform';
import { cast, settings, troupes } from '../support/actor-programs.js';
import { fixture, startNode } from '../support/files.js';
import { useNats } from '../support/nats.js';
import { stage } from '../support/society.js';

const modules = [fixture('actor.js')];
const RUNS = Number(process.env.FUZZ_RUNS ?? 0);

async function eventsOf(drawn, options) {
  const { platform, events } = stage({}, { modules, ...options });
  for (const spec of drawn.flatMap(cast)) platform.spawn(spec);
  const depths = new Map();
  platform.events.subscribe((event) => {
    if (event.agent !== undefined) depths.set(event, platform.mailboxDepth(event.agent));
  });
  const { rounds, results } = await platform.run();
  return [
    ...events.map((event) => ({ ...event, depth: depths.get(event) })),
    { type: 'outcome', round: rounds, results: [...results] },
  ];
}

const traceOf = async (drawn, options) =>
  (await eventsOf(drawn, options)).map((event) => JSON.stringify(event));

/** Many troupes in one society, since threads are slow to start. */
const crowds = fc.array(troupes({ requests: true, failures: true }), { minLength: 25, maxLength: 25 });

function sameTraceOn(placement, seed, numRuns) {
  let runs = 0;
  const property = fc.asyncProperty(crowds, settings, async (drawn, { endAfter = 3, ...rest }) => {
    // The runs are few, so they take turns. The end comes late enough for a long trace.
    const turn = runs++;
    const options = {
      ...rest,
      shuffleArrivals: turn % 2 === 0,
      endAfter: turn % 3 === 0 ? endAfter + 4 : undefined,
    };
    const alone = await traceOf(drawn, options);
    expect(alone.length).to.be.above(500);
    const elsewhere = await traceOf(drawn, { ...options, ...placement });
    const first = alone.findIndex((line, index) => line !== elsewhere[index]);
    expect(elsewhere[first], `${elsewhere[first]}\n${alone[first]}`).to.equal(alone[first]);
    expect(elsewhere.length).to.equal(alone.length);
  });
  return fc.assert(property, { seed, numRuns: RUNS || numRuns, endOnFailure: true });
}

describe('random agent programs', () => {
  it('leave no message that is not taken, returned, struck by a fault or counted unread', async () => {
    const seen = new Set();
    const plain = troupes({ requests: false, failures: true });
    const property = fc.asyncProperty(plain, settings, async (actors, options) => {
      const count = { sent: 0, duplicated: 0, lost: 0, partitioned: 0, returned: 0, taken: 0, unread: 0 };
      process.removeAllListeners('message-taken').on('message-taken', () => count.taken++);
      for (const event of await eventsOf([actors], options)) {
        expect(event.round).to.be.at.most(options.endAfter ?? Infinity);
        if (event.type === 'stopped') expect(event.depth).to.equal(event.unread);
        if (event.type === 'message')
          count.sent += event.message.receivers.filter((to) => to !== 'ams').length;
        if (event.type === 'fault' && event.kind !== 'delayed') count[event.kind]++;
        if (event.type === 'undeliverable' && event.receiver !== 'ams') count.returned++;
        if (event.type === 'stopped') count.unread += event.unread;
      }
      const { sent, duplicated, lost, partitioned, returned, taken, unread } = count;
      expect(sent + duplicated).to.equal(lost + partitioned + returned + taken + unread);
      for (const fate in count) if (count[fate] > 0) seen.add(fate);
    });
    await fc.assert(property, { seed: 1, numRuns: RUNS || 400 });
    expect(seen.size).to.equal(7);
  });

  it('do up to the round of endAfter just what they would have done without it', async () => {
    const all = troupes({ requests: true, failures: true });
    const property = fc.asyncProperty(all, settings, fc.nat(12), async (actors, options, endAfter) => {
      const whole = await eventsOf([actors], { ...options, endAfter: undefined });
      const cut = await eventsOf([actors], { ...options, endAfter });
      const shared = whole.filter(({ type, round }) => type !== 'outcome' && round <= endAfter);
      expect(JSON.stringify(cut.slice(0, shared.length))).to.equal(JSON.stringify(shared));
      const acts = cut
        .slice(shared.length)
        .filter(
          ({ type, message }) =>
            type === 'report' ||
            (type === 'message' &&
              !['ams', 'df'].includes(message.sender) &&
              message.performative !== 'failure'),
        );
      expect(acts).to.deep.equal([]);
    });
    await fc.assert(property, { seed: 4, numRuns: RUNS || 150 });
  });

  it('give the same trace on one thread and on three', () => sameTraceOn({ threads: 3 }, 2, 5));

  describe('over NATS', () => {
    const { broker, defer } = useNats();

    it('give the same trace as on one thread', async () => {
      const nats = { url: (await broker()).url };
      const stop = new AbortController();
      const lent = lendCores({ nats, modules, threads: 2, signal: stop.signal });
      defer(() => (stop.abort(), lent));
      await sameTraceOn({ nats }, 3, 3);
    });
  });
});

describe("a long run's heap", () => {
  for (const society of [
    'requests that are never answered',
    'requests that are agreed to and never done',
    'requests that are answered too late',
    'long timeouts behind an earlier timer',
    'lost races behind an earlier timer',
    'spawns under new names',
    'agents that each spawn the next',
    'a behaviour that restarts itself',
    'requests that lose a race',
    'late answers in conversations that the user named',
    'a behaviour that restarts itself inside another',
    'random programs under faults',
  ]) {
    it(`stays flat with ${society}`, async () => {
      const { stdout, stderr } = await startNode(['--expose-gc', fixture('long-run.js'), society]).ended;
      expect(stdout, stderr).to.match(/^-?\d+$/);
      // That is 50 bytes a step.
      expect(Number(stdout)).to.be.below(1_500_000);
    });
  }
});
