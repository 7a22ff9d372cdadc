// The whole of rxjs takes about 100 ms to load, in every thread; these few parts take a fifth of that.
// They are required, since Node would parse each file a second time to import it.
import { createRequire } from 'node:module';
import type * as Rx from 'rxjs';
import type * as Intervals from 'rxjs/internal/scheduler/intervalProvider';
import type * as Timeouts from 'rxjs/internal/scheduler/timeoutProvider';

type Parts = typeof Rx & typeof Intervals & typeof Timeouts;

const require = createRequire(import.meta.url);

function load<Name extends keyof Parts>(name: Name, folder = ''): Parts[Name] {
  return (require(`rxjs/internal/${folder}${name}`) as Parts)[name];
}

export const Observable: typeof Rx.Observable = load('Observable');
export const Subject: typeof Rx.Subject = load('Subject');
export const Subscriber: typeof Rx.Subscriber = load('Subscriber');
export const Subscription: typeof Rx.Subscription = load('Subscription');
export const filter: typeof Rx.filter = load('filter', 'operators/');
export const intervalProvider: Parts['intervalProvider'] = load('intervalProvider', 'scheduler/');
export const timeoutProvider: Parts['timeoutProvider'] = load('timeoutProvider', 'scheduler/');

export type Observable<Value> = Rx.Observable<Value>;
export type Subject<Value> = Rx.Subject<Value>;
export type Subscriber<Value> = Rx.Subscriber<Value>;
export type Subscription = Rx.Subscription;
