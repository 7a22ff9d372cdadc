import type { EditableSolution } from './editable-solution.js';

/** Which stop followed which at some time, to tell how far a search has moved since. */
export class ArcMemory {
  private readonly successor: Int32Array;

  constructor(
    private readonly edited: EditableSolution,
    stops: number,
  ) {
    this.successor = new Int32Array(stops);
  }

  mark(): void {
    this.forEachArc((from, to) => (this.successor[from] = to));
  }

  /** Of the arcs that the search may change. */
  shareChanged(): number {
    let [arcs, changed] = [0, 0];
    this.forEachArc((from, to) => {
      arcs++;
      if (this.successor[from] !== to) changed++;
    });
    return changed / Math.max(1, arcs);
  }

  private forEachArc(visit: (from: number, to: number) => unknown): void {
    const { edited } = this;
    for (let vehicle = 0; vehicle < edited.routes.length; vehicle++) {
      if (edited.isOpen[vehicle] === 0) continue;
      const { nodes, length } = edited.original(vehicle).stops;
      for (let stop = 1; stop < length - 1; stop++) visit(nodes[stop], nodes[stop + 1]);
    }
  }
}
