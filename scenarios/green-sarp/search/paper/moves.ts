// The paper's four neighbourhood moves (section 2.2.2). Each rearranges a list of at least two nodes in place.
import type { Random } from '../../../../platform/index.js';
import type { NodeList } from '../routing/node-list.js';

export type Move = (list: NodeList, random: Random) => void;

const FEWEST_SWAPPED = 3;
const MOST_SWAPPED = 5;
const swapped = new Int32Array(MOST_SWAPPED);

/** A number below `bound` that is not `taken`. */
export function another(taken: number, bound: number, random: Random): number {
  const drawn = random.below(bound - 1);
  return drawn < taken ? drawn : drawn + 1;
}

function exchange(nodes: Int32Array, first: number, second: number): void {
  const node = nodes[first];
  nodes[first] = nodes[second];
  nodes[second] = node;
}

/** Exchanges the nodes at two positions. */
export const permutation: Move = ({ nodes, length }, random) => {
  const first = random.below(length);
  exchange(nodes, first, another(first, length, random));
};

/** Passes the nodes at several positions round among them. */
export const swap: Move = ({ nodes, length }, random) => {
  const count = Math.min(length, FEWEST_SWAPPED + random.below(MOST_SWAPPED - FEWEST_SWAPPED + 1));
  for (let chosen = 0; chosen < count;) {
    const position = random.below(length);
    let earlier = 0;
    while (earlier < chosen && swapped[earlier] !== position) earlier++;
    if (earlier < chosen) continue;
    if (chosen > 0) exchange(nodes, swapped[0], position);
    swapped[chosen++] = position;
  }
};

/** Reverses the nodes from one position to another. */
export const reverse: Move = ({ nodes, length }, random) => {
  const first = random.below(length);
  const second = another(first, length, random);
  for (let low = Math.min(first, second), high = Math.max(first, second); low < high; low++, high--) {
    exchange(nodes, low, high);
  }
};

/** Puts the node at one position right before the node at another. */
export const insertion: Move = ({ nodes, length }, random) => {
  const target = random.below(length);
  let position = another(target, length, random);
  const node = nodes[position];
  for (; position > target; position--) nodes[position] = nodes[position - 1];
  for (; position < target - 1; position++) nodes[position] = nodes[position + 1];
  nodes[position] = node;
};
