import type { AgentRuntime } from './runtime.js';
import type { Inbox } from './inbox.js';

let scopesMade = 0;

/**
 * The lifetime of an agent, a behaviour, a listener or a conversation. Scopes form a tree: one stays
 * open while its body runs or a child is open, and cancelling it cancels all below it.
 */
export class Scope {
  running = true;
  /** Counts the waits that have ended and the messages taken, here and in the behaviours that it runs. */
  activity = 0;
  /** Identifies the branch of a `race` that it belongs to, if any. */
  raceBranch: symbol | undefined;
  /** Called if it is closed while its body runs. */
  onCancel: (() => void) | undefined;
  private isClosed = false;
  private cleanUps: (() => void)[] | undefined;
  private children: Map<number, Scope> | undefined;
  /** Its key among its parent's children. One that takes its place takes the key too, which keeps their order. */
  private key = scopesMade++;
  /** Its only child, while it is left out of the tree. See `leaveTree`. */
  private successor: Scope | undefined;

  constructor(
    readonly runtime: AgentRuntime,
    readonly inbox: Inbox,
    private parent?: Scope,
  ) {
    this.raceBranch = parent?.raceBranch;
  }

  get closed(): boolean {
    if (this.successor) this.rejoinTree(this.successor);
    return this.isClosed;
  }

  noteActivity(): void {
    this.activity++;
    for (let above = this.parent; above; above = above.running ? above.parent : undefined) above.activity++;
  }

  branch(inbox: Inbox = this.inbox): Scope {
    const child = new Scope(this.runtime, inbox, this);
    if (this.closed) child.isClosed = true;
    else (this.children ??= new Map()).set(child.key, child);
    return child;
  }

  onClose(cleanUp: () => void): void {
    if (this.closed) cleanUp();
    else (this.cleanUps ??= []).push(cleanUp);
  }

  reopen(): void {
    this.isClosed = false;
  }

  /** The body has returned. */
  finish(): void {
    this.running = false;
    this.onCancel = undefined;
    if (this.children?.size) this.leaveTree();
    else this.close();
  }

  /** Closes all below it, and the finished scopes above that only waited for it. It loops, since a tree may be deep. */
  close(): void {
    if (this.closed) return;
    let above = this.closeSubtree();
    while (above && !above.running && !above.isClosed && !above.children?.size) above = above.closeSubtree();
    if (!above) this.runtime.stop(true);
    else if (!above.running) above.leaveTree();
  }

  /** Children clean up before their parent. Returns the scope above. */
  private closeSubtree(): Scope | undefined {
    this.isClosed = true;
    const path: [Scope, Iterator<Scope, undefined> | undefined][] = [[this, this.children?.values()]];
    while (path.length > 0) {
      const [scope, children] = path[path.length - 1];
      const child = children?.next().value;
      if (!child) {
        path.pop();
        scope.cleanUp();
      } else if (!child.isClosed) {
        child.isClosed = true;
        path.push([child, child.children?.values()]);
      }
    }
    this.parent?.children?.delete(this.key);
    return this.parent;
  }

  private cleanUp(): void {
    const { onCancel } = this;
    this.children = this.onCancel = undefined;
    this.inbox.dropClosed();
    onCancel?.();
    for (const cleanUp of this.cleanUps?.splice(0) ?? []) cleanUp();
  }

  /**
   * A behaviour that restarts itself leaves a chain of finished scopes. One with a single child and nothing to clean
   * up closes exactly when that child does, so the child takes its place and the chain can be collected.
   */
  private leaveTree(): void {
    const { parent, children } = this;
    // The chain's first scope stays, since a program tends to keep that one in order to cancel it.
    if (this.isClosed || children?.size !== 1 || this.cleanUps || !parent?.parent || parent.running) return;
    const [child] = children.values();
    if (child.inbox !== this.inbox || child.isClosed) return;
    parent.replaceChild(this, child);
    this.successor = child;
    this.parent = this.children = undefined;
  }

  /** The program has kept its context or its task, and uses it again. */
  private rejoinTree(successor: Scope): void {
    let child = successor;
    while (child.successor) child = child.successor;
    this.successor = undefined;
    this.isClosed = child.isClosed;
    if (this.isClosed) return;
    child.parent?.replaceChild(child, this);
    child.parent = this;
    this.children = new Map([[child.key, child]]);
  }

  private replaceChild(old: Scope, child: Scope): void {
    child.key = old.key;
    this.children?.set(child.key, child);
    child.parent = this;
  }
}
