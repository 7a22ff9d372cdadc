import type { AclMessage, Context, Performative } from '../platform/index.js';
import type { Abilities } from './abilities.js';
import type { Scored } from './search.js';

/** A temperature level that has just ended. */
export interface Level {
  /** Counted from 1. */
  readonly number: number;
  /** Whether the agent's own search raised its best in this level. */
  readonly improved: boolean;
  /** How many levels in a row have not. */
  readonly stalled: number;
}

/** An agent that takes part in a cooperation protocol. */
export interface Participant<Solution = unknown> {
  /** For all that an agent can do: FIPA conversations, the directory, its generator, logs. */
  readonly agent: Context;
  /** From 0 for equal solutions to 1 for ones with nothing in common. */
  distance(a: Scored<Solution>, b: Scored<Solution>): number;

  /** Sends a message of this protocol: an INFORM, unless another performative is given. */
  tell(receivers: string | readonly string[], content: unknown, performative?: Performative): void;
  /** Handles the messages that peers `tell` with this performative. */
  onMessage<Content = Scored<Solution>>(
    performative: Performative,
    handler: (message: AclMessage<Content>) => unknown,
  ): void;
}

/** A searching agent, as its cooperation protocol sees it. */
export interface Member<Solution = unknown> extends Participant<Solution> {
  /** Its place in the society, from 0 to `size - 1`. */
  readonly rank: number;
  readonly size: number;
  /** The other searching agents, by rank. One that is found dead drops out. */
  readonly peers: readonly string[];
  /** The peer of that rank, if there is one and it is not known to be dead. */
  peerAt(rank: number): string | undefined;

  /** False once its search is over. It still answers messages then, but `adopt` does nothing. */
  readonly searching: boolean;
  readonly current: Scored<Solution>;
  readonly best: Scored<Solution>;
  readonly temperature: number;
  /** A factor on the temperature of its schedule. It starts at 1. */
  heat: number;
  /** Carries on from this solution. */
  adopt(other: Scored<Solution>): void;
  /** Never moves onto this solution. */
  avoid(other: Scored<Solution>): void;
  /** From now on, only a best above this score restarts its Non-improving count. */
  raiseBar(score: number): void;
  /** Runs after each level. If the handler is async, the search rests until it is done. */
  onLevel(handler: (level: Level) => unknown): void;
}

/** What `join` gets: a member, with the instance and with what its search can do for it. */
export interface FullMember<Solution = unknown, Instance = unknown>
  extends Member<Solution>, Abilities<Solution> {
  readonly instance: Instance;
  /** The share of its budget that is spent, from 0 to 1. */
  readonly progress: number;
  /** Runs after each step of the search, of which there is one a round. If the handler is async, the search rests. */
  onStep(handler: () => unknown): void;
  /** The names of the team's roles. A society that is no team has one. */
  readonly roles: readonly string[];
  /** The one that it plays now. */
  readonly role: string;
  /**
   * From the next level on, carries on in this role, and at this heat if one is given. It keeps its solutions, its budget
   * and its place in the schedule. The protocol must declare `switchesRoles`.
   */
  switchRole(role: string, heat?: number): void;
}
