/** Dijkstra's algorithm on a full table: the least length from `origin` to each of `size` places. */
export function shortestWays(
  size: number,
  origin: number,
  leg: (from: number, to: number) => number,
): Float64Array {
  const least = new Float64Array(size).fill(Infinity);
  const settled = new Uint8Array(size);
  least[origin] = 0;
  for (let from = origin; from >= 0;) {
    settled[from] = 1;
    let nearest = -1;
    for (let to = 0; to < size; to++) {
      if (settled[to]) continue;
      least[to] = Math.min(least[to], least[from] + leg(from, to));
      if (nearest < 0 || least[to] < least[nearest]) nearest = to;
    }
    from = nearest;
  }
  return least;
}
