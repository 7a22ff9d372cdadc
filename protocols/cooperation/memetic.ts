import { queryRef, serveQueries } from '../fipa/query.js';
import type { FullMember } from '../member.js';
import { count, TIMEOUT } from '../parameters.js';
import { defineProtocol } from '../protocol.js';
import type { Scored } from '../search.js';

/** Of the candidates, the one that stands highest by its rank in score and its rank in distance together. */
function chooseMate(me: FullMember, own: Scored, candidates: readonly Scored[]): Scored {
  const distances = candidates.map((candidate) => me.distance(own, candidate));
  const standing = (index: number): number =>
    candidates.filter(({ score }) => score < candidates[index].score).length +
    distances.filter((distance) => distance < distances[index]).length / 2;
  return candidates[[...candidates.keys()].reduce((a, b) => (standing(b) > standing(a) ? b : a))];
}

/** Each child that improves on its parent is the parent of the next. */
function breed(me: FullMember, parent: Scored, donor: Scored, children: number): Scored {
  let best = parent;
  for (let child = 0; child < children; child++) {
    const born = me.recombine(best, donor);
    if (born && born.score > best.score) best = born;
  }
  return best;
}

export const memetic = defineProtocol({
  name: 'memetic',
  description: 'Every few levels, mate with a good and distant peer, and carry on from the best child.',
  requires: ['recombine'],
  parameters: {
    interval: count(2, 'Levels between matings.'),
    candidates: count(3, 'Random peers that a mate is chosen from.'),
    children: count(20, 'Children of each mating.'),
    minDistance: {
      default: 0.1,
      min: 0,
      max: 1,
      description:
        'A child this close to the mate must beat the mate, at the start. The distance shrinks to 0.',
    },
    lag: { default: 1e9, min: 0 },
    timeout: TIMEOUT,
  },
  join(me, { interval, candidates, children, minDistance, timeout, lag }) {
    serveQueries(me.agent, { answer: () => me.current });

    me.onLevel(async ({ number }) => {
      if (number % interval !== 0) return;
      const asked = me.agent.random.sample(me.peers, candidates);
      const answers = await Promise.all(asked.map((to) => queryRef<Scored>(me.agent, { to, timeout })));
      const offered = answers.flatMap((answer) => (answer.status === 'informed' ? [answer.content] : []));
      if (offered.length === 0) return;
      const own = me.current;
      const mate = chooseMate(me, own, offered);
      if (mate.score - own.score > lag * me.temperature) return me.adopt(breed(me, mate, own, children));
      const child = breed(me, own, mate, children);
      const isCopy = child.score <= mate.score && me.distance(child, mate) < minDistance * (1 - me.progress);
      if (child !== own && !isCopy) me.adopt(child);
    });
  },
});
