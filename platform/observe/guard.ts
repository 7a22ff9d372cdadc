import type { Observer, OperatorFunction, Subscription } from 'rxjs';
import { Observable, isSubscriber, usersRx } from '../support/rx.js';

type Callback<T> = (value: T) => unknown;

/** Calls `callback`, and hands whatever it throws or rejects with to `onError`. */
export function callGuarded<T>(callback: Callback<T>, value: T, onError: Callback<unknown>): void {
  try {
    const result = callback(value);
    if (result instanceof Promise) result.catch(onError);
  } catch (error) {
    onError(error);
  }
}

function relayed<T>(source: Observable<T>, Kind: typeof Observable): Observable<T> {
  return new Kind<T>((subscriber) => source.subscribe(subscriber));
}

/**
 * Sends its subscribers' errors to `onError`, through `pipe` too. Left alone, RxJS would throw them
 * from a timer and end the process.
 */
export function guard<T>(given: Observable<T>, onError: Callback<unknown>): Observable<T> {
  const Handed = usersRx()?.Observable ?? Observable;
  const source: Observable<T> = given instanceof Handed ? given : relayed(given, Handed);
  const guarded = relayed(source, Handed);

  guarded.pipe = ((...operators: OperatorFunction<T, T>[]) =>
    guard(
      operators.reduce((piped, operator) => operator(piped), source),
      onError,
    )) as Observable<T>['pipe'];

  guarded.subscribe = (
    first?: Partial<Observer<T>> | Callback<T> | null,
    error?: Callback<unknown> | null,
    complete?: (() => void) | null,
  ): Subscription => {
    // An operator's own subscriber passes errors on by itself, and must be able to unsubscribe early.
    if (isSubscriber(first)) return source.subscribe(first);
    const observer: Partial<Observer<T>> =
      typeof first === 'object' && first !== null
        ? first
        : { next: first ?? undefined, error: error ?? undefined, complete: complete ?? undefined };
    return source.subscribe({
      next: (value) => callGuarded((each) => observer.next?.(each), value, onError),
      error: (thrown: unknown) => callGuarded(observer.error?.bind(observer) ?? onError, thrown, onError),
      complete: () => callGuarded(() => observer.complete?.(), undefined, onError),
    });
  };
  return guarded;
}
