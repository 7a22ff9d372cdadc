import type { Part } from '../../../../protocols/index.js';
import type { Model } from '../routing/model.js';
import type { SearchSolution } from '../routing/search-solution.js';
import type { EditableSolution } from './editable-solution.js';
import type { SummarisedRoute } from './summarised-route.js';

const JOINT = '>';

/** Each arc, as in `3>17`, and each whole route, as in `0>3>17>0`. Stations are left out. */
export function partsOf({ routes }: Pick<SearchSolution, 'routes'>): Part[] {
  return routes.flatMap((route) => {
    const stops = route.filter((node) => node >= 0);
    if (stops.length <= 2) return [];
    return [...stops.slice(1).map((to, index) => `${stops[index]}${JOINT}${to}`), stops.join(JOINT)];
  });
}

/** The arcs that a protocol wants the search to lean towards. A longer part stands for all its arcs. */
export class FavouredArcs {
  private readonly arcs = new Set<number>();

  constructor(
    private readonly model: Model,
    parts: readonly Part[],
  ) {
    for (const part of parts) {
      const stops = part.split(JOINT).map(Number);
      if (!/^\d+(>\d+)+$/.test(part) || stops.some((node) => node >= model.firstStation))
        throw new RangeError(`the part ${JSON.stringify(part)} is no sequence of stops, such as "1>2"`);
      for (let index = 1; index < stops.length; index++)
        this.arcs.add(stops[index - 1] * model.firstStation + stops[index]);
    }
  }

  /** How many more of them the candidate has than the solution that it was made from. */
  gained(edited: EditableSolution): number {
    let gained = 0;
    for (let index = 0; index < edited.touched.length; index++) {
      const vehicle = edited.touched.nodes[index];
      gained += this.countIn(edited.routes[vehicle]) - this.countIn(edited.original(vehicle));
    }
    return gained;
  }

  private countIn({ stops: { nodes, length } }: SummarisedRoute): number {
    let count = 0;
    for (let stop = 1; stop < length; stop++)
      if (this.arcs.has(nodes[stop - 1] * this.model.firstStation + nodes[stop])) count++;
    return count;
  }
}
