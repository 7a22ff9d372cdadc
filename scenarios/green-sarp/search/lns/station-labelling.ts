import { SLACK, type Model } from '../routing/model.js';
import type { NodeList } from '../routing/node-list.js';
import { RefuelWays, type RefuelWay } from './refuel-ways.js';
import type { LookupTables } from './lookup-tables.js';
import * as fact from './route-facts.js';
import type { SummarisedRoute } from './summarised-route.js';

const { DRIVING, EARLIEST_RETURN, LATEST, LEG, RIDERS, SPARE_MINUTES, STRIDE } = fact;

/** Beyond this many labels at one stop, the longest is dropped. It bounds the work on an odd instance. */
const MOST_LABELS = 48;

/** A way of getting to a stop. */
class Label {
  detour = 0;
  /** How far it can still drive; Infinity once that is enough to get home. */
  fuel = 0;
  earliest = 0;
  driving = 0;
  latestDeparture = 0;
  /** Its last refuel, as an index into the list of refuels, or -1. */
  refuel = -1;
}

/** Places the stations in a fixed sequence of stops so that the drive is shortest, by labelling. */
export class StationLabelling {
  private readonly ways: RefuelWays;
  private labels = Array.from({ length: MOST_LABELS + 1 }, () => new Label());
  private next = Array.from({ length: MOST_LABELS + 1 }, () => new Label());
  private count = 0;
  private nextCount = 0;
  // By refuel: the stop that it follows, its way, and the refuel before it.
  private readonly refuelStop: number[] = [];
  private readonly refuelWay: RefuelWay[] = [];
  private readonly refuelBefore: number[] = [];
  private refuels = 0;

  constructor(
    private readonly model: Model,
    private readonly tables: LookupTables,
  ) {
    this.ways = new RefuelWays(model);
  }

  /** Returns how many placements it found with a detour under `longestDetour`. Number 0 is the shortest. */
  place(route: SummarisedRoute, longestDetour: number): number {
    const { model, tables } = this;
    const { facts } = route;
    const { nodes, length } = route.stops;
    // With short cuts the way ahead is not known, and a station may pay with any fuel.
    const { hasStationShortCuts } = tables.legs;
    const start = this.labels[0];
    start.detour = start.driving = 0;
    start.fuel = model.range + SLACK;
    start.earliest = tables.open[0];
    start.latestDeparture = tables.close[0];
    start.refuel = -1;
    this.count = 1;
    this.refuels = 0;

    for (
      let stop = 0, at = 0, ahead = hasStationShortCuts ? Infinity : route.distance;
      stop < length - 1 && this.count > 0;
      stop++, at += STRIDE
    ) {
      const leg = hasStationShortCuts
        ? model.distances.between(nodes[stop], nodes[stop + 1])
        : facts[at + LEG];
      const service = model.service[nodes[stop]];
      if (stop === length - 2) ahead = 0;
      else ahead -= facts[at + LEG];
      this.nextCount = 0;
      for (let index = 0; index < this.count; index++) {
        const label = this.labels[index];
        if (label.fuel < leg) continue;
        const draft = this.next[this.nextCount];
        const minutes = service + model.minutesOf(nodes[stop], nodes[stop + 1], leg);
        draft.detour = label.detour + (leg - facts[at + LEG]);
        draft.fuel = label.fuel - leg >= ahead ? Infinity : label.fuel - leg;
        draft.earliest = label.earliest + minutes;
        draft.driving = label.driving + minutes;
        draft.latestDeparture = label.latestDeparture;
        draft.refuel = label.refuel;
        this.offer(route, stop + 1);
      }
      if (facts[at + RIDERS] === 0) this.extendByStations(route, stop, ahead, longestDetour);
      const arrived = this.next;
      this.next = this.labels;
      this.labels = arrived;
      this.count = this.nextCount;
    }
    return this.count;
  }

