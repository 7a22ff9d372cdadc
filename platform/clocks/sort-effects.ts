import type { Effect } from '../agent/turn.js';

/** Counting beats comparing while the agents' numbers span at most this many times the effects. */
const MOST_SPREAD = 8;

function isSorted(effects: readonly Effect[]): boolean {
  for (let index = 1; index < effects.length; index++)
    if (effects[index - 1].agent > effects[index].agent) return false;
  return true;
}

function countingSort(effects: readonly Effect[], first: number, last: number): Effect[] {
  const places = new Array<number>(last - first + 2).fill(0);
  for (const { agent } of effects) places[agent - first + 1]++;
  for (let index = 1; index < places.length; index++) places[index] += places[index - 1];
  const sorted = effects.slice();
  for (const effect of effects) sorted[places[effect.agent - first]++] = effect;
  return sorted;
}

/** The sort is stable, so each agent's effects keep their order. It may reuse the array. */
export function sortByAgent(effects: Effect[]): Effect[] {
  if (isSorted(effects)) return effects;
  let first = effects[0].agent;
  let last = first;
  for (const { agent } of effects) {
    first = Math.min(first, agent);
    last = Math.max(last, agent);
  }
  return last - first <= MOST_SPREAD * effects.length
    ? countingSort(effects, first, last)
    : effects.sort((a, b) => a.agent - b.agent);
}
