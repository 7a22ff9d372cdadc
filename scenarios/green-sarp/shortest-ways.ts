import type { Matrix } from './instance.js';

/** Dijkstra's algorithm on a full table: the least length from `origin` to each of `size` places. */
export function shortestWays(
  size: number,
  origin: number,
  leg: (from: number, to: number) => number,
): Float64Array {
  const least = new Float64Array(size).fill(Infinity);
  const settled = new Uint8Array(size);
  least[origin] = 0;
  for (let from = origin; from >= 0 && least[from] < Infinity;) {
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

/** The least over all detours in a matrix, worked out for each origin when it is first needed. */
export function shortestIn(matrix: Matrix): (origin: number, goal: number) => number {
  const known = new Map<number, Float64Array>();
  return (origin, goal) => {
    if (!known.has(origin))
      known.set(
        origin,
        shortestWays(matrix.length, origin, (from, to) => matrix[from][to] ?? Infinity),
      );
    return (known.get(origin) as Float64Array)[goal];
  };
}
