import { count } from '../parameters.js';
import { defineProtocol } from '../protocol.js';
import type { Scored } from '../search.js';

/** By how much an agent raised the record in one stint, and with which role or heat. */
interface Stint {
  readonly choice: number;
  readonly gain: number;
}

export const portfolio = defineProtocol({
  name: 'portfolio',
  description:
    'Agents move to the roles, or without a team to the heats, that have lately raised the record.',
  switchesRoles: true,
  parameters: {
    interval: count(3, 'Levels in a stint, after which an agent draws its role anew.'),
    floor: { default: 0.2, min: 0, max: 1, description: 'The share of draws that ignores the gains.' },
    memory: { default: 0.7, min: 0, max: 1, description: 'The weight that a gain keeps after each stint.' },
    patience: count(5, 'Levels without improvement that make an agent a laggard.'),
    spread: { default: 2, min: 1, description: 'Without a team, the heats are 1, 1 over this, and this.' },
  },
  join(me, { interval, floor, memory, patience, spread }) {
    const { random } = me.agent;
    const isTeam = me.roles.length > 1;
    const choices: [role: string, heat?: number][] = isTeam
      ? me.roles.map((role) => [role])
      : [1, 1 / spread, spread].map((heat) => [me.role, heat]);
    const tallies = choices.map(() => ({ gain: 0, stints: 0 }));
    let choice = me.rank % choices.length;
    let record = me.best;
    let gain = 0;
    if (!isTeam) me.switchRole(...choices[choice]);

    function tally(stint: Stint): void {
      tallies[stint.choice].gain += stint.gain;
      tallies[stint.choice].stints++;
    }

    /** Probability matching: in proportion to the mean gains. While nothing has paid, the agent stays. */
    function draw(): number {
      if (random.chance(floor)) return random.below(choices.length);
      const means = tallies.map((each) => (each.gain > 0 ? each.gain / each.stints : 0));
      let left = random.next() * means.reduce((sum, mean) => sum + mean);
      const drawn = means.findIndex((mean) => (left -= mean) < 0);
      return drawn < 0 ? choice : drawn;
    }

    me.onMessage<Scored | Stint>('inform', ({ content }) => {
      if ('gain' in content) tally(content);
      else if (content.score > record.score) record = content;
    });

    me.onLevel(({ number, stalled }) => {
      // In the first level no record is known, and a gain would say only how poor the start was.
      if (number > 1) gain += Math.max(0, me.best.score - record.score);
      if (number === 1 || me.best.score > record.score) {
        if (me.best.score > record.score) record = me.best;
        me.tell(me.peers, record);
      } else if (stalled >= patience && me.best.score < record.score) {
        me.adopt(record);
      }
      if (number % interval !== 0) return;

      if (isTeam) choice = me.roles.indexOf(me.role);
      me.tell(me.peers, { choice, gain });
      tally({ choice, gain });
      const drawn = draw();
      // The new role is not to be blamed for where the old one has wandered.
      if (drawn !== choice) me.adopt(record);
      [choice, gain] = [drawn, 0];
      me.switchRole(...choices[choice]);
      for (const each of tallies) [each.gain, each.stints] = [memory * each.gain, memory * each.stints];
    });
  },
});
