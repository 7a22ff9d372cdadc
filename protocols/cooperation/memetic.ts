import { queryRef, serveQueries } from '../fipa/query.js';
import type { FullMember } from '../member.js';
import { count, TIMEOUT } from '../parameters.js';
import { defineProtocol } from '../protocol.js';
import type { Scored } from '../search.js';

/** An agent's current solution, and the median of its scores since it last mated, which heat blurs far less. */
interface Individual extends Scored {
  readonly fitness: number;
}

/** The candidate that stands highest by its rank in fitness and half its rank in distance. */
function chooseMate(me: FullMember, own: Scored, candidates: readonly Individual[]): Individual {
  const distances = candidates.map((candidate) => me.distance(own, candidate));
  const standing = (index: number): number =>
    candidates.filter(({ fitness }) => fitness < candidates[index].fitness).length +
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
    interval: count(6, 'Levels between matings.'),
    candidates: count(3, 'Random peers that a mate is chosen from.'),
    children: count(5, 'Children of each mating.'),
    minDistance: {
      default: 0.1,
      min: 0,
      max: 1,
      description:
        'A child this close to the mate must beat the mate, at the start. The distance shrinks to 0.',
    },
    timeout: TIMEOUT,
  },
  join(me, { interval, candidates, children, minDistance, timeout }) {
    let scores: number[] = [];
    const individual = (): Individual => {
      const { solution, score } = me.current;
      return { solution, score, fitness: scores.toSorted((a, b) => a - b).at(scores.length / 2) ?? score };
    };
    me.onStep(() => scores.push(me.current.score));
    serveQueries(me.agent, { answer: individual });

    me.onLevel(async ({ number }) => {
      if (number % interval !== 0) return;
      const asked = me.agent.random.sample(me.peers, candidates);
      const answers = await Promise.all(asked.map((to) => queryRef<Individual>(me.agent, { to, timeout })));
      const offered = answers.flatMap((answer) => (answer.status === 'informed' ? [answer.content] : []));
      const own = individual();
      scores = [];
      if (offered.length === 0) return;
      const mate = chooseMate(me, own, offered);
      // The least fit of the group makes way for a child of its mate.
      if (offered.every(({ fitness }) => fitness > own.fitness)) {
        me.adopt(breed(me, mate, own, children));
        return;
      }
      const child = breed(me, own, mate, children);
      const isCopy = child.score <= mate.score && me.distance(child, mate) < minDistance * (1 - me.progress);
      if (child !== own && !isCopy) me.adopt(child);
    });
  },
});
