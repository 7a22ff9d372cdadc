// A piece of a solution is some of its vehicles, with some of the requests that wait.
import type { Random } from '../../../../platform/index.js';
import type { Model } from '../routing/model.js';
import type { SearchSolution } from '../routing/search-solution.js';
import { tablesOf } from './lookup-tables.js';

/** With fewer routes in a piece, requests have too few places to go. */
const FEWEST_ROUTES = 4;
/** How many of a stop's neighbours tie its route to theirs. */
const NEIGHBOURS = 10;

export interface RoutingPiece {
  /** Indices into the solution's routes. */
  readonly vehicles: readonly number[];
  readonly waiting: readonly number[];
}

type Routes = SearchSolution['routes'];

export const requestsOf = (model: Model, route: readonly number[]): number[] =>
  route.filter((node) => node > 0 && node <= model.requests);

/** By request, with -1 for one that is not served. */
export function vehiclesOf(model: Model, routes: Routes): Int32Array {
  const vehicleOf = new Int32Array(model.requests + 1).fill(-1);
  routes.forEach((route, vehicle) => {
    for (const node of route) if (node > 0) vehicleOf[model.requestOf[node]] = vehicle;
  });
  return vehicleOf;
}

/** Groups of used vehicles with about as many stops each. A group grows by the route that lies closest to it. */
function groupRoutes(model: Model, routes: Routes, count: number, random: Random): number[][] {
  const tables = tablesOf(model);
  const vehicleOf = vehiclesOf(model, routes);
  const left = new Set(random.shuffled([...routes.keys()].filter((vehicle) => routes[vehicle].length > 2)));
  const groups = Array.from(
    { length: Math.max(1, Math.min(count, Math.floor(left.size / FEWEST_ROUTES))) },
    () => ({ vehicles: [] as number[], stops: 0, ties: new Float64Array(routes.length) }),
  );
  while (left.size > 0) {
    const group = groups.reduce((smallest, each) => (each.stops < smallest.stops ? each : smallest));
    // The noise lets any two routes meet in a piece now and then.
    let [closest, most] = [-1, -1];
    for (const vehicle of left) {
      const closeness = (group.ties[vehicle] / routes[vehicle].length) * random.next();
      if (closeness > most) [closest, most] = [vehicle, closeness];
    }
    left.delete(closest);
    group.vehicles.push(closest);
    group.stops += routes[closest].length;
    for (const node of routes[closest].filter((each) => each > 0)) {
      for (const neighbour of tables.neighbours.closest(node).subarray(1, NEIGHBOURS + 1)) {
        const vehicle = vehicleOf[model.requestOf[neighbour]];
        if (vehicle >= 0) group.ties[vehicle]++;
      }
    }
  }
  return groups.map(({ vehicles }) => vehicles);
}

/** Up to `count` pieces that share out the routes, the waiting requests, and idle vehicles up to a fleet of `mostUsed`. */
export function splitSolution(
  model: Model,
  routes: Routes,
  { count, mostUsed }: { count: number; mostUsed: number },
  random: Random,
): RoutingPiece[] {
  const pieces = groupRoutes(model, routes, count, random).map((vehicles) => ({
    vehicles,
    waiting: [] as number[],
  }));
  const pieceOf = new Map(pieces.flatMap((piece) => piece.vehicles.map((vehicle) => [vehicle, piece])));
  const vehicleOf = vehiclesOf(model, routes);
  for (let request = 1; request <= model.requests; request++) {
    if (vehicleOf[request] >= 0 || model.isImpossible[request] === 1) continue;
    const neighbours = tablesOf(model).neighbours.closest(request + random.below(2) * model.requests);
    const near = neighbours[random.below(Math.min(NEIGHBOURS, neighbours.length))];
    const piece = pieceOf.get(vehicleOf[model.requestOf[near]]) ?? pieces[random.below(pieces.length)];
    piece.waiting.push(request);
  }
  const idle = [...routes.keys()].filter((vehicle) => !pieceOf.has(vehicle));
  const first = random.below(pieces.length);
  idle
    .slice(0, Math.max(0, mostUsed - pieceOf.size))
    .forEach((vehicle, index) => pieces[(first + index) % pieces.length].vehicles.push(vehicle));
  return pieces;
}

/** A protocol may hand over anything. */
export function checkedPiece(model: Model, given: unknown): RoutingPiece {
  const { vehicles, waiting } = (given ?? {}) as Partial<Record<keyof RoutingPiece, unknown>>;
  const isListIn = (list: unknown, least: number, most: number): boolean =>
    Array.isArray(list) &&
    list.every((item: number) => Number.isInteger(item) && item >= least && item <= most);
  if (!isListIn(vehicles, 0, model.vehicles - 1) || !isListIn(waiting, 1, model.requests))
    throw new TypeError('expected a piece that split gave');
  return given as RoutingPiece;
}

/** The whole with each piece's routes as they were improved. */
export function mergeRoutes(
  model: Model,
  whole: Routes,
  pieces: readonly { piece: RoutingPiece; routes: Routes }[],
): Routes {
  const merged = [...whole];
  const servedIn = (routes: Routes, { vehicles }: RoutingPiece): number[] =>
    vehicles.flatMap((vehicle) => requestsOf(model, routes[vehicle]));
  const taken = new Set<number>();
  for (const { piece, routes } of pieces) {
    const own = new Set([...servedIn(whole, piece), ...piece.waiting]);
    const served = servedIn(routes, piece);
    if (piece.vehicles.some((vehicle) => taken.has(vehicle)))
      throw new RangeError('two of the pieces to merge overlap');
    for (const vehicle of piece.vehicles) taken.add(vehicle);
    if (served.some((request) => !own.has(request)))
      throw new RangeError('a solution to merge was not made from this whole under a focus on its piece');
    // A search leaves requests out for a while. With many pieces, some search always would.
    if (model.serveAll && piece.waiting.length === 0 && served.length < own.size) continue;
    for (const vehicle of piece.vehicles) merged[vehicle] = routes[vehicle];
  }
  return merged;
}
