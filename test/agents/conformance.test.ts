import { expect } from 'chai';
import { assertConformance } from 'sac-ma';
import { defineProtocol, queryRef, serveQueries } from 'sac-ma/protocols';
import { cli, EXAMPLE, scratch } from '../support/files.js';
import { rejection } from '../support/society.js';

async function failedChecks(protocol) {
  const { message } = await rejection(
    assertConformance(
      typeof protocol === 'function' ? defineProtocol({ name: 'flawed', join: protocol }) : protocol,
    ),
  );
  return [...message.matchAll(/^- ([^:]+):/gm)].map(([, name]) => name);
}

describe('the conformance check', () => {
  it('catches a protocol that never ends, by waiting or by sleeping', async () => {
    expect(await failedChecks((me) => me.onLevel(() => me.agent.receive({ ontology: 'never' })))).to.include(
      'ends',
    );
    const sleepless = async (me) => {
      for (;;) await me.agent.sleep(100);
    };
    expect(await failedChecks(sleepless)).to.include('ends');
  });

  it('catches Math.random', async () => {
    const gambler = (me) => {
      me.onMessage('inform', () => undefined);
      // So seldom that two runs would not differ.
      me.onLevel(() => me.tell(me.peers, Math.random() < 1e-12));
    };
    expect(await failedChecks(gambler)).to.deep.equal(['repeats under one seed']);
  });

  it('catches mail that is never read', async () => {
    const deaf = (me) => {
      me.onMessage('propose', () => undefined);
      me.onLevel(() => me.tell(me.peers, me.best));
    };
    expect(await failedChecks(deaf)).to.deep.equal(['reads its mail']);
  });

  it('catches state shared between agents, which shows only on two threads', async () => {
    const module = scratch(
      'leaky.js',
      `import { defineProtocol } from 'sac-ma/protocols';
       let latest;
       export default defineProtocol({ name: 'leaky', join(me) { latest = me.rank; me.onMessage('inform', () => 0); me.onLevel(() => me.tell(me.peers, latest)); } });`,
    );
    expect(await failedChecks(module)).to.deep.equal(['repeats under one seed']);
  });

  it('catches a protocol that needs a peer', async () => {
    expect(await failedChecks((me) => me.peers[0].length)).to.deep.equal(['copes with one agent']);
  });

  const asking = (onAnswer, timeout) => (me) => {
    serveQueries(me.agent, { answer: () => me.best });
    me.onLevel(
      async () => me.peers.length > 0 && onAnswer(await queryRef(me.agent, { to: me.peers[0], timeout })),
    );
  };

  it('catches a wait without a deadline', async () => {
    expect(await failedChecks(asking(() => undefined))).to.deep.equal(['copes with lost messages']);
  });

  it('catches an answer that is taken for granted', async () => {
    const careless = asking((answer) => answer.status === 'timed-out' || answer.content.score, 5);
    expect(await failedChecks(careless)).to.deep.equal(['copes with a crashed peer']);
  });
});

describe("a user's protocol, in a folder with no install", () => {
  const solveWith = (...flags) =>
    cli('solve', EXAMPLE, '--agents', 4, '--iterations', 10, '--json', '--protocol', ...flags);

  it('loads as TypeScript with its own imports, on worker threads, with parameters', async () => {
    scratch('package.json', { type: 'commonjs' });
    scratch('every.ts', 'export enum Every { Level = 1 }');
    scratch(
      'mine.ts',
      `import { defineProtocol, type Level } from 'sac-ma/protocols';
       import { Every } from './every.js';
       export default defineProtocol({
         name: 'paper',
         parameters: { interval: { default: Every.Level } },
         join(me, { interval }) {
           me.onMessage('inform', ({ content }) => me.avoid(content));
           me.onLevel(({ number }: Level) => number % interval === 0 && me.tell(me.peers, me.best));
         },
       });`,
    );
    const [one, two] = [
      await solveWith('./mine.ts', '--threads', 1, '--param', 'interval=30'),
      await solveWith('mine.ts', '--threads', 2, '--param', 'interval=30'),
    ];
    expect(two).to.deep.equal({ ...one, code: 0, stderr: '' });
    expect(JSON.parse(two.stdout).run.messages.cooperation).to.equal(4 * 3 * 3);
  });

  for (const [file, source, complaint] of [
    ['absent.ts', undefined, 'absent.ts: cannot be loaded: no such file'],
    ['broken.ts', 'export default {\n  name: ,\n}', 'Unexpected token (2:9)'],
    ['broken.js', 'export default {\n  name: ,\n}', 'Unexpected token (2:9)'],
    [
      'bare.js',
      'export default { name: "bare" }',
      'must export one protocol made by defineProtocol, and exports 0',
    ],
  ]) {
    it(`exits 2 for ${file}`, async () => {
      const { code, stderr } = await solveWith(scratch(file, source));
      expect(code).to.equal(2);
      expect(stderr)
        .to.include(file)
        .and.include(complaint)
        .and.not.match(/\n\s+at /);
    });
  }
});
