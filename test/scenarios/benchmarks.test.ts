import { cpSync } from 'node:fs';
import { expect } from 'chai';
import { fixture, inProject, scratch, startNode } from '../support/files.js';

describe('the records benchmark', () => {
  it('runs a family from a folder, and reports against its known values', async () => {
    cpSync(fixture('solved'), scratch('data/solved'), { recursive: true });
    const args = [
      inProject('dist/scenarios/benchmarks/records.js'),
      'data',
      '--family',
      'solved',
      '--only',
      '^r[34]-',
      '--seeds',
      '1',
    ];
    const { code, stdout } = await startNode(args).ended;
    expect(code).to.equal(0);
    expect(stdout).to.match(/\| solved \| 2 \| 2 \| .* \| 2 of 2 \| 0 \|/);
  });
});

describe('the cooperation study', () => {
  it('sets every protocol beside one chain and beside independent agents', async () => {
    const script = inProject('dist/scenarios/benchmarks/cooperation.js');
    const small = '--problem flow-shop --budget evaluations --instances 2 --agents 2 --scale 0.002';
    const { code, stdout, stderr } = await startNode([script, 'study', ...small.split(' ')]).ended;
    expect(code, stderr).to.equal(0);
    expect(stdout).to.match(/\| One chain \| \d+\.\d\d \|/);
    expect(stdout.match(/^\| `[a-z-]+` \| \d+\.\d\d \|$/gm)).to.have.length(12);
  });
});
