import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { findModule } from '../../modules/load-module.js';
import { OWN_FILES } from '../../support/thrown.js';

/** Tells whether two machines have the same module, without a path or code passing between them. */
export function digestOf(module: string): string {
  const { url, isOwn } = findModule(module);
  // The version vouches for these, compiled or not.
  const text = isOwn
    ? url.slice(OWN_FILES.length).replace(/\.[jt]s$/, '')
    : readFileSync(new URL(url), 'utf8').replace(/^\uFEFF|\r/g, '');
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}
