// Node's loader hooks for a user's module, which may be TypeScript and may lie in any folder.
import { existsSync, readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { stripTypes } from './strip-types.js';

const ENTRY = 'sac-ma-module:';
const OWN_PACKAGES = /^(sac-ma|rxjs)(\/|$)/;

/** The user's entry modules and what they import by relative path. Nothing else is touched. */
const usersFiles = new Set<string>();

/** TypeScript lets an import name `./x.js`, or `./x`, where the file is `x.ts`. */
function withExistingEnding(url: URL): URL {
  const { href } = url;
  const candidates = [href, href.replace(/\.(m?)js$/, '.$1ts'), `${href}.ts`, `${href}.js`];
  return new URL(candidates.find((candidate) => existsSync(new URL(candidate))) ?? href);
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const fromUser = usersFiles.has(context.parentURL ?? '');
  if (specifier.startsWith(ENTRY) || (fromUser && /^\.\.?\//.test(specifier))) {
    const url = withExistingEnding(new URL(specifier.replace(ENTRY, ''), context.parentURL));
    const resolved = await next(url.href, context);
    usersFiles.add(resolved.url);
    return resolved;
  }
  // The running copy, so that the module needs no install and its classes are the platform's own.
  return next(
    specifier,
    fromUser && OWN_PACKAGES.test(specifier) ? { ...context, parentURL: import.meta.url } : context,
  );
};

export const load: LoadHook = async (url, context, next) => {
  if (!usersFiles.has(url) || !/\.m?[jt]s$/.test(url)) return next(url, context);
  const filePath = fileURLToPath(url);
  const text = readFileSync(filePath, 'utf8');
  if (url.endsWith('js') && !/^\s*(import|export)[\s{]/m.test(text)) return next(url, context);
  // JavaScript is parsed too, since Node would not say where a syntax error is.
  return { format: 'module', source: stripTypes(text, filePath), shortCircuit: true };
};
