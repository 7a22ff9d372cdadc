import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const fixture = (path) => inProject(`test/fixtures/${path}`);
export const EXAMPLE = inProject('scenarios/instances/harbour-town.json');

export const SOLVED = readFileSync(fixture('solved/optima.csv'), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','))
  .map(([name, optimum]) => ({
    name,
    optimum: Number(optimum),
    file: fixture(`solved/${name}.json`),
    solutionFile: fixture(`solved/${name}.solution.json`),
  }));

/** The environment as the tests found it. */
export const OUTER_ENV = { ...process.env };
// Reading extra certificates costs each Node.js process a tenth of a second, and only npm needs them.
delete process.env.NODE_EXTRA_CA_CERTS;
// The tests keep every core busy, so more helper threads in each process would only contend.
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --v8-pool-size=1`;

export const SCRATCH = mkdtempSync(join(tmpdir(), 'sac-ma-test-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

/** A path in a folder outside the checkout, and the file too if content is given. */
export function scratch(name, content = undefined) {
  const path = join(SCRATCH, name);
  const isRaw = typeof content === 'string' || content instanceof Uint8Array;
  if (content !== undefined) writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 2));
  return path;
}

export const startNode = (args, cwd = SCRATCH) => start(process.execPath, args, { cwd });

export function start(program, args, options = {}) {
  const child = spawn(program, args, { cwd: SCRATCH, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  const ended = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  /** Resolves once standard error has shown the pattern that often. */
  const says = (pattern, times = 1) =>
    new Promise((resolve, reject) => {
      const look = () => {
        if (output.stderr.split(pattern).length <= times) return;
        child.stderr.off('data', look);
        resolve(output.stderr);
      };
      child.stderr.on('data', look);
      look();
      ended.then(() => reject(new Error(`it ended without saying ${pattern}:\n${output.stderr}`)));
    });
  return { child, ended, says };
}

export const CLI = inProject('dist/scenarios/cli/main.js');
export const startCli = (...args) => startNode([CLI, ...args.map(String)]);
export const cli = (...args) => startCli(...args).ended;
