import { existsSync } from 'node:fs';
import { extname } from 'node:path';

/** The file that runs one of the package's programs, given its URL without an ending. The build adds quicker launchers. */
export function programFile(program: URL): URL {
  const launcher = new URL(`${program.href}.cjs`);
  return existsSync(launcher) ? launcher : new URL(`${program.href}${extname(import.meta.url)}`);
}
