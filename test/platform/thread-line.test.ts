import { setImmediate as nextPass, setTimeout as delay } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { expect } from 'chai';
import { Random } from 'sac-ma/platform';
import { BackOff, newLine, ThreadLine } from '../../dist/platform/transports/thread-line.js';
import { fixture } from '../support/files.js';
import { stage, tell } from '../support/society.js';

const looksArePending = () => process.getActiveResourcesInfo().includes('Immediate');

describe('the line between two threads', () => {
  for (const mayLook of [true, false]) {
    it(`carries frames of any size, answered at once or late, ${mayLook ? 'with' : 'without'} looking`, async () => {
      const { port1, port2 } = new MessageChannel();
      const [setup, random] = [newLine(mayLook), new Random(1)];
      let hear;
      const platform = new ThreadLine(setup, 'platform', port1, (frame) => hear(Buffer.from(frame)));
      const container = new ThreadLine(setup, 'container', port2, async (frame) => {
        const answer = Buffer.from(frame).reverse();
        if (random.below(5) === 0) await (random.below(2) === 0 ? delay(1) : nextPass());
        container.send(answer);
      });
      try {
        for (let round = 0; round < 200; round++) {
          const size = random.below(8) === 0 ? 2 ** 18 - 1 + random.below(3) : random.below(50);
          const frame = Buffer.alloc(size, `round ${round}`);
          const answer = new Promise((resolve) => (hear = resolve));
          platform.send(frame);
          expect((await answer).reverse().equals(frame)).to.equal(true);
        }
      } finally {
        port1.close();
      }
    });
  }

  it('lets timers fire while it looks for a frame, and soon stops looking', async () => {
    const { port1 } = new MessageChannel();
    new ThreadLine(newLine(true), 'platform', port1, () => undefined).send(Buffer.from('anyone?'));
    port1.unref();
    expect(looksArePending()).to.equal(true);
    for (let tries = 0; tries < 100 && looksArePending(); tries++) await delay(2);
    expect(looksArePending()).to.equal(false);
    port1.close();
  });

  it('seldom looks while that is in vain, and always again once it pays', () => {
    const backOff = new BackOff();
    const looksIn = (waits, note) =>
      Array.from({ length: waits }).filter(() => backOff.shouldLook() && (note(), true)).length;
    expect(looksIn(10_000, () => backOff.noteInVain())).to.be.within(10, 40);
    looksIn(1000, () => backOff.noteFound());
    expect(looksIn(1000, () => backOff.noteFound())).to.equal(1000);
  });

  it('brings content back from a worker as it was, and an Error that an agent there logs', async () => {
    const contents = [{ '\ud800': [0.1, '', {}] }, 'log', ['x'.repeat(300_000)], null, undefined];
    const { platform, events } = stage(
      {
        asker: async (asker) => {
          const answers = [];
          for (const content of contents) {
            tell(asker, 'far', content);
            answers.push((await asker.receive({ performative: 'inform' })).content);
          }
          expect(answers).to.deep.equal(contents);
        },
      },
      { modules: [fixture('travellers.js')], threads: 2 },
    );
    for (const name of ['near', 'far']) platform.spawn({ name, type: 'Echo', daemon: true });
    await platform.run();
    const { text } = events.find(({ type }) => type === 'log');
    expect(text).to.be.instanceOf(RangeError).and.include({ message: 'out of range' });
  });
});
