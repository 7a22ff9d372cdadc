import { Writable } from 'node:stream';
import { expect } from 'chai';
import { filter, map } from 'rxjs';
import { logEvents } from 'sac-ma/platform';
import winston from 'winston';
import { Channel } from '../../dist/platform/support/channel.js';
import { stage, tell } from '../support/society.js';

const cast = {
  a: (a) => {
    a.log('warn', 'careful');
    a.report({ step: 1 });
    tell(a, 'b', 'hello');
  },
  b: async (b) => (await b.receive()).content,
};

describe('the event stream', () => {
  it('shows every message and life-cycle event in order', async () => {
    const { platform, events } = stage(cast);
    await platform.run();
    expect(events.map(({ round, type, agent }) => `${round} ${type} ${agent ?? ''}`)).to.deep.equal([
      '0 started a',
      '0 started b',
      '0 log a',
      '0 report a',
      '0 message ',
      '0 stopped a',
      '1 stopped b',
    ]);
  });

  it('lets no observer harm an agent or another observer', async () => {
    const errors = [];
    const { platform, events } = stage(cast, { onObserverError: (error) => errors.push(error.message) });
    const messages = platform.events.pipe(filter(({ type }) => type === 'message'));
    const thrower = (text) => () => {
      throw new Error(text);
    };
    messages.subscribe(thrower('subscriber'));
    messages.subscribe(async () => thrower('promise')());
    messages.pipe(map(thrower('operator'))).subscribe();
    messages.subscribe(({ message }) => (message.content = 'forged'));
    expect((await platform.run()).results.get('b')).to.equal('hello');
    expect(errors).to.include.members(['subscriber', 'promise', 'operator']).and.have.length(4);
    expect(events).to.have.length(7);
  });

  it('is logged by winston, by level', async () => {
    const lines = [];
    const stream = new Writable({ write: (line, _, done) => done(void lines.push(JSON.parse(line))) });
    const logger = winston.createLogger({
      level: 'info',
      transports: [new winston.transports.Stream({ stream })],
    });
    const { platform } = stage(cast);
    logEvents(platform.events, logger);
    await platform.run();
    await new Promise((resolve) => logger.on('finish', resolve).end());
    expect(lines.map(({ level, message }) => `${level}: ${message}`)).to.deep.equal([
      'info: a started (Actor)',
      'info: b started (Actor#1)',
      'warn: a: careful',
      'info: a stopped',
      'info: b stopped',
    ]);
  });
});

describe('a channel', () => {
  it('keeps its order when a subscriber sends on it', () => {
    const channel = new Channel();
    const seen = [];
    channel.values.subscribe((value) => value < 3 && channel.send(value + 1));
    channel.values.subscribe((value) => seen.push(value));
    channel.send(1);
    expect(seen).to.deep.equal([1, 2, 3]);
  });

  it('tells of its end once, also to those who come later', () => {
    for (const [end, told] of [
      [(channel) => channel.close(), 'closed'],
      [(channel) => channel.fail(new Error('lost')), 'lost'],
    ]) {
      const channel = new Channel();
      const seen = [];
      const note = (value = 'closed') => seen.push(value.message ?? value);
      channel.values.subscribe({ next: note, error: note, complete: note });
      end(channel);
      channel.fail(new Error('again'));
      channel.values.subscribe({ next: note, error: note, complete: note });
      channel.send('late');
      expect([seen, channel.observed]).to.deep.equal([[told, told], false]);
    }
  });
});
