import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { CLI, EXAMPLE, inProject, OUTER_ENV, scratch, start } from './support/files.js';
import { shippedFiles, withoutNpm } from './support/project.js';

const ENTRY_POINTS = ['sac-ma', 'sac-ma/agents', 'sac-ma/protocols', 'sac-ma/platform'];

const LOADER = inProject('dist/chunks/loader.cjs');

const env = withoutNpm(OUTER_ENV);

async function run(cwd, program, ...args) {
  const { code, stdout, stderr } = await start(program, args, { cwd, env }).ended;
  expect(code, `${program} ${args.join(' ')}\n${stdout}${stderr}`).to.equal(0);
  return stdout;
}

const PROTOCOL = `import { defineProtocol } from 'sac-ma/protocols';
const name: string = 'typed';
export default defineProtocol({ name, join: (me) => me.agent.log('info', String(me.peers.length)) });
`;
const PROGRAM = `import { generate, solve } from 'sac-ma';
import { runSociety } from 'sac-ma/agents';
import { Platform } from 'sac-ma/platform';
import { request } from 'sac-ma/protocols';
export const profit: Promise<number> = solve(generate()).then(({ solution }) => solution.profit);
// @ts-expect-error
void solve(generate(), { agents: 'many' });
// @ts-expect-error
void runSociety({});
// @ts-expect-error
new Platform({ clock: 'sundial' });
// @ts-expect-error
void request();
`;

const SCRIPT = `import { loadProblem, type ProblemResult } from 'sac-ma';
const knapsack = await loadProblem('./knapsack.ts');
const result: ProblemResult = await knapsack.solve(knapsack.generate(), { threads: 2, evaluations: 2000 });
console.log(result.threads, result.judgement.feasible);
`;

async function tryInEmptyProject(name, source) {
  const folder = scratch(name);
  mkdirSync(folder);
  const files = { 'package.json': '{"type":"module"}', 'typed.ts': PROTOCOL, 'program.ts': PROGRAM };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  await run(
    folder,
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    source,
    '@types/node@20',
  );

  const command = join(folder, 'node_modules/.bin/sac-ma');
  const example = 'node_modules/sac-ma/scenarios/instances/harbour-town.json';
  const flags = '--protocol ./typed.ts --threads 2 --evaluations 2000 --out best.json --report run.html';
  expect(await run(folder, command, 'solve', example, ...flags.split(' '))).to.include(
    'protocol typed, 10 agents on 2 threads',
  );
  await run(folder, command, 'check', example, 'best.json');
  await run(
    folder,
    process.execPath,
    '--input-type=module',
    '-e',
    ENTRY_POINTS.map((entry) => `import '${entry}';`).join(''),
  );
  const strictly = '--noEmit --strict --module nodenext --target es2023 --types node program.ts typed.ts';
  await run(folder, process.execPath, inProject('node_modules/typescript/bin/tsc'), ...strictly.split(' '));
  return { folder, command };
}

/** From nothing to a compared problem of one's own, and a script for it under ts-node, as the README says. */
async function tryOwnProblem({ folder, command }) {
  const sacMa = (line) => run(folder, command, ...line.split(' '));
  const advice = await sacMa('new problem knapsack');
  for (const [, line] of advice.matchAll(/npx sac-ma (.*)/g)) await sacMa(line);
  expect(
    await sacMa('solve knapsack-instance.json --problem ./knapsack.ts --threads 2 --report sack.html'),
  ).to.include('on 2 threads');
  expect(readFileSync(join(folder, 'knapsack-plan-results/report.html'), 'utf8')).to.include('contract-net');

  const readme = readFileSync(inProject('README.md'), 'utf8');
  const wordsAfter = (start) => readme.split(start)[1].split('\n')[0].split(' ');
  await run(
    folder,
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    ...wordsAfter('npm install --save-dev '),
  );
  writeFileSync(join(folder, 'tsconfig.json'), /\{ "compilerOptions".*\}/.exec(readme)[0]);
  writeFileSync(join(folder, 'script.ts'), SCRIPT);
  expect(await run(folder, process.execPath, ...wordsAfter('\nnode '))).to.equal('2 true\n');
}

