import { Subject } from '../../platform/support/rx.js';
import { queryRef, serveQueries } from '../fipa/query.js';
import { Refusal } from '../fipa/responder.js';
import { serveSubscriptions, subscribe } from '../fipa/subscribe.js';
import { count, TIMEOUT } from '../parameters.js';
import { defineProtocol } from '../protocol.js';

const SERVICE = { type: 'blackboard' };

export const blackboard = defineProtocol({
  name: 'blackboard',
  description:
    'A helper agent keeps a diverse elite pool; a stalled agent carries on from one of its solutions.',
  parameters: {
    access: {
      default: 'query',
      choices: ['query', 'subscribe'],
      description: 'Ask for a random elite, or be sent each new one.',
    },
    poolSize: count(10, 'Solutions in the pool.'),
    minDistance: {
      default: 0.1,
      min: 0,
      max: 1,
      description: 'Of two solutions no further apart, only the better stays.',
    },
    patience: count(5, 'Levels without improvement before an agent turns to the pool.'),
    timeout: TIMEOUT,
  },

  async helper(me, { poolSize, minDistance }) {
    type Scored = Parameters<typeof me.distance>[0];
    let pool: Scored[] = [];
    const admitted = new Subject<Scored>();

    me.onMessage('inform', ({ content: posted }) => {
      const alike = pool.filter((elite) => me.distance(elite, posted) <= minDistance);
      if (alike.some((elite) => elite.score >= posted.score)) return;
      pool = [...pool.filter((elite) => !alike.includes(elite)), posted]
        .sort((a, b) => b.score - a.score)
        .slice(0, poolSize);
      if (pool.includes(posted)) admitted.next(posted);
    });
    serveQueries(me.agent, {
      answer() {
        if (pool.length === 0) throw new Refusal('the pool is empty');
        return pool[me.agent.random.below(pool.length)];
      },
    });
    serveSubscriptions(me.agent, { updates: () => admitted });
    await me.agent.df.register(SERVICE);
  },

  join(me, { access, patience, timeout }) {
    type Scored = typeof me.best;
    let board: string | undefined;
    let newest: Scored | undefined;
    let subscribed = false;
    let unposted = false;
    me.agent.df.subscribe(SERVICE, ({ change, agent }) => (board = change === 'removed' ? undefined : agent));

    me.onLevel(async ({ improved, stalled }) => {
      unposted ||= improved;
      if (!board) return;
      if (access === 'subscribe' && !subscribed) {
        subscribed = true;
        const { ended } = subscribe<Scored>(me.agent, {
          to: board,
          timeout,
          onUpdate: (elite) => (newest = elite),
        });
        void ended.then(() => (subscribed = false));
      }
      if (unposted) me.tell(board, me.best);
      unposted = false;
      if (stalled === 0 || stalled % patience !== 0) return;
      if (access === 'query') {
        const answer = await queryRef<Scored>(me.agent, { to: board, timeout });
        if (answer.status === 'informed') newest = answer.content;
      }
      if (newest) me.adopt(newest);
      newest = undefined;
    });
  },
});
