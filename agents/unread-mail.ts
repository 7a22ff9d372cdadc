import type { Observable } from 'rxjs';
import { kindOf } from '../platform/acl/kind.js';
import { AMS, DF, matches, type AclMessage, type PlatformEvent } from '../platform/index.js';
import { COOPERATION } from './message-counts.js';

/** A protocol that names a new ontology in each message would otherwise fill the memory. */
const MOST_KINDS = 100;
const MOST_UNKNOWN_NAMES = 3;
export const NEVER_READ = 'no agent ever read';

/** How many of the protocol's messages of each kind have reached a mailbox. The counts grow as the run goes on. */
export function countArrivals(events: Observable<PlatformEvent>): ReadonlyMap<string, number> {
  const arrivals = new Map<string, number>();
  const add = (message: AclMessage, count: number): void => {
    if (!matches(COOPERATION, message)) return;
    const kind = kindOf(message);
    if (arrivals.has(kind) || arrivals.size < MOST_KINDS)
      arrivals.set(kind, (arrivals.get(kind) ?? 0) + count);
  };
  const change = { lost: -1, partitioned: -1, duplicated: 1, delayed: 0 };
  events.subscribe((event) => {
    if (event.type === 'message') add(event.message, event.message.receivers.length);
    else if (event.type === 'fault') add(event.message, change[event.kind]);
    // A question also comes back if it was read and never answered.
    else if (event.type === 'undeliverable' && event.message.replyWith === undefined) add(event.message, -1);
  });
  return arrivals;
}

/** A warning for each kind of which no message was ever read. To leave some unread, such as late replies, is usual. */
export function neverRead(
  arrivals: ReadonlyMap<string, number>,
  unread: ReadonlyMap<string, number>,
): string[] {
  return [...arrivals]
    .filter(([kind, count]) => count > 0 && (unread.get(kind) ?? 0) >= count)
    .map(([kind, count]) => `${NEVER_READ} any ${kind}, of which ${count} arrived`);
}

/** A warning for the first few names that the protocol wrote to, and that no agent has ever had. It grows as the run goes on. */
export function watchForUnknownReceivers(events: Observable<PlatformEvent>): ReadonlySet<string> {
  const [known, warnings] = [new Set<string>([AMS, DF]), new Set<string>()];
  events.subscribe((event) => {
    if (event.type === 'started') known.add(event.agent);
    if (event.type === 'undeliverable' && !known.has(event.receiver) && warnings.size < MOST_UNKNOWN_NAMES)
      warnings.add(`${NEVER_READ} the mail to ${JSON.stringify(event.receiver)}, since none has that name`);
  });
  return warnings;
}
