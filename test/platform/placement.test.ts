import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { Agent, AgentError } from 'sac-ma/platform';
import { request, serveRequests } from 'sac-ma/protocols';
import { fixture } from '../support/files.js';
import { daemon, play, rejection, stage, tell } from '../support/society.js';

const MODULE = fixture('outsiders.js');

function society(specs, threads) {
  const staged = stage({}, { modules: [MODULE], threads });
  for (const [name, spec] of Object.entries(specs))
    staged.platform.spawn({ name, onFailure: 'stop', ...spec });
  return staged;
}

/** The outcome, which must be the same on one thread and on two, as must the trace. */
async function onAnyPlacement(specs) {
  const [alone, spread] = [society(specs, 1), society(specs, 2)];
  const { results, failures } = await alone.platform.run();
  expect((await spread.platform.run()).results).to.deep.equal(results);
  expect(JSON.stringify(spread.events)).to.equal(JSON.stringify(alone.events));
  return { results: Object.fromEntries(results), failures, events: alone.events };
}

describe('outside work', () => {
  it('that is already done does not end a turn early', async () => {
    const { results, failures } = await onAnyPlacement({
      a: { type: 'SettledHolder' },
      b: { type: 'Bystander' },
    });
    expect([results, failures]).to.deep.equal([{ b: 3 }, []]);
  });

  it('resumes in the order in which it was held', async () => {
    const { results } = await onAnyPlacement({
      a: { type: 'Holder', args: [30, 1, 15] },
      b: { type: 'Holder', args: [1, 30, 0] },
    });
    expect(results).to.deep.equal({ a: [0, 1, 2], b: [0, 1, 2] });
  });

  it('may itself hold other work', async () => {
    const load = async (a) => (await a.hold(delay(5, 1))) + (await a.hold(delay(5, 2)));
    expect((await play({ a: (a) => a.hold(load(a), 10) })).results.a).to.equal(3);
  });

  it('is named as the cause if a responder awaits it bare', async () => {
    const server = daemon((server) => void serveRequests(server, { perform: () => delay(30) }));
    const error = await rejection(play({ server, client: (client) => request(client, { to: 'server' }) }));
    expect(error.message).to.match(/^agent server failed: .* wrapped in hold\(\)/);
  });

  it('may act for the agent that holds it', async () => {
    const { results } = await play({
      a: (a) => a.hold(delay(5).then(() => void tell(a, 'b', 'read'))),
      b: async (b) => [(await b.receive()).content, b.round],
    });
    expect(results.b).to.deep.equal(['read', 1]);
  });

  for (const how of ['and sends', 'and returns', 'and throws', 'in a behaviour']) {
    for (const neighbourHolds of [[60], []]) {
      it(`fails an agent that awaits it bare ${how}, beside ${neighbourHolds.length} holds`, async () => {
        const { failures, events } = await onAnyPlacement({
          neighbour: { type: 'Holder', args: neighbourHolds },
          rogue: { type: 'Rogue', args: how },
        });
        expect(failures.map(({ agent }) => agent)).to.deep.equal(['rogue']);
        expect(failures[0].reason).to.include(how === 'and throws' ? 'too late' : 'hold()');
        expect(events.filter(({ type }) => type === 'message')).to.deep.equal([]);
      });
    }
  }

  it('fails such an agent also in a society that never stalls', async () => {
    const { platform } = society(
      { a: { type: 'Holder', args: [] }, rogue: { type: 'Rogue', onFailure: 'escalate' } },
      2,
    );
    class Restless extends Agent {
      async run() {
        for (;;) await this.sleep(1);
      }
    }
    const error = await rejection(platform.spawn({ name: 'restless', type: Restless }).run());
    expect(error.message).to.include('rogue failed').and.include('hold()');
  });
});

describe('a class that no module exports', () => {
  it('is refused on any thread to an agent that may travel, and allowed to a pinned one', async () => {
    const type = 'Spawner';
    const { results } = await onAnyPlacement({ a: { type }, b: { type }, c: { type, pinned: true } });
    expect(results.a).to.include('a may run on any thread, so it cannot spawn the class Secret');
    expect(results.b).to.include('export the class, or pin b');
    expect(results.c).to.equal('spawned');
  });
});

describe("an agent's error", () => {
  const line = readFileSync(MODULE, 'utf8').split('new Date()')[0].split('\n').length;

  for (const threads of [1, 2]) {
    it(`keeps its place in the user's file, and is the cause of the AgentError, on ${threads} threads`, async () => {
      const specs = { a: { type: 'Bystander' }, b: { type: 'Thrower', onFailure: 'escalate' } };
      const { platform, events } = society(specs, threads);
      const error = await rejection(platform.run());
      expect(error).to.be.instanceOf(AgentError);
      expect(error.cause).to.be.instanceOf(Error).and.include({ name: 'TypeError', message: error.reason });
      expect(error.cause.stack).to.include(`outsiders.js:${line}:`);
      expect(events.find(({ type }) => type === 'failed').place).to.equal(`${MODULE}:${line}`);
      expect(JSON.stringify(events)).not.to.include('outsiders.js');
    });
  }
});
