// The participant of FIPA Contract Net and Iterated Contract Net.
import { giveUpOn } from '../../platform/agent/for-protocols.js';
import { and, or, type AclMessage, type Cancellable, type Context } from '../../platform/index.js';
import { receiveBy, setback, type Setback } from './answer.js';
import { CONTRACT_NET, ITERATED_CONTRACT_NET } from './contract-net.js';
import { respond, serve, withinConversation, type Responder } from './responder.js';

export interface ContractNetResponder<Call, Offer> extends Responder {
  /** The content of the PROPOSE, for each call and revised call. Throw a `Refusal` to decline. */
  readonly bid: (call: AclMessage<Call>, context: Context) => Offer | Promise<Offer>;
  /** Does the work that was awarded. Its result is the content of the INFORM. */
  readonly perform: (call: AclMessage<Call>, offer: Offer, context: Context) => unknown;
  /** The bid was rejected, or no decision came. */
  readonly onLoss?: (setback: Setback) => unknown;
  /** Rounds to wait for the decision. The default is twice the time that the call gave for bids, and two more. */
  readonly timeout?: number;
}

/** Bids once, and returns the revised call if one follows. */
async function bidOnce<Call, Offer>(
  talk: Context,
  call: AclMessage<Call>,
  responder: ContractNetResponder<Call, Offer>,
  callsSeen: ReadonlySet<string | undefined>,
): Promise<AclMessage<Call> | undefined> {
  const left = Math.max(0, (call.replyBy ?? Infinity) - talk.round);
  const bid = await respond(talk, call, async () => {
    const content = await responder.bid(call, talk);
    return talk.reply(call, { performative: 'propose', content, replyWith: call.replyWith });
  });
  if (!bid) return undefined;
  const deadline = talk.round + (responder.timeout ?? 2 * (left + 2));

  const isDecision = (message: AclMessage): boolean =>
    message.performative !== 'cfp' || !callsSeen.has(message.replyWith);
  const decision = await receiveBy(talk, isDecision, deadline);
  if (!decision) giveUpOn(talk, bid);
  if (decision?.performative === 'cfp') return decision as AclMessage<Call>;
  if (decision?.performative === 'accept-proposal') {
    await respond(talk, decision, async () => {
      talk.reply(decision, {
        performative: 'inform',
        content: await responder.perform(call, bid.content, talk),
      });
    });
  } else {
    await responder.onLoss?.(setback(call.sender, decision));
  }
  return undefined;
}

export function serveContractNet<Call = unknown, Offer = unknown>(
  agent: Context,
  responder: ContractNetResponder<Call, Offer>,
): Cancellable {
  const opening = and(
    { performative: 'cfp' },
    or({ protocol: CONTRACT_NET }, { protocol: ITERATED_CONTRACT_NET }),
  );
  return serve<Call>(agent, opening, responder, (context, firstCall) =>
    withinConversation(context, firstCall, async (talk) => {
      const callsSeen = new Set<string | undefined>();
      for (let call: AclMessage<Call> | undefined = firstCall; call;) {
        callsSeen.add(call.replyWith);
        call = await bidOnce(talk, call, responder, callsSeen);
      }
    }),
  );
}
