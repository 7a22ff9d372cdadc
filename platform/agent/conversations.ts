import type { AclMessage } from '../acl/message.js';
import { ANY } from '../acl/template.js';
import type { AgentRuntime } from './runtime.js';
import { Inbox } from './inbox.js';
import type { Scope } from './scope.js';

const SIGNATURE_LENGTH = 8;
const MOST_ABANDONED = 1000;

/** An agent's open conversations, each with an inbox of its own. */
export class Conversations {
  readonly inboxes = new Map<string, Inbox>();
  private signature: string | undefined = undefined;
  /** The latest of those that it gave up, and whose ids the program chose. */
  private abandoned: Set<string> | undefined = undefined;

  constructor(private readonly runtime: AgentRuntime) {}

  inboxFor({ conversationId }: AclMessage): Inbox | undefined {
    return conversationId === undefined ? undefined : this.inboxes.get(conversationId);
  }

  /** Gives a new id the ending that all of the agent's signed ids share, so that it need not remember each of them. */
  sign(id: string): string {
    this.signature ??= id.slice(-SIGNATURE_LENGTH);
    return id.slice(0, -SIGNATURE_LENGTH) + this.signature;
  }

  noteAbandoned(id: string): void {
    if (this.isOwn(id) || (this.abandoned ??= new Set()).add(id).size <= MOST_ABANDONED) return;
    const [oldest] = this.abandoned;
    this.abandoned.delete(oldest);
  }

  isOwn(id: string | undefined): boolean {
    if (id === undefined) return false;
    return (
      (this.signature !== undefined && id.endsWith(this.signature)) || (this.abandoned?.has(id) ?? false)
    );
  }

  /** A scope that alone receives the messages of one conversation. What it leaves unread goes back to the agent. */
  open(parent: Scope, id: string): Scope {
    const scope = parent.branch(new Inbox(this.runtime));
    if (scope.closed) return scope;
    if (this.inboxes.has(id)) {
      scope.close();
      throw new Error(`conversation ${id} is already open`);
    }
    const agentsInbox = this.runtime.root.inbox;
    this.inboxes.set(id, scope.inbox);
    scope.onClose(() => {
      this.inboxes.delete(id);
      for (let message; (message = scope.inbox.take(ANY));) agentsInbox.setAside(message);
    });
    const earlier = { conversationId: id };
    for (let message; (message = agentsInbox.take(earlier));) scope.inbox.accept(message);
    return scope;
  }
}
