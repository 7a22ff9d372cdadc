import { truncateSync } from 'node:fs';
import { expect } from 'chai';
import { generate } from 'sac-ma';
import { share } from 'sac-ma/platform';
import { CLI, EXAMPLE, scratch, start } from '../support/files.js';

/** The caps catch a refusal that comes only after the work; they are no measure of speed. */
const capped = (args) =>
  start(process.execPath, ['--max-old-space-size=256', CLI, ...args.map(String)], { timeout: 60_000 }).ended;
const listOf = (count, item) => `[${Array(count).fill(item).join()}]`;
const instanceWith = (rest) =>
  scratch('large.json', `{"format":"green-sarp/1","depot":{},"fleet":{"vehicles":1},${rest}}`);
const planWith = (more) => scratch('large-plan.json', { instances: [EXAMPLE], ...more });
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

function vastFile() {
  truncateSync(scratch('vast', 'ab'), 2 ** 30);
  return scratch('vast');
}

describe('past a limit, under a cap on memory and time', () => {
  for (const [complaint, argsOf] of [
    ['a file may have at most 64 MB', () => ['solve', vastFile()]],
    ['a line may have at most 64 MB', () => ['sniff', vastFile()]],
    ['nested over 64 deep', () => ['solve', scratch('deep.json', '['.repeat(5e6))]],
    [
      'at most 400000 values',
      () => ['check', EXAMPLE, scratch('many.json', `{"routes":${listOf(5e6, '{}')}}`)],
    ],
    ['at most 50000 rows', () => ['solve', scratch('rows.txt', '1 2 3\n'.repeat(5e6))]],
    ['at most 100000 characters', () => ['solve', scratch('row.txt', '1 '.repeat(1e7))]],
    ['requests: may hold at most 10000', () => ['solve', instanceWith(`"requests":${listOf(10_001, '{}')}`)]],
    [
      'more problems',
      () => ['check', EXAMPLE, scratch('wrong.json', `{"routes":${listOf(100_000, '0.5')}}`)],
    ],
    [
      'too many of its values are wrong',
      () => ['check', EXAMPLE, scratch('wrong.json', `{"routes":[{"nodes":${listOf(399_000, '0.5')}}]}`)],
    ],
    [
      'at most 2000 locations',
      () => ['solve', instanceWith(`"requests":[],"matrices":{"distance":${listOf(2001, '[]')}}`)],
    ],
    [
      'far more than the instance has places',
      () => ['check', EXAMPLE, scratch('long.json', `{"routes":[{"nodes":${listOf(1e5, '1')}}]}`)],
    ],
    ['--requests: must be at most 10000', () => ['generate', '--requests', 1e9]],
    ['--agents: must be at most 2000', () => ['solve', EXAMPLE, '--agents', 1e9]],
    [
      '--agents: must be at most 1000 for 1000 requests',
      () => ['solve', scratch('wide.json', generate({ requests: 1000 })), '--agents', 1001],
    ],
    [
      'rivals, and the limit is 1000',
      () => [
        'experiment',
        planWith({ settings: { agents: upTo(900), iterations: upTo(900), nonImproving: upTo(900) } }),
      ],
    ],
    [
      'runs, and the limit is 1000000',
      () => ['experiment', planWith({ settings: { agents: upTo(900) }, seeds: 10_000 })],
    ],
  ]) {
    it(`exits 2 with "${complaint}"`, async () => {
      const { code, stderr } = await capped(argsOf());
      expect(stderr).to.include(complaint);
      expect(code).to.equal(2);
    });
  }

  it('stops reading a device that never ends', async function () {
    if (process.platform === 'win32') this.skip();
    const { code, stderr } = await capped(['solve', '/dev/zero']);
    expect([code, stderr.includes('a file may have at most 64 MB')]).to.deep.equal([2, true]);
  });

  it('refuses content whose copy would fill the memory', () => {
    const doubled = upTo(60).reduce((half) => [half, half], 'x');
    const wide = Array(10_000).fill(Array(10_000).fill('x'));
    for (const content of [doubled, wide])
      expect(() => share(content)).to.throw(RangeError, 'at most 10000000 values');
  });
});
