import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { CLI, fixture, scratch, start } from '../support/files.js';

const INSTANCE = fixture('released/instance.json');
const SOLVE = `sac solve "${INSTANCE}" --agents 2 --threads 1 --evaluations 400`;
const GENERATE = 'sac generate --requests 12';
const TOO_LARGE = 'cannot be written: the file would exceed the size limit';
// Links of our own, since a faulty save that root runs could replace those in /dev.
const [STDOUT, STDERR] = [scratch('stdout'), scratch('stderr')];

describe('saving', () => {
  let [folder, folders, generated] = ['', 0, ''];
  const at = (name) => join(folder, name);
  const read = (name) => fs.readFileSync(at(name), 'utf8');
  const listing = () => fs.readdirSync(folder).sort();
  /** Runs a script in which `sac` is the command. */
  const shell = (script, nodeFlags = '') =>
    start('bash', ['-c', `sac() { "${process.execPath}" ${nodeFlags} "${CLI}" "$@"; }; ${script}`], {
      cwd: folder,
      timeout: 60_000,
    }).ended;
  /** Node's flag for a module that replaces one function of `fs`. `real` is the original. */
  const replacing = (name, source) =>
    `--import ${scratch(
      `replace-${folders}.mjs`,
      `import fs from 'node:fs';
      const real = fs.${name};
      fs.${name} = ${source};
      (await import('node:module')).syncBuiltinESMExports();`,
    )}`;

  before(async function () {
    if (process.platform !== 'linux') this.skip();
    fs.symlinkSync('/dev/stdout', STDOUT);
    fs.symlinkSync('/dev/stderr', STDERR);
    folder = scratch('');
    generated = (await shell(GENERATE)).stdout;
    expect(JSON.parse(generated).requests).to.have.length(12);
  });
  beforeEach(() => fs.mkdirSync((folder = scratch(`saving-${++folders}`))));

  describe('where there is no room', () => {
    it('keeps the old file, makes no new one, and says why', async () => {
      const { stderr } = await shell(
        `echo old > a; ulimit -f 1; for f in a b; do ${GENERATE} --out $f; echo $? >&2; done`,
      );
      expect(stderr).to.equal(`error: a: ${TOO_LARGE}\n1\nerror: b: ${TOO_LARGE}\n1\n`);
      expect([listing(), read('a')]).to.deep.equal([['a'], 'old\n']);
    });

    it('still prints, saves what fits, and names each file that does not', async () => {
      const { code, stdout, stderr } = await shell(
        `echo old | tee trace > page; ulimit -f 1; ${SOLVE} --json --out /dev/full --csv stops --trace trace --report page`,
      );
      expect(code).to.equal(1);
      expect(stderr).to.equal(
        `error: /dev/full: cannot be written: the disk is full\npage: ${TOO_LARGE}\ntrace: ${TOO_LARGE}\n`,
      );
      expect(read('stops').trim().split('\n')).to.have.length(
        1 + JSON.parse(stdout).routes.flatMap(({ nodes }) => nodes).length,
      );
      expect([listing(), read('page'), read('trace')]).to.deep.equal([
        ['page', 'stops', 'trace'],
        'old\n',
        'old\n',
      ]);
    });

    it('fails when standard output is cut', async () => {
      for (const command of [
        GENERATE,
        'sac protocols',
        `sac sniff --json "${fixture('released/trace.jsonl')}"`,
      ]) {
        expect(await shell(`ulimit -f 1; ${command} > cut`), command).to.include({
          code: 1,
          stderr: `error: standard output: ${TOO_LARGE}\n`,
        });
      }
    });

    it('saves the files although standard output is full', async () => {
      const check = `sac check "${INSTANCE}" "${fixture('released/solution.json')}"`;
      const exact = `sac exact "${fixture('solved')}/$(ls "${fixture('solved')}" | grep json | head -1)"`;
      for (const [index, command] of [SOLVE, check, exact].entries()) {
        expect(await shell(`${command} --csv ${index} > /dev/full`), command).to.include({
          code: 1,
          stderr: 'error: standard output: cannot be written: the disk is full\n',
        });
        expect(read(`${index}`)).to.include('depot');
      }
    });

    for (const name of ['fsyncSync', 'closeSync', 'renameSync']) {
      it(`keeps the old file when ${name} fails`, async () => {
        const failing = replacing(
          name,
          `(file, ...rest) => {
            const path = typeof file === 'number' ? fs.readlinkSync('/proc/self/fd/' + file) : file;
            if (path.startsWith('${folder}')) throw Object.assign(new Error(), { code: 'EDQUOT', stack: '' });
            return real(file, ...rest);
          }`,
        );
        expect(await shell(`echo old > a; ${GENERATE} --out a`, failing)).to.include({
          code: 1,
          stderr: 'error: a: cannot be written: the disk quota is used up\n',
        });
        expect([listing(), read('a')]).to.deep.equal([['a'], 'old\n']);
      });
    }
  });

  it('goes on after a short write, also in the middle of a character', async () => {
    const byteByByte = replacing('writeSync', '(file, bytes, from) => real(file, bytes, from, 1)');
    await shell(`sac convert "${INSTANCE}" --out a`, byteByByte);
    expect(JSON.parse(read('a'))).to.deep.equal(JSON.parse(fs.readFileSync(INSTANCE, 'utf8')));
  });

  it('writes through links, keeps mode and owner, and takes the longest names', async () => {
    const [long, longTrace] = ['é'.repeat(127), 't'.repeat(255)];
    await shell(
      `mkdir -p deep/er; ln -s deep/er down; ln -s down/../new dangling; echo old > real; ln -s real link`,
    );
    fs.chmodSync(at('real'), 0o662);
    if (process.getuid() === 0) fs.chownSync(at('real'), 1234, 5678);
    const { mode, uid, gid } = fs.statSync(at('real'));
    const { code, stdout } = await shell(
      `${SOLVE} --json --out dangling --trace link --csv ${long} && ${SOLVE} --trace ${longTrace} > /dev/null`,
    );
    expect(code).to.equal(0);
    expect(read('deep/new')).to.equal(stdout);
    expect(read('real')).to.include('sac-ma-trace/').and.equal(read(longTrace));
    expect(fs.statSync(at('real'))).to.include({ mode, uid, gid });
    expect(['dangling', 'link'].map((name) => fs.readlinkSync(at(name)))).to.deep.equal([
      'down/../new',
      'real',
    ]);
    expect(listing()).to.deep.equal(['dangling', 'deep', 'down', 'link', 'real', longTrace, long]);
  });

  it('writes into a named pipe, and leaves it a pipe', async () => {
    const { stdout } = await shell(`mkfifo pipe; timeout 50 cat pipe & ${GENERATE} --out pipe; wait`);
    expect([stdout, fs.statSync(at('pipe')).isFIFO()]).to.deep.equal([generated, true]);
  });

  it('appends to what a descriptor holds, by any of its names', async () => {
    const names = [STDOUT, STDERR, '/dev/fd/3', '/proc/self/fd/3', '/proc/$$/fd/3'];
    await shell(
      `echo old > log; exec >> log 2>&1 3>&1; for f in ${names.join(' ')}; do ${GENERATE} --out $f; done`,
    );
    expect(read('log')).to.equal(`old\n${generated.repeat(names.length)}`);
  });

  it('keeps the order of all that goes to standard output, in a file and in a slow pipe', async () => {
    const flags = ['trace', 'out', 'csv', 'geojson'];
    await shell(`${SOLVE} --json ${flags.map((flag) => `--${flag} ${flag}`).join(' ')}`);
    const expected = `old\n${['trace', 'out', 'out', 'csv', 'geojson'].map(read).join('')}`;
    const all = `{ echo old; ${SOLVE} --json ${[...flags, 'report'].map((flag) => `--${flag} ${STDOUT}`).join(' ')}; echo end; }`;
    for (const redirection of ['> log', '| dd bs=16 status=none > log']) {
      expect(await shell(`${all} ${redirection}`)).to.include({ code: 0, stderr: '' });
      expect(read('log').slice(0, expected.length)).to.equal(expected);
      expect(read('log').slice(expected.length)).to.match(/^<!doctype html>.*<\/html>\s*end\n$/is);
    }
  });

  it('refuses before the work what could not be written after it', async () => {
    await shell('ln -s nowhere/file astray; ln -s circle circle; ln -s new alias; echo old > log');
    for (const [flags, complaint] of [
      ['--out astray', '--out astray: cannot be written: no such file or folder'],
      ['--out circle', '--out circle: cannot be written: its links run in a circle'],
      [`--out ${'n'.repeat(256)}`, 'cannot be written: the name is too long'],
      ['--out /dev/fd/3 3< log', '--out /dev/fd/3: cannot be written: it is not open for that'],
      ['--out alias --csv new', '--csv new: cannot be written: this command already uses that file'],
      [
        `--out ${STDOUT} --csv log >> log`,
        '--csv log: cannot be written: this command already uses that file',
      ],
    ]) {
      const { code, stderr } = await shell(`${SOLVE} ${flags}`);
      expect([code, stderr.includes(complaint)], stderr).to.deep.equal([2, true]);
    }
    expect(read('log')).to.equal('old\n');
  });
});
