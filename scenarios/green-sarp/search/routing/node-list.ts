import type { Random } from '../../../../platform/index.js';

const NONE = new Int32Array(0);
/** V8 keeps a typed array of up to this length in its own heap, where it is cheap to make. */
const SMALL = 16;

/** A list of nodes that keeps its memory when it is emptied. */
export class NodeList {
  nodes = NONE;
  length = 0;

  /** Makes room for `capacity` nodes. */
  reserve(capacity: number): Int32Array {
    if (capacity > this.nodes.length) {
      const grown = new Int32Array(capacity <= SMALL ? SMALL : 2 * capacity);
      grown.set(this.nodes);
      this.nodes = grown;
    }
    return this.nodes;
  }

  push(node: number): void {
    this.reserve(this.length + 1)[this.length++] = node;
  }

  insert(index: number, node: number): void {
    this.reserve(this.length + 1).copyWithin(index + 1, index, this.length++)[index] = node;
  }

  /** Becomes `source[from]` to `source[to - 1]`. A loop, because `subarray` would allocate. */
  assign(source: Int32Array, from: number, to: number): void {
    const nodes = this.reserve(to - from);
    for (let index = from; index < to; index++) nodes[index - from] = source[index];
    this.length = to - from;
  }

  /** Takes out a node that it holds. The last node fills the gap. */
  remove(node: number): void {
    this.nodes[this.nodes.indexOf(node)] = this.nodes[--this.length];
  }

  reverse(): void {
    const { nodes } = this;
    for (let low = 0, high = this.length - 1; low < high; low++, high--) {
      const node = nodes[low];
      nodes[low] = nodes[high];
      nodes[high] = node;
    }
  }

  includes(node: number): boolean {
    return this.length > 0 && this.nodes.lastIndexOf(node, this.length - 1) >= 0;
  }

  draw(random: Random): number {
    return this.nodes[random.below(this.length)];
  }

  equals({ nodes, length }: NodeList): boolean {
    if (length !== this.length) return false;
    for (let index = 0; index < length; index++) if (nodes[index] !== this.nodes[index]) return false;
    return true;
  }

  copy(other: NodeList): void {
    this.assign(other.nodes, 0, other.length);
  }

  toArray(): number[] {
    return Array.from(this.nodes.subarray(0, this.length));
  }
}
