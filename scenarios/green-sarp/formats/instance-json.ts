import { z } from 'zod';
import { INSTANCE_FORMAT, type Instance, type Place } from '../instance.js';
import { LARGEST, MOST_REQUESTS, MOST_STATIONS } from '../../files/limits.js';
import { withMatrices } from './matrices.js';
import { errorAt, type Path, type Source } from '../../files/source.js';
import { closedObject, keyword, validate } from '../../files/validate.js';

const number = z.number().min(-LARGEST).max(LARGEST);
const amount = z.number().min(0).max(LARGEST);
const positive = z.number().positive().max(LARGEST);
const limit = amount.nullable();

const window = z
  .tuple([number, z.number().nullable()])
  .refine(([open, close]) => close === null || open <= close, {
    error: ({ input }) => `the window ${JSON.stringify(input)} closes before it opens`,
  })
  .default([0, null]);

const place = closedObject({
  x: number.optional(),
  y: number.optional(),
  window,
  service: amount.default(0),
  location: z.int().min(0).optional(),
  task: z.int().min(1).optional(),
});

const matrix = z.custom<readonly (readonly number[])[]>(Array.isArray, {
  error: ({ input }) => (input === undefined ? 'is missing' : 'must be a list of rows'),
});

export const speedSchema = z
  .number()
  .min(1 / LARGEST)
  .max(LARGEST);

const request = closedObject({
  id: z.union([z.string(), z.number()], { error: 'must be text or a number' }).optional(),
  kind: keyword('passenger', 'parcel'),
  load: amount.optional(),
  maxRide: limit.optional(),
  pickup: place,
  dropoff: place,
});

export const fleetSchema = closedObject({
  vehicles: z.int().min(1).max(100_000).nullable(),
  capacity: limit.optional(),
  tank: positive.nullable().optional(),
  consumption: limit.optional(),
  maxDuration: limit.optional(),
});

const instanceSchema = closedObject({
  format: z.literal(INSTANCE_FORMAT),
  name: z.string().optional(),
  metric: keyword('euclidean', 'manhattan', 'haversine').default('euclidean'),
  earthRadius: positive.default(6371),
  speed: speedSchema.default(1),
  depot: place,
  fleet: fleetSchema,
  fares: closedObject({
    passengerBase: amount.default(3.5),
    passengerPerDistance: amount.default(2.7),
    parcelBase: amount.default(2.33),
    parcelPerDistance: amount.default(0.9),
    costPerDistance: amount.default(0.8),
    detourDiscount: amount.default(3.5),
  }).prefault({}),
  rules: closedObject({
    serveAll: z.boolean().default(false),
    pooling: z.boolean().default(false),
    maxStopsPerRide: z.int().min(0).nullable().default(2),
    maxRideFactor: limit.default(2),
  }).prefault({}),
  stations: z.array(place).default([]),
  requests: z.array(request),
  matrices: closedObject({ distance: matrix, time: matrix.optional() }).optional(),
});

/** A file of another kind, version or size gets one complaint, not one for each key. */
const kindSchema = z.object({ format: z.literal(INSTANCE_FORMAT) });
const sizeSchema = z.object({
  requests: z.array(z.unknown()).max(MOST_REQUESTS).optional(),
  stations: z.array(z.unknown()).max(MOST_STATIONS).optional(),
});

/** An instance as a file or a program may give it, with the defaults left out. */
export type InstanceInput = z.input<typeof instanceSchema>;

/** In the order of their nodes. */
function placesWithPaths({ depot, requests, stations }: Instance): [Path, Place][] {
  const ends = (end: 'pickup' | 'dropoff'): [Path, Place][] =>
    requests.map((request, index) => [['requests', index, end], request[end]]);
  return [
    [['depot'], depot],
    ...ends('pickup'),
    ...ends('dropoff'),
    ...stations.map((station, index): [Path, Place] => [['stations', index], station]),
  ];
}

function assertOnEarth(places: readonly [Path, Place][], source: Source): void {
  for (const [path, { x, y }] of places) {
    if (Math.abs(y) > 90) throw errorAt(source, [...path, 'y'], `a latitude lies from -90 to 90, found ${y}`);
    if (Math.abs(x) > 180)
      throw errorAt(source, [...path, 'x'], `a longitude lies from -180 to 180, found ${x}`);
  }
}

function assertDistinctIds({ requests }: Instance, source: Source): void {
  const firstUse = new Map<string, number>();
  requests.forEach(({ id }, index) => {
    const earlier = firstUse.get(id);
    if (earlier !== undefined) {
      throw errorAt(
        source,
        ['requests', index, 'id'],
        `the id ${JSON.stringify(id)} is repeated: request ${earlier + 1} has it too`,
      );
    }
    firstUse.set(id, index);
  });
}

/** Validates an instance and fills in its defaults. */
export function instanceFrom(source: Source, defaultName: string): Instance {
  validate(kindSchema, source);
  validate(sizeSchema, source);
  const given = validate(instanceSchema, source);
  const { vehicles, capacity = 5, tank, consumption, maxDuration = null } = given.fleet;
  if (typeof tank === 'number' && consumption === undefined) {
    throw errorAt(source, ['fleet', 'tank'], 'a tank needs a consumption');
  }
  if (typeof consumption === 'number' && tank === undefined) {
    throw errorAt(source, ['fleet', 'consumption'], 'a consumption needs a tank');
  }
  if (given.depot.service !== 0) {
    throw errorAt(
      source,
      ['depot', 'service'],
      'the depot takes no time; to refuel there, list it as a station',
    );
  }
  // With matrices, coordinates serve only for maps, so an instance may have none at all.
  const needsMap =
    !given.matrices || given.metric === 'haversine' || (given.depot.x ?? given.depot.y) !== undefined;
  const placeAt = ({ x, y, ...rest }: z.output<typeof place>, ...path: Path): Place => {
    if (needsMap && (x === undefined || y === undefined))
      throw errorAt(source, [...path, x === undefined ? 'x' : 'y'], 'is missing');
    if (!given.matrices && rest.location !== undefined)
      throw errorAt(source, [...path, 'location'], 'needs matrices, and the instance has none');
    return { x: x ?? 0, y: y ?? 0, ...rest };
  };
  const instance: Instance = {
    format: given.format,
    name: given.name ?? defaultName,
    metric: given.metric,
    earthRadius: given.earthRadius,
    speed: given.speed,
    depot: placeAt(given.depot, 'depot'),
    fleet: {
      vehicles: vehicles ?? Math.max(1, given.requests.length),
      capacity,
      tank: tank ?? null,
      consumption: consumption ?? null,
      maxDuration,
    },
    fares: given.fares,
    rules: given.rules,
    stations: given.stations.map((station, index) => placeAt(station, 'stations', index)),
    requests: given.requests.map(({ id, kind, load, ...rest }, index) => ({
      id: String(id ?? index + 1),
      kind,
      load: load ?? (kind === 'passenger' ? 3 : 1),
      ...rest,
      pickup: placeAt(rest.pickup, 'requests', index, 'pickup'),
      dropoff: placeAt(rest.dropoff, 'requests', index, 'dropoff'),
    })),
  };
  assertDistinctIds(instance, source);
  const places = placesWithPaths(instance);
  if (instance.metric === 'haversine') assertOnEarth(places, source);
  return given.matrices ? withMatrices(instance, given.matrices, places, source) : instance;
}
