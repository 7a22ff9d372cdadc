import type { Cancellable } from '../../platform/index.js';
import type { ImprovedPiece, Piece } from '../abilities.js';
import { serveContractNet } from '../fipa/contract-net-responder.js';
import { contractNet } from '../fipa/contract-net.js';
import { Refusal } from '../fipa/responder.js';
import type { FullMember } from '../member.js';
import { count, TIMEOUT } from '../parameters.js';
import { defineProtocol } from '../protocol.js';
import type { Scored } from '../search.js';

interface Call {
  readonly whole: Scored;
  readonly pieces: readonly Piece[];
}

/** What an agent made of the piece with this index. */
interface Result {
  readonly index: number;
  readonly improved: Scored;
}

interface Settings {
  readonly interval: number;
  readonly timeout: number;
}

/** Where several agents had one piece, the best of them counts. */
function bestOfEach({ pieces }: Call, results: readonly Result[]): ImprovedPiece[] {
  const ranked = results.toSorted((a, b) => b.improved.score - a.improved.score);
  return pieces.flatMap((piece, index) => {
    const best = ranked.find((result) => result.index === index);
    return best ? [{ piece, improved: best.improved }] : [];
  });
}

/** Splits, calls for bids, improves the first piece itself, and merges. */
function manage(me: FullMember, { interval, timeout }: Settings): void {
  let open: { call: Call; results: Promise<Result[]> } | undefined;
  let began = me.agent.round;

  me.onLevel(async ({ number }) => {
    if (number % interval !== 0 || me.peers.length === 0) return;
    const workTimeout = 2 * (me.agent.round - began) + timeout;
    if (open) {
      const results = [{ index: 0, improved: me.current }, ...(await open.results)];
      me.adopt(me.merge(open.call.whole, bestOfEach(open.call, results)) ?? me.current);
    }
    const whole = me.current;
    const call = { whole, pieces: me.split(whole, me.size) };
    me.focus(whole, call.pieces[0]);
    // It rests until the work is awarded, so that all begin together.
    await new Promise<void>((resume) => {
      const award = <Bids>(bids: Bids): Bids => (resume(), bids);
      const results = contractNet<number, Result>(me.agent, {
        to: me.peers,
        content: call,
        timeout,
        workTimeout,
        award,
      })
        .then(({ results }) => results.flatMap((each) => (each.status === 'informed' ? [each.content] : [])))
        .finally(resume);
      open = { call, results };
    });
    began = me.agent.round;
  });
}

/** Bids for a piece, improves it, hands it back, and rests until the next. Without work it searches alone. */
function contract(me: FullMember, { interval, timeout }: Settings): void {
  let handBack: ((improved: Scored) => void) | undefined;
  let rest: Cancellable | undefined;

  serveContractNet<Call, number>(me.agent, {
    bid({ content: { pieces } }) {
      if (handBack || me.progress === 1) throw new Refusal('not free');
      return me.rank % pieces.length;
    },
    async perform({ content: { whole, pieces } }, index): Promise<Result> {
      me.focus(whole, pieces[index]);
      rest?.cancel();
      return { index, improved: await new Promise<Scored>((resolve) => (handBack = resolve)) };
    },
  });

  me.onLevel(async ({ number }) => {
    if (number % interval !== 0 && me.progress < 1) return;
    handBack?.(me.current);
    handBack = undefined;
    const resting = me.agent.start((context) => context.sleep(timeout));
    rest = resting;
    await resting.done;
  });
}

export const decompose = defineProtocol({
  name: 'decompose',
  description: 'Agents take pieces of one solution by contract net, improve them, and hand them back.',
  requires: ['split'],
  parameters: { interval: count(1, 'Levels of work on each piece.'), timeout: TIMEOUT },
  join: (me, settings) => (me.rank === 0 ? manage : contract)(me, settings),
});
