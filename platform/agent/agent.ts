import { AGENT_CLASS } from '../modules/catalogue.js';
import type { AgentRuntime } from './runtime.js';
import { Context } from './context.js';

/**
 * Extend this and write `run`. The platform makes the instances, so no agent can hold another.
 *
 * Under `endAfter`, an agent that has no result when the run ends is asked for `resultSoFar()`, if it has that
 * method. It is not declared here, so that a class may use the name for anything else.
 */
export abstract class Agent<Args = unknown> extends Context {
  static readonly [AGENT_CLASS] = true;

  /** A frozen copy of what was given to `spawn`. */
  readonly args: Args;

  constructor(runtime: AgentRuntime) {
    super(runtime.root);
    this.args = runtime.order.args as Args;
  }

  /**
   * The agent's life. It ends once this has returned and no behaviour or listener is left.
   * What it returns, plain data, is in the outcome of `Platform.run`.
   */
  abstract run(): unknown;

  /** Called as the agent ends, unless it crashes. It may still send, but not wait. */
  takeDown?(): void;
}

export type AgentClass<Args = unknown> = new (runtime: AgentRuntime) => Agent<Args>;
