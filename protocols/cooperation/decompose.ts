import type { Cancellable } from '../../platform/index.js';
import type { ImprovedPiece, Piece } from '../abilities.js';
import { serveContractNet } from '../fipa/contract-net-responder.js';
import { contractNet } from '../fipa/contract-net.js';
import { Refusal } from '../fipa/responder.js';
import type { FullMember } from '../member.js';
import { TIMEOUT } from '../parameters.js';
import { defineProtocol } from '../protocol.js';
import type { Scored } from '../search.js';

interface Call {
  readonly whole: Scored;
  readonly pieces: readonly Piece[];
  /** How long to work. Steps keep time on all threads, which levels under a time limit do not. */
  readonly steps: number;
}

/** What an agent made of the piece with this index. */
interface Result {
  readonly index: number;
  readonly improved: Scored;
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
function manage(me: FullMember, share: number, timeout: number): void {
  let open: { call: Call; results: Promise<Result[]> } | undefined;
  let [steps, stepsLeft, began] = [1, 1, 0];

  me.onStep(async () => {
    if (--stepsLeft > 0 || (!open && me.peers.length === 0)) return;
    stepsLeft = steps = Math.max(1, Math.round(steps * Math.min(4, share / (me.progress - began) || 0)));
    if (open) {
      const results = [{ index: 0, improved: me.current }, ...(await open.results)];
      me.adopt(me.merge(open.call.whole, bestOfEach(open.call, results)) ?? me.current);
    }
    if (me.progress === 1) return;
    const whole = me.current;
    const call = { whole, pieces: me.split(whole, me.peers.length + 1), steps };
    me.focus(whole, call.pieces[0]);
    // It rests until the work is awarded, so that all begin together.
    await new Promise<void>((resume) => {
      const award = <Bids>(bids: Bids): Bids => (resume(), bids);
      const opening = { to: me.peers, content: call, timeout, workTimeout: steps + timeout, award };
      const results = contractNet<number, Result>(me.agent, opening)
        .then(({ results }) => results.flatMap((each) => (each.status === 'informed' ? [each.content] : [])))
        .finally(resume);
      open = { call, results };
    });
    began = me.progress;
  });
}

/** Bids for a piece, improves it, hands it back, and rests until the next. If none comes, it searches alone. */
function contract(me: FullMember, timeout: number): void {
  let job: { stepsLeft: number; handBack: (improved: Scored) => void } | undefined;
  let rest: Cancellable | undefined;
  let hasRested = false;

  serveContractNet<Call, number>(me.agent, {
    bid({ content: { pieces } }) {
      if (job || me.progress === 1) throw new Refusal('not free');
      return me.rank % pieces.length;
    },
    async perform({ content: { whole, pieces, steps } }, index): Promise<Result> {
      me.focus(whole, pieces[index]);
      rest?.cancel();
      return { index, improved: await new Promise((handBack) => (job = { stepsLeft: steps, handBack })) };
    },
  });

  me.onStep(async () => {
    if (job ? --job.stepsLeft > 0 && me.progress < 1 : hasRested) return;
    job?.handBack(me.current);
    [job, hasRested] = [undefined, true];
    const resting = me.agent.start((context) => context.sleep(timeout));
    rest = resting;
    await resting.done;
    // Adopting ends the focus.
    if (!(job as unknown)) me.adopt(me.current);
  });
}

export const decompose = defineProtocol({
  name: 'decompose',
  description: 'Agents take pieces of one solution by contract net, improve them, and hand them back.',
  requires: ['split'],
  parameters: {
    share: {
      default: 0.01,
      min: 0,
      max: 1,
      description: "The share of an agent's budget that one piece gets.",
    },
    timeout: TIMEOUT,
  },
  join: (me, { share, timeout }) => (me.rank === 0 ? manage(me, share, timeout) : contract(me, timeout)),
});
