// The ids by which route files know pickups and drop-offs. They are labels, and change no answer.
import type { Instance, Place } from './instance.js';

function withEnds(instance: Instance, change: (place: Place, node: number) => Place): Instance {
  const requests = instance.requests.map((request, index, { length }) => ({
    ...request,
    pickup: change(request.pickup, index + 1),
    dropoff: change(request.dropoff, length + index + 1),
  }));
  return { ...instance, requests };
}

/** With every id spelt out, so that the checker's messages name them. */
export function withTaskIds(instance: Instance): Instance {
  return withEnds(instance, (place, node) => ({ task: node, ...place }));
}

export function withoutTaskIds(instance: Instance): Instance {
  return withEnds(instance, (place) => {
    const copy = { ...place };
    delete copy.task;
    return copy;
  });
}