  /** Writes a placement's stops and stations, without the depots. */
  write(route: SummarisedRoute, placement: number, into: NodeList): void {
    const { nodes, length } = route.stops;
    into.length = 0;
    for (let stop = length - 2, { refuel } = this.labels[placement]; stop >= 0; stop--) {
      if (refuel >= 0 && this.refuelStop[refuel] === stop) {
        const { stations } = this.refuelWay[refuel];
        for (let index = stations.length - 1; index >= 0; index--) into.push(stations[index]);
        refuel = this.refuelBefore[refuel];
      }
      if (stop > 0) into.push(nodes[stop]);
    }
    into.reverse();
  }

  private extendByStations(route: SummarisedRoute, stop: number, ahead: number, longestDetour: number): void {
    const { model, labels } = this;
    const { nodes } = route.stops;
    const leg = route.facts[stop * STRIDE + LEG];
    const service = model.service[nodes[stop]];
    const { hasStationShortCuts } = this.tables.legs;
    const longestWay =
      this.tables.legs.minutes(nodes[stop], nodes[stop + 1], leg) +
      route.facts[stop * STRIDE + SPARE_MINUTES] +
      SLACK;
    const ways = this.ways.between(nodes[stop], nodes[stop + 1]);
    for (let choice = 0; choice < ways.length; choice++) {
      const way = ways[choice];
      if (way.minutes > longestWay) continue;
      const fuel = model.range + SLACK - way.lastLeg;
      for (let index = 0; index < this.count; index++) {
        const label = labels[index];
        const detour = label.detour + way.distance - leg;
        if (detour >= longestDetour) break;
        if (
          label.fuel < way.firstLeg ||
          (label.fuel === Infinity && !hasStationShortCuts) ||
          label.earliest + service > way.latestStart
        )
          continue;
        const draft = this.next[this.nextCount];
        draft.detour = detour;
        draft.fuel = fuel >= ahead ? Infinity : fuel;
        draft.earliest = Math.max(label.earliest + service + way.minutes, way.earliestEnd);
        draft.driving = label.driving + service + way.minutes;
        draft.latestDeparture = Math.min(label.latestDeparture, way.latestStart - service - label.driving);
        draft.refuel = this.refuels;
        if (!this.offer(route, stop + 1)) continue;
        this.refuelStop[this.refuels] = stop;
        this.refuelWay[this.refuels] = way;
        this.refuelBefore[this.refuels++] = label.refuel;
      }
    }
  }

  /** Takes the draft, which stands behind the next stop's labels, in among them unless it is late or beaten. */
  private offer({ facts, stops }: SummarisedRoute, stop: number): boolean {
    const { next, tables } = this;
    const at = stop * STRIDE;
    const draft = next[this.nextCount];
    draft.earliest = Math.max(draft.earliest, tables.open[stops.nodes[stop]]);
    if (draft.earliest > facts[at + LATEST] + SLACK) return false;
    if (tables.durationBinds) {
      const rest = facts[(stops.length - 1) * STRIDE + DRIVING] - facts[at + DRIVING];
      draft.latestDeparture = Math.min(draft.latestDeparture, facts[at + LATEST] - draft.driving);
      const home = Math.max(draft.earliest + rest, facts[at + EARLIEST_RETURN]);
      if (Math.max(draft.driving + rest, home - draft.latestDeparture) > this.model.maxDuration + SLACK)
        return false;
    }

    // The labels are sorted by detour, so only those before its place can beat it, and it only those behind.
    let place = 0;
    for (; place < this.nextCount && next[place].detour <= draft.detour; place++) {
      if (this.isAsGood(next[place], draft)) return false;
    }
    for (let index = this.nextCount++; index > place; index--) next[index] = next[index - 1];
    next[place] = draft;
    let kept = place + 1;
    for (let index = kept; index < this.nextCount; index++) {
      const label = next[index];
      if (this.isAsGood(draft, label)) continue;
      next[index] = next[kept];
      next[kept++] = label;
    }
    this.nextCount = Math.min(kept, MOST_LABELS);
    return true;
  }

  /** In all but the detour. */
  private isAsGood(a: Label, b: Label): boolean {
    if (a.fuel < b.fuel || a.earliest > b.earliest) return false;
    return !this.tables.durationBinds || (a.driving <= b.driving && a.latestDeparture >= b.latestDeparture);
  }
}
