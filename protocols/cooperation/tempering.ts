import { power } from '../../platform/support/power.js';
import { propose, serveProposals } from '../fipa/propose.js';
import { Refusal } from '../fipa/responder.js';
import { count, TIMEOUT } from '../parameters.js';
import { defineProtocol } from '../protocol.js';

export const tempering = defineProtocol({
  name: 'tempering',
  description: 'Agents run at a ladder of temperatures; neighbours swap solutions under the Metropolis rule.',
  parameters: {
    spread: {
      default: 4,
      min: 1,
      description: 'How many times hotter the hottest agent is than the coldest.',
    },
    interval: count(2, 'Levels between proposals.'),
    timeout: TIMEOUT,
  },
  join(me, { spread, interval, timeout }) {
    type Scored = typeof me.current;
    me.heat = power(spread, me.rank / Math.max(1, me.size - 1));
    let negotiating = false;

    me.onLevel(async ({ number }) => {
      const hotter = me.peerAt(me.rank + 1);
      // Even and odd ranks take turns, so that the neighbour is free to answer.
      if (!hotter || number % (2 * interval) !== (me.rank % 2) * interval) return;
      negotiating = true;
      const content = { ...me.current, temperature: me.temperature };
      const answer = await propose<Scored>(me.agent, { to: hotter, content, timeout });
      if (answer.status === 'accepted') me.adopt(answer.content);
      negotiating = false;
    });

    serveProposals<Scored & { temperature: number }>(me.agent, {
      decide({ content: theirs }) {
        if (negotiating || !me.searching) throw new Refusal('not free to swap');
        const mine = me.current;
        const metropolis = Math.exp(
          (mine.score - theirs.score) * (1 / theirs.temperature - 1 / me.temperature),
        );
        if (!me.agent.random.chance(metropolis)) throw new Refusal('the Metropolis draw failed');
        me.adopt(theirs);
        return mine;
      },
    });
  },
});
