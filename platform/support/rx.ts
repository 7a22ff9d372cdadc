// The whole of rxjs takes about 100 ms to load, in every thread. So the build holds a copy of the few parts that the
// package uses itself. Once a thread has loaded the installed rxjs, what users are given there is made with that one.
import { createRequire } from 'node:module';
import type * as Rx from 'rxjs';
import { Subscriber } from 'rxjs';
import { OWN_FOLDER } from './thrown.js';

export { filter, Observable, Subject, Subscriber, Subscription } from 'rxjs';

const require = createRequire(import.meta.url);
const ENTRY_POINTS = ['rxjs', 'rxjs/operators'];

/** The package's own commands and threads need not look for the installed rxjs until they load a user's module. */
let hasUsersCode = !require.main?.filename.startsWith(OWN_FOLDER);
let entryFiles: string[] | undefined;
let installed: typeof Rx | undefined;

export function expectUsersCode(): void {
  hasUsersCode = true;
}

/** The installed rxjs, if some code of this thread has loaded it. */
export function usersRx(): typeof Rx | undefined {
  if (installed || !hasUsersCode) return installed;
  entryFiles ??= ENTRY_POINTS.map((name) => require.resolve(name));
  for (const file of entryFiles) if (require.cache[file]?.loaded) installed = require('rxjs') as typeof Rx;
  return installed;
}

/** Of either copy. */
export function isSubscriber(value: unknown): value is Subscriber<unknown> {
  if (value instanceof Subscriber) return true;
  const rx = usersRx();
  return rx !== undefined && value instanceof rx.Subscriber;
}
