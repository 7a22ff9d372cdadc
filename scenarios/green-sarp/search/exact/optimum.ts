import { InputError } from '../../../../platform/support/errors.js';
import { withCommas } from '../../../files/wording.js';
import type { Instance } from '../../instance.js';
import { modelOf, type Model } from '../routing/model.js';
import { packRoutes } from './packing.js';
import { RouteLabelling, usefulStations } from './route-labelling.js';
import { allStretches, type Stretch } from './stretches.js';

const MOST_REQUESTS = 16;
const MOST_STATES = 3_000_000;
const MOST_STRETCHES = 20_000;
/** Keeps the memory within Node's default heap. */
const MOST_LABELS = 15_000_000;

function beyond(instance: Instance, reason: string): InputError {
  return new InputError(
    `${instance.name} is beyond the exact solver: ${reason}; try solve --algorithm lns-ma`,
  );
}

function assertWithinReach(instance: Instance, model: Model, possible: readonly number[]): void {
  if (model.pooling) throw beyond(instance, 'it allows pooling, under which rides overlap');
  if (model.ridesOverlap) throw beyond(instance, 'a parcel has a maxRide, which overlaps the rides');
  if (possible.length > MOST_REQUESTS)
    throw beyond(instance, `it has ${possible.length} requests, and the limit is ${MOST_REQUESTS}`);
  // Between rides a passenger is served or not, while a parcel may also be aboard.
  const passengers = possible.filter((request) => model.isPassenger[request] === 1).length;
  const parcels = possible.length - passengers;
  const stations = usefulStations(model);
  const states = 2 ** passengers * 3 ** parcels * (passengers + 2 * parcels + stations);
  if (states > MOST_STATES) {
    const [found, limit] = [states, MOST_STATES].map(withCommas);
    throw beyond(
      instance,
      `${passengers} passengers, ${parcels} parcels and ${stations} stations make ${found} states, and the limit is ${limit}`,
    );
  }
}

/** Optimal routes, numbered as in a solution file. Under serveAll, as many as possible are served first. */
export function findOptimum(instance: Instance): { routes: number[][]; profit: number } {
  const model = modelOf(instance);
  const possible = instance.requests
    .map((_, index) => index + 1)
    .filter((request) => model.isImpossible[request] === 0);
  assertWithinReach(instance, model, possible);
  const bitOf = new Array<number>(model.requests + 1).fill(0);
  possible.forEach((request, index) => (bitOf[request] = 1 << index));

  const stretches: Stretch[] = [];
  let tries = 0;
  for (const stretch of allStretches(model, bitOf)) {
    if (stretch) stretches.push(stretch);
    if (++tries > MOST_STRETCHES)
      throw beyond(instance, 'its rides can hold too many different parcel stops');
  }
  let labels = 0;
  const labelling = new RouteLabelling(model, bitOf, stretches, () => {
    if (++labels > MOST_LABELS) throw beyond(instance, 'its windows leave too many partial routes');
  });
  labelling.run();

  const routes = packRoutes(labelling.best, possible.length, model.vehicles, model.unservedPenalty);
  return {
    routes: routes.map(({ nodes }) => [0, ...nodes.map((node) => model.publicNode(node)), 0]),
    profit: routes.reduce((sum, route) => sum + route.profit, 0),
  };
}
