import type { AclMessage } from '../acl/message.js';
import { matches, type Template } from '../acl/template.js';
import { NONE } from '../support/lists.js';
import type { AgentRuntime } from './runtime.js';
import type { Letter } from './lane.js';
import { Mailbox } from './mailbox.js';
import type { Scope } from './scope.js';

/** A pending `receive`, or with no template a `sleep`. */
export interface Wait {
  readonly scope: Scope;
  readonly template: Template | undefined;
  readonly resolve: (message: AclMessage | undefined) => void;
  over: boolean;
  /** For a timer that repeats: whether it has long done nothing, so that a society with only such timers has stalled. */
  readonly isIdle?: () => boolean;
}

export interface Listener {
  readonly scope: Scope;
  readonly template: Template;
  readonly handle: (message: AclMessage) => void;
}

const isOpen = ({ scope }: Wait | Listener): boolean => !scope.closed;

/**
 * Hands each message to one taker: the oldest matching `receive`, else listener, else the mailbox. A taker in a race
 * may have to wait while another branch runs. It then claims its message, and gives it back if it loses meanwhile.
 */
export class Inbox {
  private waits: Wait[] = NONE;
  // Replaced, never changed: a handler may add or remove listeners.
  private listeners: readonly Listener[] = NONE;
  private mailbox: Mailbox | undefined = undefined;
  private claims: Map<Letter, Scope> | undefined = undefined;
  private offerPending = false;

  constructor(private readonly runtime: AgentRuntime) {}

  /** Oldest first. */
  get unread(): readonly AclMessage[] {
    return this.mailbox?.messages() ?? NONE;
  }

  /** What its receives and its listeners wait for. */
  get templates(): { receives: Template[]; listeners: Template[] } {
    return {
      receives: this.waits.flatMap((wait) => wait.template ?? []),
      listeners: this.listeners.map((listener) => listener.template),
    };
  }

  accept(message: AclMessage): void {
    const { runtime, waits, listeners } = this;
    for (let index = 0; index < waits.length; index++) {
      const wait = waits[index];
      if (!wait.template || !matches(wait.template, message)) continue;
      if (runtime.letRaceBranchRun(wait.scope)) this.settle(wait, message);
      else this.settleLater(wait, this.useMailbox().addClaimed(message));
      return;
    }
    for (let index = 0; index < listeners.length; index++) {
      const listener = listeners[index];
      if (!matches(listener.template, message)) continue;
      if (runtime.letRaceBranchRun(listener.scope)) listener.handle(message);
      else this.handOverLater(this.useMailbox().addClaimed(message), listener.scope, listener.handle);
      return;
    }
    this.store(message);
  }

  /** Puts a message in the mailbox for now, and offers it to the takers once the agent has come to rest. */
  setAside(message: AclMessage): void {
    this.store(message);
    this.offerLater();
  }

  /** Gives a wait the oldest message that matches, once the agent has come to rest. False if there is none. */
  claimFor(wait: Wait): boolean {
    const letter = wait.template && this.claim(wait.template);
    if (letter) this.settleLater(wait, letter);
    return letter !== undefined;
  }

  /** Gives a listener all that matches in the mailbox. */
  drainInto({ scope, template, handle }: Listener): void {
    if (this.runtime.mustLetOthersRun(scope))
      for (let letter; (letter = this.claim(template));) this.handOverLater(letter, scope, handle);
    else for (let message; !scope.closed && (message = this.take(template));) handle(message);
  }

  take(template: Template): AclMessage | undefined {
    const message = this.mailbox?.take(template);
    if (message) this.runtime.changeDepth(-1);
    return message;
  }

  addWait(wait: Wait): void {
    if (this.waits === NONE) this.waits = [wait];
    else this.waits.push(wait);
  }

  settle(wait: Wait, message: AclMessage | undefined): void {
    this.endWait(wait);
    wait.scope.noteActivity();
    wait.resolve(message);
  }

  addListener(listener: Listener): void {
    this.listeners = [...this.listeners, listener];
  }

  dropClosed(): void {
    if (this.waits.length > 0) this.waits = this.waits.filter(isOpen);
    if (!this.listeners.every(isOpen)) this.listeners = this.listeners.filter(isOpen);
    if (!this.claims) return;
    for (const [letter, scope] of this.claims) {
      if (!scope.closed) continue;
      this.claims.delete(letter);
      this.useMailbox().release(letter);
      this.runtime.changeDepth(1);
      this.offerLater();
    }
  }

  private useMailbox(): Mailbox {
    return (this.mailbox ??= new Mailbox(this.runtime.order.mailboxCapacity));
  }

  private endWait(wait: Wait): void {
    if (wait.over) return;
    wait.over = true;
    if (!wait.template) return;
    if (this.waits.length === 1) this.waits.pop();
    else this.waits.splice(this.waits.indexOf(wait), 1);
  }

  private claim(template: Template): Letter | undefined {
    const letter = this.mailbox?.claim(template);
    if (letter) this.runtime.changeDepth(-1);
    return letter;
  }

  private settleLater(wait: Wait, letter: Letter): void {
    this.endWait(wait);
    this.handOverLater(letter, wait.scope, (message) => this.settle(wait, message));
  }

  private handOverLater(letter: Letter, scope: Scope, take: (message: AclMessage) => void): void {
    const claims = (this.claims ??= new Map<Letter, Scope>()).set(letter, scope);
    this.runtime.postpone(() => {
      if (claims.get(letter) !== scope) return;
      claims.delete(letter);
      this.runtime.letRaceBranchRun(scope);
      take(this.useMailbox().redeem(letter));
    });
  }

  private offerLater(): void {
    if (this.offerPending) return;
    this.offerPending = true;
    this.runtime.postpone(() => this.offerUnread());
  }

  private store(message: AclMessage): void {
    const { runtime } = this;
    const mailbox = this.useMailbox();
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
    for (const wait of [...this.waits]) this.claimFor(wait);
    const listenerFor = (message: AclMessage): Listener | undefined =>
      this.listeners.find((listener) => matches(listener.template, message));
    const isAwaited = (message: AclMessage): boolean => listenerFor(message) !== undefined;
    for (let letter; this.listeners.length > 0 && (letter = this.claim(isAwaited));) {
      const { scope, handle } = listenerFor(letter.message as AclMessage) as Listener;
      this.handOverLater(letter, scope, handle);
    }
  }
}
