import type { Cancellable, Context } from './context.js';
import { callService } from './call.js';
import { DF, MANAGEMENT_ONTOLOGY } from '../acl/service-names.js';
import type { DirectoryChange, DirectoryEntry, Service, ServiceQuery } from './directory-entry.js';

/** Requests to the DF. Each is a message and its reply, so it takes two rounds. */
export class DirectoryClient {
  constructor(private readonly agent: Context) {}

  async register(...services: Service[]): Promise<void> {
    await callService(this.agent, DF, { action: 'register', services });
  }

  /** Replaces its services. It keeps its place in the order. */
  async modify(...services: Service[]): Promise<void> {
    await callService(this.agent, DF, { action: 'modify', services });
  }

  /** Hears of every matching entry that is there, and then of each change, until it is cancelled. */
  subscribe(query: ServiceQuery, handler: (change: DirectoryChange) => unknown): Cancellable {
    const conversationId = this.agent.newId();
    const envelope = {
      receivers: [DF],
      protocol: 'fipa-subscribe',
      ontology: MANAGEMENT_ONTOLOGY,
      conversationId,
    };
    return this.agent.start((context) =>
      context.converse(conversationId, async (talk) => {
        talk.send({ ...envelope, performative: 'subscribe', content: query });
        talk.defer(() => this.agent.send({ ...envelope, performative: 'cancel' }));
        for (;;)
          for (const change of (await talk.receive<DirectoryChange[]>()).content) await handler(change);
      }),
    );
  }

  /** An agent that ends is deregistered without this. */
  async deregister(): Promise<void> {
    await callService(this.agent, DF, { action: 'deregister' });
  }

  /** Every agent with a matching service, in the order they registered. */
  search(query: ServiceQuery = {}): Promise<readonly DirectoryEntry[]> {
    return callService(this.agent, DF, { action: 'search', query });
  }
}
