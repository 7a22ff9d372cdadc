// The example of section 2, step by step: five passengers, three parcels, three vehicles and four stations.
import { readText } from '../files/read-text.js';
import { generate } from '../green-sarp/generate.js';
import { correctorOf } from '../green-sarp/search/paper/shared-correctors.js';
import { splitOrder } from '../green-sarp/search/paper/fleet-state.js';
import { VehicleList } from '../green-sarp/search/paper/vehicle-list.js';
import { modelOf } from '../green-sarp/search/routing/model.js';
import { NodeList } from '../green-sarp/search/routing/node-list.js';
import { Random } from '../../platform/index.js';
import { fromCsv, tableOf } from '../lab/report/table.js';
import type { Finding, Study } from './study.js';

const REQUESTS = 8;

/** The steps from one seed's order. The map is large, so that the paper's range of 300 binds. */
function stepsFrom(seed: number): { steps: [string, string][]; isInstructive: boolean } {
  const model = modelOf(
    generate({
      requests: REQUESTS,
      vehicles: 3,
      stations: 4,
      passengerShare: 5 / 8,
      size: 120,
      horizon: 2000,
      maxDuration: null,
    }),
  );
  const random = new Random(seed);
  const order = random.shuffled(Array.from({ length: REQUESTS }, (_, index) => index + 1));
  const split = splitOrder(order, model.vehicles, random);
  const lists = split.map((pickups) => pickups.flatMap((pickup) => [pickup, pickup + REQUESTS]));
  const corrected = lists.map((nodes) => {
    const [list, vehicle] = [new NodeList(), new VehicleList()];
    for (const node of nodes) list.push(node);
    correctorOf(model).correct(list, vehicle);
    return vehicle.write(model);
  });
  const show = (parts: readonly (readonly number[])[]): string =>
    parts.map((part) => `[${part.join(' ')}]`).join(' ');
  const routes = corrected.map(({ route }) => route);
  return {
    steps: [
      ['1. Pickup order', show([order])],
      ['2. Split over the vehicles', show(split)],
      ['3. Drop-offs added', show(lists)],
      ['4. Deactivated: corrected', show(routes.map((route) => route.filter((node) => node > 0)))],
      ['4. Left unserved, at the end of each list', show(corrected.map(({ unserved }) => unserved))],
      ['4. Activated: with depot and stations', show(routes)],
    ],
    isInstructive: routes.every((route) => route.length > 2) && routes.flat().some((node) => node < 0),
  };
}

function findingOf(steps: readonly (readonly string[])[]): Finding {
  const caption =
    'The first seeded order in which all vehicles drive and one refuels. Requests 1 to 5 are passengers; i + 8 is the drop-off of i, and a negative node a station.';
  const table = tableOf('walk-through', caption, steps, [
    { key: 'step', title: 'Step', value: ([step]) => step },
    { key: 'lists', title: 'Lists', value: ([, lists]) => lists },
  ]);
  return { title: 'The walk-through of section 2', tables: [table] };
}

export const walkThrough: Study = () => {
  let seed = 1;
  while (!stepsFrom(seed).isInstructive) seed++;
  return Promise.resolve(findingOf(stepsFrom(seed).steps));
};

/** It has no runs, and today's corrector may differ from the one that wrote it, so its table is read back. */
export async function storedWalkThrough(path: string): Promise<Finding> {
  return findingOf(fromCsv(await readText(path), path).map(({ step, lists }) => [step, lists]));
}
