import { SLACK, type Model } from '../routing/model.js';

/** Stops that follow each other with no chance to refuel: one stop of a parcel, a whole ride, or a station. */
export class Stretch {
  first = 0;
  last = 0;
  distance = 0;
  /** From the start of its first service to the start of its last, without waiting. */
  minutes = 0;
  latestStart = 0;
  earliestEnd = 0;
  /** The latest end, and the longest shift by then, that leave time to get home. */
  latestEnd = 0;
  longestShift = 0;
  /** How many stops the route has before it. */
  stopsBefore = 0;
  /** The way to its first stop: the distance, and the minutes from the start of the service before. */
  leg = 0;
  approach = 0;

  constructor(private readonly model: Model) {}

  begin(node: number): this {
    this.first = node;
    this.distance = this.minutes = 0;
    this.latestStart = Infinity;
    this.earliestEnd = -Infinity;
    this.endAt(node);
    return this;
  }

  add(node: number, leg: number): void {
    const minutes = this.model.service[this.last] + this.model.minutesOf(this.last, node, leg);
    this.distance += leg;
    this.minutes += minutes;
    this.earliestEnd += minutes;
    this.endAt(node);
  }

  comeFrom(node: number): void {
    const { model, first } = this;
    this.leg = model.distances.between(node, first);
    this.approach = model.service[node] + model.minutesOf(node, first, this.leg);
  }

  private endAt(node: number): void {
    const { open, close, homeward, maxDuration } = this.model;
    this.last = node;
    if (close[node] - this.minutes < this.latestStart) this.latestStart = close[node] - this.minutes;
    if (open[node] > this.earliestEnd) this.earliestEnd = open[node];
    this.latestEnd = close[0] - homeward[node] + SLACK;
    this.longestShift = maxDuration - homeward[node] + SLACK;
  }
}
