import type { AclMessage } from '../acl/message.js';
import type { Random } from '../support/random.js';

export type Delivery = readonly [message: AclMessage, receiver: string];

/** A random order, each as likely as any other, among those that keep the order from one sender to one receiver. */
export function shuffleDeliveries(deliveries: readonly Delivery[], random: Random): Delivery[] {
  const queues = new Map<string, Delivery[]>();
  // Filled from the back, so that `pop` gives the oldest.
  const places = deliveries.toReversed().map((delivery) => {
    const [{ sender }, receiver] = delivery;
    const pair = `${sender.length} ${sender}${receiver}`;
    const queue = queues.get(pair) ?? [];
    if (queue.push(delivery) === 1) queues.set(pair, queue);
    return queue;
  });
  return random.shuffled(places).map((queue) => queue.pop() as Delivery);
}
