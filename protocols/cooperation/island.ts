import { filter } from '../../platform/support/rx.js';
import type { Member } from '../member.js';
import { count } from '../parameters.js';
import { defineProtocol } from '../protocol.js';
import { fromLevels, fromMessages } from '../streams.js';

const TOPOLOGIES = ['ring', 'star', 'torus', 'complete', 'random'] as const;

/** The ranks that an island sends its migrants to. */
function neighbours(
  { rank, size, agent }: Member,
  topology: (typeof TOPOLOGIES)[number],
  degree: number,
): number[] {
  const others = Array.from({ length: size }, (_, other) => other).filter((other) => other !== rank);
  switch (topology) {
    case 'ring':
      return [(rank + 1) % size];
    case 'star':
      return rank === 0 ? others : [0];
    case 'complete':
      return others;
    case 'random':
      return agent.random.sample(others, degree);
    case 'torus': {
      // The squarest grid that the size fills exactly.
      let width = Math.ceil(Math.sqrt(size));
      while (size % width !== 0) width++;
      const beside = (step: number): number => rank - (rank % width) + ((rank + step) % width);
      return [
        ...new Set([beside(1), beside(width - 1), (rank + width) % size, (rank + size - width) % size]),
      ];
    }
  }
}

export const island = defineProtocol({
  name: 'island',
  description:
    'Every few levels, send the best to the neighbours; a migrant that beats the local best takes over.',
  parameters: {
    topology: { default: 'ring', choices: TOPOLOGIES, description: 'Who sends to whom.' },
    interval: count(5, 'Levels between migrations.'),
    degree: count(2, 'Neighbours of each island in the random topology.'),
  },
  join(me, { topology, interval, degree }) {
    const ranks = neighbours(me, topology, degree);
    const livingNeighbours = (): string[] => ranks.flatMap((rank) => me.peerAt(rank) ?? []);

    fromLevels(me)
      .pipe(filter(({ number }) => number % interval === 0))
      .subscribe(() => me.tell(livingNeighbours(), me.best));

    fromMessages(me, 'inform')
      .pipe(filter(({ content: migrant }) => migrant.score > me.best.score))
      .subscribe(({ content: migrant }) => me.adopt(migrant));
  },
});
