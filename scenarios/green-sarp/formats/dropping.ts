// Leaves requests and stations out of an instance where the options ask for it, and says so.
import { show } from '../../files/complaints.js';
import { counted, listed } from '../../files/wording.js';
import type { Instance } from '../instance.js';
import { findObstacles } from '../obstacles.js';
import { straysOf, type InstanceSource } from '../plausibility/plausibility.js';
import type { Reading } from './instance-options.js';

export interface SourcedInstance {
  readonly instance: Instance;
  readonly source: InstanceSource;
}

export function withoutImplausible(
  { instance, source }: SourcedInstance,
  file: string,
  reading: Reading,
): SourcedInstance {
  if (!reading.dropImplausible) return { instance, source };
  const strays = straysOf(instance, reading);
  const [requests, stations] = (['requests', 'stations'] as const).map((part) => {
    const dropped = new Set(
      strays.filter(({ path }) => path[0] === part).map(({ path }) => path[1] as number),
    );
    const names = [...dropped].map((index) =>
      part === 'requests' ? show(instance.requests[index].id) : String(index + 1),
    );
    if (dropped.size > 0)
      reading.onNotice(
        `${file}: left out ${counted(dropped.size, `implausible ${part.slice(0, -1)}`)}: ${listed(names)}`,
      );
    return instance[part].flatMap((_, index) => (dropped.has(index) ? [] : index));
  });
  return {
    instance: {
      ...instance,
      requests: requests.map((index) => instance.requests[index]),
      stations: stations.map((index) => instance.stations[index]),
    },
    source: {
      ...source,
      place(path) {
        const [part, index, ...rest] = path;
        const kept = part === 'requests' ? requests : part === 'stations' && stations;
        return source.place(kept && typeof index === 'number' ? [part, kept[index], ...rest] : path);
      },
    },
  };
}

export function withoutImpossible(
  instance: Instance,
  file: string,
  { dropImpossible, onNotice }: Reading,
): Instance {
  if (!dropImpossible) return instance;
  const obstacles = findObstacles(instance);
  const idsByCause = new Map<string, string[]>();
  obstacles.forEach((cause, index) => {
    if (cause === undefined) return;
    if (!idsByCause.has(cause)) idsByCause.set(cause, []);
    idsByCause.get(cause)?.push(show(instance.requests[index].id));
  });
  for (const [cause, ids] of idsByCause)
    onNotice(`${file}: left out ${counted(ids.length, 'request')}, ${listed(ids)}: ${cause}`);
  return { ...instance, requests: instance.requests.filter((_, index) => obstacles[index] === undefined) };
}
