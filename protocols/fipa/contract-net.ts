// The initiator of FIPA Contract Net (SC00029) and Iterated Contract Net (SC00030).
import type { AclMessage, Context } from '../../platform/index.js';
import {
  answerFrom,
  ask,
  deadlineOf,
  firstPhase,
  nextReply,
  openWith,
  receiveBy,
  responderOf,
  setback,
  type Answer,
  type Opening,
  type PhaseTimeouts,
  type Setback,
} from './answer.js';

export const CONTRACT_NET = 'fipa-contract-net';
export const ITERATED_CONTRACT_NET = 'fipa-iterated-contract-net';

export interface Bid<Offer = unknown> {
  readonly bidder: string;
  readonly content: Offer;
}

export interface ContractNetOptions<Offer> extends Opening, PhaseTimeouts {
  readonly to: readonly string[];
  /** Returns the winners; the other bids are rejected. Bids come in the order of `to`. Not called if there are none. */
  readonly award: (bids: readonly Bid<Offer>[]) => readonly Bid<Offer>[];
}

/** Calls again, on these bidders only. */
export interface RevisedCall<Offer> {
  readonly again: readonly Bid<Offer>[];
  readonly content: unknown;
}

export interface IteratedContractNetOptions<Offer> extends Omit<ContractNetOptions<Offer>, 'award'> {
  /** `call` counts from 1. */
  readonly award: (bids: readonly Bid<Offer>[], call: number) => readonly Bid<Offer>[] | RevisedCall<Offer>;
}

export interface ContractNetOutcome<Offer, Result> {
  /** Those of the last call. */
  readonly bids: readonly Bid<Offer>[];
  /** The agents that made no bid when called, and why. */
  readonly setbacks: readonly Setback[];
  /** What each winner made of the work. */
  readonly results: readonly Answer<Result>[];
}

/** The first reply of each receiver, until all have answered or the deadline has passed. */
async function collectReplies(talk: Context, call: AclMessage): Promise<Map<string, AclMessage>> {
  const awaited = new Set(call.receivers);
  const replies = new Map<string, AclMessage>();
  for (let reply; awaited.size > 0 && (reply = await nextReply(talk, call));) {
    if (awaited.delete(responderOf(reply))) replies.set(responderOf(reply), reply);
  }
  talk.on({ inReplyTo: call.replyWith }, (late) => {
    if (late.performative === 'propose' && awaited.delete(late.sender)) {
      talk.reply(late, { performative: 'reject-proposal', content: { reason: 'the bid came too late' } });
    }
  });
  return replies;
}

async function negotiate<Offer, Result>(
  talk: Context,
  firstCall: AclMessage,
  { award, timeout, replyTimeout = timeout, workTimeout = timeout }: IteratedContractNetOptions<Offer>,
): Promise<ContractNetOutcome<Offer, Result>> {
  const setbacks: Setback[] = [];
  for (let call = firstCall, number = 1; ; number++) {
    const replies = await collectReplies(talk, call);
    const proposals = new Map<Bid<Offer>, AclMessage>();
    for (const bidder of call.receivers) {
      const reply = replies.get(bidder);
      if (reply?.performative === 'propose')
        proposals.set({ bidder, content: reply.content as Offer }, reply);
      else setbacks.push(setback(bidder, reply));
    }
    const bids = [...proposals.keys()];
    const decision = bids.length > 0 ? award([...bids], number) : [];
    const kept = new Set('again' in decision ? decision.again : decision);
    if ([...kept].some((bid) => !proposals.has(bid)))
      throw new TypeError('award must return bids that it was given');
    for (const [bid, proposal] of proposals)
      if (!kept.has(bid)) talk.reply(proposal, { performative: 'reject-proposal' });

    if (!('again' in decision)) {
      const results = [...kept].map((bid) =>
        accept<Result>(talk, proposals.get(bid) as AclMessage, workTimeout),
      );
      return { bids, setbacks, results: await Promise.all(results) };
    }
    // Bidders name their bid after the call, so the new call answers all of them at once.
    const receivers = [...kept].map((bid) => bid.bidder);
    const replyWith = `${String(call.conversationId)}/${number + 1}`;
    call = ask(
      talk,
      { ...call, receivers, content: decision.content, inReplyTo: call.replyWith, replyWith },
      replyTimeout,
    );
  }
}

async function accept<Result>(
  talk: Context,
  proposal: AclMessage,
  timeout: number | undefined,
): Promise<Answer<Result>> {
  const replyWith = `${String(proposal.conversationId)}/award/${proposal.sender}`;
  const { replyBy } = talk.reply(proposal, {
    performative: 'accept-proposal',
    replyWith,
    replyBy: deadlineOf(talk, timeout),
  });
  return answerFrom(proposal.sender, await receiveBy(talk, { inReplyTo: replyWith }, replyBy));
}

export function contractNet<Offer = unknown, Result = unknown>(
  agent: Context,
  options: ContractNetOptions<Offer>,
): Promise<ContractNetOutcome<Offer, Result>> {
  return openWith(agent, 'cfp', CONTRACT_NET, options.to, firstPhase(options), (talk, call) =>
    negotiate(talk, call, options),
  );
}

export function iteratedContractNet<Offer = unknown, Result = unknown>(
  agent: Context,
  options: IteratedContractNetOptions<Offer>,
): Promise<ContractNetOutcome<Offer, Result>> {
  return openWith(agent, 'cfp', ITERATED_CONTRACT_NET, options.to, firstPhase(options), (talk, call) =>
    negotiate(talk, call, options),
  );
}
