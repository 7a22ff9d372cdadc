// A member's levels and messages as RxJS observables. An error that their subscribers throw or leave fails the agent.
import { ownStream } from '../platform/agent/for-protocols.js';
import type { AclMessage, Performative } from '../platform/index.js';
import { Observable, Subject, Subscriber } from '../platform/support/rx.js';
import { BaseParticipant } from './base-participant.js';
import type { Level, Member, Participant } from './member.js';
import type { Scored } from './search.js';

const sources = new WeakMap<object, Map<string, Observable<unknown>>>();

function sourceOf<Value>(me: object, topic: string, make: () => Observable<Value>): Observable<Value> {
  const topics = sources.get(me) ?? new Map<string, Observable<unknown>>();
  if (!topics.has(topic)) sources.set(me, topics.set(topic, make()));
  return topics.get(topic) as Observable<Value>;
}

/** A handler cannot be taken back, so one serves all subscribers. */
function fromHandler<Value>(addHandler: (handler: (value: Value) => void) => void): Observable<Value> {
  const values = new Subject<Value>();
  let isAdded = false;
  return new Observable((subscriber) => {
    values.subscribe(subscriber);
    if (isAdded) return;
    isAdded = true;
    addHandler((value) => values.next(value));
  });
}

/** A message has one taker, so subscribers share one. RxJS's `share` would add a dozen files to every start. */
function shared<Value>(source: Observable<Value>): Observable<Value> {
  const values = new Subject<Value>();
  let taker: Subscriber<Value> | undefined;
  return new Observable((subscriber) => {
    values.subscribe(subscriber);
    subscriber.add(() => {
      if (!values.observed) taker?.unsubscribe();
    });
    if (subscriber.closed || taker?.closed === false) return;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- It can be closed while the mailbox is still being read.
    source.subscribe((taker = new Subscriber<Value>(values)));
  });
}

/** Each level as it ends. The search does not wait for a subscriber, and the stream does not complete. */
export function fromLevels(me: Pick<Member, 'agent' | 'onLevel'>): Observable<Level> {
  return ownStream(
    me.agent,
    sourceOf(me, 'levels', () => fromHandler<Level>((handler) => me.onLevel(handler))),
  );
}

/**
 * What peers `tell` with this performative: solutions, unless another `Content` is named. Each subscriber gets each
 * message. While there is no subscriber, messages wait in the mailbox.
 */
export function fromMessages<Content = never, Solution = unknown>(
  me: Participant<Solution>,
  performative: Performative,
): Observable<AclMessage<[Content] extends [never] ? Scored<Solution> : Content>>;
export function fromMessages(me: Participant, performative: Performative): Observable<AclMessage> {
  const listen = (): Observable<AclMessage> =>
    me instanceof BaseParticipant
      ? shared(me.agent.messages(me.templateOf(performative)))
      : fromHandler((handler) => me.onMessage<unknown>(performative, handler));
  return ownStream(me.agent, sourceOf(me, performative, listen));
}
