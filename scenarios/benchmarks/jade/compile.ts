import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PACKAGE_ROOT } from '../../../platform/support/version.js';

/** Compiles one of our Java programs. Run `java` with `args` in `folder`, since JADE leaves files where it runs. */
export function compileAgainstJade(program: string, classpath: string): { args: string[]; folder: string } {
  const root = fileURLToPath(PACKAGE_ROOT);
  const folder = mkdtempSync(join(tmpdir(), 'sac-ma-jade-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const paths = [folder, ...classpath.split(delimiter).map((path) => resolve(path))].join(delimiter);
  const sources = [program, 'Loopback'].map((name) => join(root, `scenarios/benchmarks/jade/${name}.java`));
  execFileSync('javac', ['-encoding', 'UTF-8', '-cp', paths, '-d', folder, ...sources]);
  return { args: ['-Dfile.encoding=UTF-8', '-cp', paths, program], folder };
}
