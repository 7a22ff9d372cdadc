import type { AgentClass } from './agent.js';

export interface AgentSpec<Args = unknown> {
  /** Unique among the living agents. */
  readonly name: string;
  /** A class, or the name of one that a module of the platform exports. */
  readonly type: AgentClass<Args> | string;
  /** Plain data, which the agent finds in `this.args`. */
  readonly args?: Args;
  /** A daemon does not keep the society alive: it is stopped once only daemons are left. */
  readonly daemon?: boolean;
  /** Keeps the agent on the platform's own thread. */
  readonly pinned?: boolean;
  /** The most unread messages it may hold. */
  readonly mailboxCapacity?: number;
  /**
   * What follows when it throws or its container is lost. `escalate` fails its creator, or the run if the
   * program created it; that is the default for the program's agents, and `stop` for the agents' own.
   */
  readonly onFailure?: 'stop' | 'restart' | 'escalate';
  /** With `restart`: how often, before the failure is escalated. The default is 3. */
  readonly maxRestarts?: number;
}

/** A spec as it travels in a message. */
export type PlainSpec = AgentSpec & { readonly type: string };

/** A copy with every field, so that all specs have one shape and the caller's later changes do not reach it. */
export function copySpec<Type>(
  spec: Omit<AgentSpec, 'type'>,
  type: Type,
  args: unknown,
): Omit<AgentSpec, 'type'> & { type: Type } {
  const { name, daemon, pinned, mailboxCapacity, onFailure, maxRestarts } = spec;
  return { name, type, args, daemon, pinned, mailboxCapacity, onFailure, maxRestarts };
}

const POLICIES: unknown[] = [undefined, 'stop', 'restart', 'escalate'];

function isCount(count: unknown, least: number): boolean {
  return count === undefined || (Number.isInteger(count) && (count as number) >= least);
}

export function assertSpec(value: unknown): asserts value is PlainSpec {
  const { name, type, mailboxCapacity, onFailure, maxRestarts } = (value ?? {}) as Record<string, unknown>;
  if (typeof name !== 'string' || name === '') throw new Error('an agent needs a name');
  if (typeof type !== 'string') throw new Error(`agent ${name} needs a type`);
  if (!isCount(mailboxCapacity, 1))
    throw new Error(`agent ${name}: mailboxCapacity must be a whole number from 1`);
  if (!isCount(maxRestarts, 0)) throw new Error(`agent ${name}: maxRestarts must be a whole number from 0`);
  if (!POLICIES.includes(onFailure))
    throw new Error(`agent ${name}: onFailure must be stop, restart or escalate`);
}