describe('an install', function () {
  this.timeout(400_000);
  before(function () {
    if (process.env.CI) return;
    console.log('\n  Skipping the installs, which need the npm registry; set CI=true to run them.');
    this.skip();
  });
  // A parallel worker has one second to exit, which is too short to remove these.
  after(() => {
    for (const name of ['from-tarball', 'from-git']) rmSync(scratch(name), { recursive: true, force: true });
  });

  it('works from a tarball', async () => {
    const packed = await run(
      inProject(''),
      'npm',
      'pack',
      '--ignore-scripts',
      '--silent',
      '--pack-destination',
      scratch(''),
    );
    await tryOwnProblem(await tryInEmptyProject('from-tarball', scratch(packed.trim().split('\n').at(-1))));
  });

  it('works from a git URL', async () => {
    const copy = scratch('repository');
    const leftOut = ['node_modules', 'dist', '.git', 'reproduction'];
    cpSync(inProject(''), copy, { recursive: true, filter: (path) => !leftOut.includes(basename(path)) });
    await run(copy, 'git', 'init');
    await run(copy, 'git', 'add', '.');
    await run(copy, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-m', 'Copy');
    await tryInEmptyProject('from-git', `git+${pathToFileURL(copy).href}`);
  });
});

describe('the build', () => {
  it('ships the licence of every package whose code it holds', () => {
    const chunks = shippedFiles().filter((path) => /^dist\/.*\.[cm]?js$/.test(path));
    const code = chunks.map((path) => readFileSync(inProject(path), 'utf8')).join('\n');
    const held = new Set(code.match(/(?<=^\/\/ node_modules\/)(@[^/]+\/)?[^/]+/gm));
    expect([...held]).to.include.members(['zod', 'rxjs']);
    expect(shippedFiles()).to.include('dist/chunks/LICENSES.txt');
    const licences = readFileSync(inProject('dist/chunks/LICENSES.txt'), 'utf8');
    for (const name of held) expect(licences).to.match(new RegExp(`^${name} \\d`, 'm'));
  });

  it('uses its compiled code, except for a script that was edited or whose cache is damaged or gone', async () => {
    const copy = scratch('edited');
    for (const path of ['dist/chunks', 'dist/scenarios/cli', 'package.json'])
      cpSync(inProject(path), join(copy, path), { recursive: true });
    const probe = scratch(
      'probe.cjs',
      `const { load, loaded } = require(${JSON.stringify(join(copy, 'dist/chunks/loader.cjs'))});
      const description = load('scenarios/cli/program.mjs').createProgram().description();
      const compiled = [...loaded.values()].filter(({ script }) => script.cachedDataRejected !== false);
      const grammar = [...loaded.values()].find(({ source }) => source.includes(description)).file;
      console.log(JSON.stringify({ description, grammar, compiled: compiled.map(({ file }) => file) }));`,
    );
    const look = async () => JSON.parse(await run(copy, process.execPath, probe));
    const { description, grammar, compiled } = await look();
    expect(compiled).to.eql([]);

    const [source, cache] = [readFileSync(grammar, 'utf8'), readFileSync(`${grammar}.cache`)];
    // V8 itself would notice only another length.
    writeFileSync(grammar, source.replace(description, description.toUpperCase()));
    expect(await look()).to.eql({ description: description.toUpperCase(), grammar, compiled: [grammar] });
    writeFileSync(grammar, source);
    writeFileSync(`${grammar}.cache`, cache.subarray(0, -100));
    expect(await look()).to.eql({ description, grammar, compiled: [grammar] });
    writeFileSync(`${grammar}.cache`, Buffer.from(cache).fill(0, cache.length - 4096));
    expect(await look()).to.eql({ description, grammar, compiled: [grammar] });
    rmSync(`${grammar}.cache`);
    expect(await look()).to.eql({ description, grammar, compiled: [grammar] });
  });

  it("names the user's line, and none of its own, after it has been moved", async () => {
    const copy = scratch('moved');
    for (const path of ['dist', 'package.json'])
      cpSync(inProject(path), join(copy, path), { recursive: true });
    symlinkSync(inProject('node_modules'), join(copy, 'node_modules'));
    const solve = (...args) =>
      start(process.execPath, [join(copy, 'dist/scenarios/cli/main.js'), 'solve', ...args], {
        cwd: scratch(''),
        env,
      }).ended;
    expect((await solve('absent.json')).stderr).to.match(/no such file or folder\n$/);
    const protocol = scratch(
      'sends-a-map.mjs',
      `import { defineProtocol } from ${JSON.stringify(pathToFileURL(join(copy, 'dist/protocols/index.js')))};
      export default defineProtocol({ name: 'map', join: (me) => me.tell(me.peers, new Map()) });`,
    );
    const { stderr } = await solve(EXAMPLE, '--protocol', protocol, '--agents', '2', '--evaluations', '20');
    expect(stderr).to.include('sends-a-map.mjs:2').and.not.include('chunks');
  });
});

describe('what is loaded', () => {
  /** The files that a process loads, and for a chunk of the build the sources in it, which its comments name. */
  async function importsOf(...args) {
    const log = scratch('imports.log', '');
    const hooks = scratch(
      'hooks.mjs',
      `import { appendFileSync } from 'node:fs';
      export const load = (url, context, next) => (appendFileSync(${JSON.stringify(log)}, url + '\\n'), next(url, context));`,
    );
    const register = scratch(
      'register.mjs',
      `import { appendFileSync } from 'node:fs';
      import { createRequire, register } from 'node:module';
      import { pathToFileURL } from 'node:url';
      register('${pathToFileURL(hooks)}');
      const { cache } = createRequire(import.meta.url);
      const scripts = () => [...cache[${JSON.stringify(LOADER)}].exports.loaded.values()].map(({ file }) => file);
      const required = () => [...Object.keys(cache), ...scripts().map((file) => pathToFileURL(file))].join('\\n');
      process.on('exit', () => appendFileSync(${JSON.stringify(log)}, required()));`,
    );
    await run(inProject(''), process.execPath, '--import', register, ...args);
    return readFileSync(log, 'utf8')
      .replace(/^file:.*\/chunks\/.*/gm, (url) =>
        (readFileSync(new URL(url), 'utf8').match(/(?<=^\/\/ )\S+\.[cm]?[jt]s$/gm) ?? []).join('\n'),
      )
      .replaceAll(pathToFileURL(inProject('')).href, '')
      .replaceAll(inProject(''), '');
  }

  it('for the platform alone is no solver, chart or NATS code', async () => {
    const loaded = await importsOf('--input-type=module', '-e', "import 'sac-ma/platform';");
    expect(loaded).to.include('platform/platform.ts');
    // That one file only imports the rest when it is called.
    expect(loaded.replace('platform/transports/nats/lend-cores.ts', '')).not.to.match(
      /^(dist\/)?(agents|scenarios|protocols)|echarts|nats|zod|parse-xml/m,
    );
  });

  it("for a program's observables is the installed RxJS, but only once the program has loaded it", async () => {
    const program = `import { createRequire } from 'node:module';
      import { Platform } from 'sac-ma/platform';
      const early = new Platform().events;
      const wasLoaded = Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes('rxjs'));
      const rx = await import('rxjs');
      console.log(wasLoaded, rx.isObservable(early.pipe(rx.take(1))), new Platform().events instanceof rx.Observable);`;
    const printed = await run(inProject(''), process.execPath, '--input-type=module', '-e', program);
    expect(printed).to.equal('false true true\n');
  });

  it('by held work is watched at once, if it is RxJS', async () => {
    const program = `import { Agent, Platform } from 'sac-ma/platform';
      class Late extends Agent {
        async run() {
          const rx = await this.hold(import('rxjs'));
          if (this.args) rx.config.onUnhandledError = (error) => console.log('hook', error.message);
          rx.throwError(() => new Error('boom')).subscribe();
          await this.sleep(1);
        }
      }
      for (const args of [false, true]) {
        const { failures } = await new Platform().spawn({ name: 'a', type: Late, args, onFailure: 'stop' }).run();
        await new Promise((resolve) => setTimeout(resolve, 20));
        console.log(failures.map(({ reason }) => reason));
      }`;
    const printed = await run(inProject(''), process.execPath, '--input-type=module', '-e', program);
    expect(printed).to.equal("[ 'boom' ]\nhook boom\n[]\n");
  });

  it('for --help is the grammar of the commands and little else', async () => {
    const loaded = await importsOf(CLI, '--help');
    expect(loaded).to.include('commander');
    expect(loaded).not.to.match(/^(dist\/)?(agents|protocols)|commands\/|echarts|@nats-io|zod|rxjs|winston/m);
  });

  it('for a plain solve is no logger, progress bar, chart, experiment or NATS client', async () => {
    const loaded = await importsOf(CLI, 'solve', EXAMPLE, '--evaluations', '2000', '--threads', '1');
    expect(loaded).to.include('agents/master-agent.ts').and.include('node_modules/rxjs');
    expect(loaded).not.to.match(
      /winston|cli-progress|echarts|jstat|lab\/experiment\/experiment|@nats-io|sucrase|zod|csv-parse|rxjs\/dist\/cjs/,
    );
  });
});
