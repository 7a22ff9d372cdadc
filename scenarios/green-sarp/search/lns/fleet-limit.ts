/** How many vehicles a search may use. One that seeks the fewest first tries to do with one less than it has needed. */
export class FleetLimit {
  isShrinking = true;
  private fewestNeeded = Infinity;

  constructor(readonly seeksFewest: boolean) {}

  get mostUsed(): number {
    return Math.max(1, this.fewestNeeded - Number(this.isShrinking));
  }

  /** Called for each solution that serves all. */
  noteEnough(used: number): void {
    if (this.seeksFewest && used < this.fewestNeeded) this.fewestNeeded = used;
  }
}
