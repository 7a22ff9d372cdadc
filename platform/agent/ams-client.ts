import type { Context } from './context.js';
import type { Catalogue } from '../modules/catalogue.js';
import type { AgentSpec } from './agent-spec.js';
import { callService } from './call.js';
import { AMS } from '../acl/service-names.js';

/** Requests to the AMS. Each is a message and its reply, so it takes two rounds. */
export class AmsClient {
  constructor(
    private readonly agent: Context,
    private readonly catalogue: Catalogue,
    /** Whether the agent may be placed on any thread. */
    private readonly portable: boolean,
  ) {}

  /** Creates all of the agents or, if a name is taken or a type unknown, none. */
  async spawn(specs: AgentSpec | readonly AgentSpec[]): Promise<void> {
    const list = (Array.isArray(specs) ? specs : [specs]) as readonly AgentSpec[];
    const agents = list.map((spec) => ({ ...spec, type: this.typeName(spec.type) }));
    await callService(this.agent, AMS, { action: 'spawn', agents });
  }

  async kill(name: string): Promise<void> {
    await callService(this.agent, AMS, { action: 'kill', name });
  }

  /** The names of the living agents, oldest first. */
  list(): Promise<readonly string[]> {
    return callService(this.agent, AMS, { action: 'list' });
  }

  /** Another thread could not tell the AMS of a class that only it has, so that is refused on every thread. */
  private typeName(type: AgentSpec['type']): string {
    if (this.portable && typeof type === 'function' && !this.catalogue.exports(type))
      throw new Error(
        `${this.agent.name} may run on any thread, so it cannot spawn the class ${type.name}, which no module exports; export the class, or pin ${this.agent.name}`,
      );
    return this.catalogue.typeName(type);
  }
}
