import type { Part } from '../abilities.js';
import { count } from '../parameters.js';
import { defineProtocol } from '../protocol.js';

/** A good solution, as far as its peers need to know it. */
interface Posting {
  readonly score: number;
  readonly parts: readonly Part[];
}

/** The parts that at least `support` of the postings have. */
function recurring(postings: readonly Posting[], support: number): Part[] {
  const counts = new Map<Part, number>();
  for (const { parts } of postings) for (const part of parts) counts.set(part, (counts.get(part) ?? 0) + 1);
  const least = Math.max(2, support * postings.length);
  return [...counts].flatMap(([part, count]) => (count >= least ? [part] : []));
}

/** After the agents of Martin et al. (2016), which take turns to lead a conversation. */
export const patterns = defineProtocol({
  name: 'patterns',
  description: 'Agents pool the parts that recur in their good solutions, and lean towards those.',
  requires: ['parts', 'favour'],
  parameters: {
    interval: count(3, 'Levels between conversations.'),
    elite: { default: 0.5, min: 0, max: 1, description: 'The share of the agents whose solutions count.' },
    support: { default: 0.6, min: 0, max: 1, description: 'The share of those that a part must recur in.' },
  },
  join(me, { interval, elite, support }) {
    const postings = new Map<string, Posting>();
    me.onMessage<Posting>('inform', ({ sender, content }) => postings.set(sender, content));
    me.onMessage<readonly Part[]>('propose', ({ content }) => me.favour(content));

    me.onLevel(({ number }) => {
      const leader = Math.ceil(number / interval) % me.size;
      const own = (): Posting => ({ score: me.best.score, parts: me.parts(me.best) });
      if (leader !== me.rank) {
        if ((number - 1) % interval === 0) me.tell(me.peerAt(leader) ?? [], own());
      } else if (number % interval === 0) {
        const ranked = [own(), ...postings.values()].sort((a, b) => b.score - a.score);
        const pattern = recurring(ranked.slice(0, Math.max(2, elite * ranked.length)), support);
        me.favour(pattern);
        me.tell(me.peers, pattern, 'propose');
      }
    });
  },
});
