// Math.random has no seed. It is watched, not replaced: the program gets the numbers that it would have got.
import { placeOf, withPlace } from '../support/thrown.js';

/** Each is called at every draw, for as long as it is in the set. */
export const drawListeners = new Set<() => void>();
let isWatching = false;

/** For a thread that runs a user's code. */
export function watchMathRandom(): void {
  if (isWatching) return;
  isWatching = true;
  const draw = Math.random.bind(Math);
  // Where the built-ins are frozen, this does nothing.
  Reflect.set(Math, 'random', (): number => {
    for (const listener of drawListeners) listener();
    return draw();
  });
}

/** The complaint about a draw, given an error made during it. */
export function describeDraw(caller: Error): string {
  return withPlace('Math.random was called, which no seed fixes', placeOf(caller));
}
