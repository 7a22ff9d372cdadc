const MOST = 32;

/** The cheapest few places for a request, cheapest first. */
export class Shortlist {
  size = 0;
  /** A place must cost less than this to get on the list, and more than `floor`. */
  bound = Infinity;
  floor = -Infinity;
  readonly cost = new Float64Array(MOST);
  readonly vehicle = new Int32Array(MOST);
  /** The stops behind which the pickup and the drop-off go. */
  readonly first = new Int32Array(MOST);
  readonly second = new Int32Array(MOST);
  private capacity = 1;

  get isFull(): boolean {
    return this.size === this.capacity;
  }

  reset(capacity: number, floor: number, bound: number): void {
    this.size = 0;
    this.capacity = Math.min(capacity, MOST);
    this.floor = floor;
    this.bound = bound;
  }

  add(cost: number, vehicle: number, first: number, second: number): void {
    if (this.size < this.capacity) this.size++;
    let index = this.size - 1;
    for (; index > 0 && this.cost[index - 1] > cost; index--) {
      this.cost[index] = this.cost[index - 1];
      this.vehicle[index] = this.vehicle[index - 1];
      this.first[index] = this.first[index - 1];
      this.second[index] = this.second[index - 1];
    }
    this.cost[index] = cost;
    this.vehicle[index] = vehicle;
    this.first[index] = first;
    this.second[index] = second;
    if (this.size === this.capacity) this.bound = this.cost[this.size - 1];
  }
}
