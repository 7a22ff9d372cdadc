import type { AclMessage } from '../acl/message.js';
import { matches, type Template } from '../acl/template.js';
import type { AgentRuntime } from './runtime.js';
import { Mailbox } from './mailbox.js';
import type { Scope } from './scope.js';

/** A pending `receive`, or with no template a `sleep`. */
export interface Wait {
  readonly scope: Scope;
  readonly template: Template | undefined;
  readonly resolve: (message: AclMessage | undefined) => void;
  over: boolean;
}

export interface Listener {
  readonly scope: Scope;
  readonly template: Template;
  readonly handle: (message: AclMessage) => void;
}

const NOBODY: readonly never[] = [];

/** Hands each message to one taker: the oldest matching `receive`, else listener, else the mailbox. */
export class Inbox {
  private waits: Wait[] | undefined;
  // Replaced, never changed: a handler may add or remove listeners.
  private listeners: readonly Listener[] = NOBODY;
  private mailbox: Mailbox | undefined;
  private offerPending = false;

  constructor(private readonly runtime: AgentRuntime) {}

  /** Oldest first. */
  get unread(): readonly AclMessage[] {
    return this.mailbox?.messages() ?? NOBODY;
  }

  /** What its receives and its listeners wait for. */
  get templates(): { receives: Template[]; listeners: Template[] } {
    return {
      receives: (this.waits ?? NOBODY).flatMap((wait) => wait.template ?? []),
      listeners: this.listeners.map((listener) => listener.template),
    };
  }

  accept(message: AclMessage): void {
    for (const wait of this.waits ?? NOBODY) {
      if (!wait.template || !matches(wait.template, message)) continue;
      if (!wait.scope.raceBranch || (!this.offerPending && this.runtime.letRaceBranchRun(wait.scope)))
        this.settle(wait, message);
      else this.setAside(message);
      return;
    }
    for (const listener of this.listeners) {
      if (matches(listener.template, message)) {
        listener.handle(message);
        return;
      }
    }
    this.store(message);
  }

  /** Puts a message in the mailbox for now, and offers it to the takers once the agent has come to rest. */
  setAside(message: AclMessage): void {
    this.store(message);
    this.offerLater();
  }

  offerLater(): void {
    if (this.offerPending || !this.mailbox?.size) return;
    this.offerPending = true;
    this.runtime.postpone(() => this.offerUnread());
  }

  take(template: Template): AclMessage | undefined {
    const message = this.mailbox?.take(template);
    if (message) this.runtime.changeDepth(-1);
    return message;
  }

  addWait(wait: Wait): void {
    if (this.waits) this.waits.push(wait);
    else this.waits = [wait];
  }

  settle(wait: Wait, message: AclMessage | undefined): void {
    wait.over = true;
    if (wait.template && this.waits) {
      if (this.waits.length === 1) this.waits = undefined;
      else this.waits.splice(this.waits.indexOf(wait), 1);
    }
    wait.scope.noteActivity();
    wait.resolve(message);
  }

  addListener(listener: Listener): void {
    this.listeners = [...this.listeners, listener];
  }

  dropClosed(): void {
    this.waits = this.waits?.filter((wait) => !wait.scope.closed);
    if (this.listeners.some((listener) => listener.scope.closed)) {
      this.listeners = this.listeners.filter((listener) => !listener.scope.closed);
    }
  }

  private store(message: AclMessage): void {
    const { runtime } = this;
    const mailbox = (this.mailbox ??= new Mailbox(runtime.order.mailboxCapacity));
    const isLateReply = this === runtime.root.inbox && runtime.conversations?.isOwn(message.conversationId);
    const refused = mailbox.add(message, isLateReply);
    if (refused) runtime.turnAway(refused, 'full');
    else runtime.changeDepth(1);
    const oldest = isLateReply && mailbox.takeSurplusLateReply();
    if (!oldest) return;
    runtime.turnAway(oldest, 'late');
    runtime.changeDepth(-1);
  }

  private offerUnread(): void {
    this.offerPending = false;
    for (const wait of [...(this.waits ?? NOBODY)]) {
      if (!wait.template || !this.mailbox?.has(wait.template)) continue;
      if (!this.runtime.letRaceBranchRun(wait.scope)) {
        this.offerLater();
        return;
      }
      this.settle(wait, this.take(wait.template));
    }
    const listenerFor = (message: AclMessage): Listener | undefined =>
      this.listeners.find((listener) => matches(listener.template, message));
    const isAwaited = (message: AclMessage): boolean => listenerFor(message) !== undefined;
    for (let message; this.listeners.length > 0 && (message = this.take(isAwaited));)
      listenerFor(message)?.handle(message);
  }
}
