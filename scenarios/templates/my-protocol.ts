// A cooperation protocol: an agent that has stalled asks a random peer for its best solution.
// It never looks inside a solution, so it works with any problem and search.
import { defineProtocol, queryRef, serveQueries } from 'sac-ma/protocols';

export default defineProtocol({
  name: 'my-protocol',
  description: 'A stalled agent asks a random peer for its best.',
  // Set one with `--param patience=3`, or vary it in a plan.
  parameters: {
    patience: { default: 5, min: 1, integer: true, description: 'Levels to stall before asking.' },
  },
  // Runs once in each agent. Keep all state in here, and draw only from `me.agent.random`.
  join(me, { patience }) {
    serveQueries(me.agent, { answer: () => me.best });

    // Runs after each temperature level.
    me.onLevel(async ({ stalled }) => {
      if (stalled === 0 || stalled % patience !== 0 || me.peers.length === 0) return;
      const [peer] = me.agent.random.sample(me.peers, 1);
      // Messages can be lost and peers can crash, so give every wait a timeout, in rounds.
      const answer = await queryRef<typeof me.best>(me.agent, { to: peer, timeout: 10 });
      if (answer.status === 'informed' && answer.content.score > me.best.score) me.adopt(answer.content);
    });
  },
});
