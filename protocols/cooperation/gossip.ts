import { filter } from '../../platform/support/rx.js';
import { count } from '../parameters.js';
import { defineProtocol } from '../protocol.js';
import { fromLevels, fromMessages } from '../streams.js';

export const gossip = defineProtocol({
  name: 'gossip',
  description: 'Every few levels, push the best to random peers and pull theirs; adopt what is better.',
  parameters: {
    mode: {
      default: 'push-pull',
      choices: ['push', 'pull', 'push-pull'],
      description: 'Which way solutions travel.',
    },
    interval: count(5, 'Levels between exchanges.'),
    fanout: count(1, 'Peers in each exchange.'),
  },
  join(me, { mode, interval, fanout }) {
    fromLevels(me)
      .pipe(filter(({ number }) => number % interval === 0))
      .subscribe(() => {
        const partners = me.agent.random.sample(me.peers, fanout);
        if (mode !== 'pull') me.tell(partners, me.best);
        if (mode !== 'push') me.tell(partners, { score: me.best.score }, 'query-ref');
      });

    fromMessages<{ score: number }>(me, 'query-ref')
      .pipe(filter(({ content }) => content.score < me.best.score))
      .subscribe(({ sender }) => me.tell(sender, me.best));

    fromMessages(me, 'inform')
      .pipe(filter(({ content: rumour }) => rumour.score > me.best.score))
      .subscribe(({ content: rumour }) => me.adopt(rumour));
  },
});
