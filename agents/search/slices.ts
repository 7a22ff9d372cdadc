/** Does work that is cut into slices in one go. */
export function runToEnd<Result>(slices: Iterator<unknown, Result, boolean>): Result {
  for (;;) {
    const slice = slices.next(false);
    if (slice.done) return slice.value;
  }
}
