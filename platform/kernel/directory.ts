import { share } from '../acl/content.js';
import { draftReply, type AclMessage, type MessageDraft } from '../acl/message.js';
import { answerCall } from './answer-call.js';
import type { DirectoryChange, DirectoryEntry, Service, ServiceQuery } from '../agent/directory-entry.js';
import { offers, Registry } from './registry.js';

function entryOf(agent: string, services: unknown): DirectoryEntry {
  const valid =
    Array.isArray(services) &&
    services.every((each: Partial<Service> | null) => typeof each?.type === 'string');
  if (!valid || services.length === 0) throw new Error('give at least one service, each with a type');
  return share({ agent, services: services as Service[] });
}

const queryIn = (subscription: AclMessage): ServiceQuery => subscription.content ?? {};

/** The directory facilitator: the platform's yellow pages. */
export class Directory {
  private readonly registry = new Registry();
  /** The SUBSCRIBE messages, by subscriber and conversation. */
  private readonly subscriptions = new Map<string, Map<string | undefined, AclMessage>>();

  constructor(
    private readonly send: (draft: MessageDraft) => void,
    private readonly isAlive: (agent: string) => boolean,
  ) {}

  handle(message: AclMessage): void {
    const { sender, performative, conversationId } = message;
    // A request may arrive after its sender has ended, which must not then be registered.
    if (!this.isAlive(sender)) return;
    if (performative === 'subscribe') {
      const own = this.subscriptions.get(sender) ?? new Map<string | undefined, AclMessage>();
      this.subscriptions.set(sender, own.set(conversationId, message));
      this.notify(
        message,
        this.registry.search(queryIn(message)).map((entry) => ({ change: 'added', ...entry })),
      );
    } else if (performative === 'cancel') {
      this.subscriptions.get(sender)?.delete(conversationId);
    } else {
      this.answer(message);
    }
  }

  forget(agent: string): void {
    this.subscriptions.delete(agent);
    if (this.registry.get(agent)) this.replace(agent, undefined);
  }

  private answer(message: AclMessage): void {
    const agent = message.sender;
    const update = (expectsEntry: boolean, entry: DirectoryEntry | undefined): void => {
      if (expectsEntry !== (this.registry.get(agent) !== undefined)) {
        throw new Error(`${agent} is ${expectsEntry ? 'not' : 'already'} registered`);
      }
      this.replace(agent, entry);
    };
    const reply = answerCall(message, {
      register: ({ services }) => update(false, entryOf(agent, services)),
      modify: ({ services }) => update(true, entryOf(agent, services)),
      deregister: () => update(true, undefined),
      search: ({ query }) => this.registry.search(query ?? {}),
    });
    if (reply) this.send(draftReply(message, reply));
  }

  private replace(agent: string, entry: DirectoryEntry | undefined): void {
    const old = this.registry.get(agent);
    this.registry.set(agent, entry);
    for (const own of this.subscriptions.values()) {
      for (const subscription of own.values()) {
        const matched = old && offers(old, queryIn(subscription));
        if (entry && offers(entry, queryIn(subscription))) {
          this.notify(subscription, [{ change: matched ? 'modified' : 'added', ...entry }]);
        } else if (matched) {
          this.notify(subscription, [{ change: 'removed', ...old }]);
        }
      }
    }
  }

  private notify(subscription: AclMessage, changes: DirectoryChange[]): void {
    if (changes.length > 0) this.send(draftReply(subscription, { performative: 'inform', content: changes }));
  }
}
