import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import type { Scored } from '../../protocols/index.js';
import type { Neighbourhood } from './metropolis.js';

export interface Moves<Solution> {
  /** Higher is better. A neighbour that scores -Infinity is never taken. */
  score(solution: Solution): number;
  /** A new solution near this one, which must stay as it is. */
  neighbour(solution: Solution): Solution;
  /** Plain data that is equal for solutions that count as the same. The default is the solution itself. */
  identity?(solution: Solution): unknown;
  /** For the ability `favour`: how many favoured parts the solution has. */
  favouredParts?(solution: Solution): number;
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** 48 bits of a hash of plain data. */
function keyOfData(data: unknown): number {
  return createHash('sha256').update(JSON.stringify(data, withSortedKeys)).digest().readUIntBE(0, 6);
}

/** A neighbourhood that scores each candidate whole. Write a `Neighbourhood` yourself to score only what a move changes. */
export function neighbourhoodOf<Solution>(start: Solution, moves: Moves<Solution>): Neighbourhood<Solution> {
  for (const key of ['score', 'neighbour'] as const) {
    if (typeof moves[key] !== 'function') throw new TypeError(`neighbourhoodOf needs a ${key} function`);
  }
  const scored = (solution: Solution): Scored<Solution> => {
    if (solution === undefined) throw new TypeError('a start or a neighbour is undefined, not a solution');
    const score = moves.score(solution);
    if (!Number.isFinite(score) && score !== -Infinity)
      throw new TypeError(`score must give a finite number or -Infinity, and gave ${inspect(score)}`);
    return { solution, score };
  };
  const keyOf = (solution: Solution): number =>
    keyOfData(moves.identity ? moves.identity(solution) : solution);
  let current = scored(start);
  if (current.score === -Infinity) throw new RangeError('the start must have a finite score');
  let [candidate, best] = [current, current];
  return {
    get score() {
      return current.score;
    },
    propose() {
      candidate = scored(moves.neighbour(current.solution));
      return candidate.score - current.score;
    },
    accept: () => (current = candidate),
    keepAsBest: () => (best = current),
    current: () => current,
    best: () => best,
    load: (solution) => (current = scored(solution)),
    keyOf,
    candidateKey: () => keyOf(candidate.solution),
    favouredPartsGained: () =>
      moves.favouredParts
        ? moves.favouredParts(candidate.solution) - moves.favouredParts(current.solution)
        : 0,
  };
}
