import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { InputError, reasonOf } from '../support/errors.js';
import { expectUsersCode } from '../support/rx.js';
import { OWN_FILES, placeOf } from '../support/thrown.js';
import { describeDraw, drawListeners, watchMathRandom } from './math-random.js';

const EXTENSION = extname(import.meta.url);
/** For each user's module that drew from Math.random as it loaded, the complaint. */
export const drawsOnLoad = new Map<string, string>();
let hooksRegistered = false;

export function moduleUrl(module: string | URL): string {
  if (module instanceof URL) return module.href;
  return module.startsWith('file:') ? module : pathToFileURL(resolve(module)).href;
}

export function findModule(given: string): { url: string; isOwn: boolean } {
  if (!given.startsWith('file:')) throw new InputError(`${given}: a module must be a local file`);
  // As in an import, `x.js` may name `x.ts`.
  const url = existsSync(new URL(given)) ? given : given.replace(/\.js$/, '.ts');
  if (!existsSync(new URL(url)))
    throw new InputError(`${fileURLToPath(given)}: cannot be loaded: no such file`);
  return { url, isOwn: url.startsWith(OWN_FILES) && url.endsWith(EXTENSION) };
}

/** Ends the imports under way. Node would exit without a word if a module's top level waited for ever. */
const pendingImports = new Set<(error: Error) => void>();

function importUsers(url: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    pendingImports.add(reject);
    void import(`sac-ma-module:${url}`).then(resolve, reject).finally(() => pendingImports.delete(reject));
  });
}

function giveUpImports(): void {
  for (const reject of pendingImports) reject(new Error('it awaits a promise that never settles'));
  pendingImports.clear();
}

/** The exports of a JavaScript or TypeScript file, given by its URL. */
export async function loadModule(given: string): Promise<Record<string, unknown>> {
  const { url, isOwn } = findModule(given);
  // The hooks cost a thread of their own, which the package's modules do not need.
  if (!isOwn && !hooksRegistered) {
    process.getBuiltinModule('node:module').register(`./module-hooks${EXTENSION}`, import.meta.url);
    process.on('beforeExit', giveUpImports);
    expectUsersCode();
    hooksRegistered = true;
  }
  const noteDraw = (): void => {
    const caller = new Error();
    // The program around it may draw meanwhile, and that does no harm.
    if (caller.stack?.includes('ModuleJob') && placeOf(caller)) drawsOnLoad.set(given, describeDraw(caller));
  };
  try {
    if (!isOwn) {
      watchMathRandom();
      drawListeners.add(noteDraw);
    }
    return (await (isOwn ? import(url) : importUsers(url))) as Record<string, unknown>;
  } catch (error) {
    throw new InputError(`${fileURLToPath(url)}: cannot be loaded: ${reasonOf(error)}`, { cause: error });
  } finally {
    drawListeners.delete(noteDraw);
  }
}
