import type { Inbox } from './inbox.js';
import type { AgentRuntime } from './runtime.js';

/** Shared by a chain of scopes that have left the tree. It leads to the scope below them that is still in it. */
interface Shortcut {
  target: Scope;
  /** Set once the chain has become part of a longer one. */
  mergedInto?: Shortcut;
}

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
  raceBranch: symbol | undefined = undefined;
  /** Called if it is closed while its body runs. */
  onCancel: (() => void) | undefined = undefined;
  /** Its holds that have not resumed, oldest first. */
  holds: Set<{ readonly burst: number }> | undefined = undefined;
  /** It opens once it has a place in the tree. */
  private isClosed = true;
  private cleanUps: (() => void)[] | undefined = undefined;
  private children: Map<number, Scope> | undefined = undefined;
  private readonly depth: number;
  /** Its key among its parent's children. One that takes its place takes the key too, which keeps their order. */
  private key = scopesMade++;
  /** Set while it is out of the tree. See `leaveTree`. */
  private shortcutDown: Shortcut | undefined = undefined;
  private shortcutHere: Shortcut | undefined = undefined;

  constructor(
    readonly runtime: AgentRuntime,
    readonly inbox: Inbox,
    private parent?: Scope,
  ) {
    this.raceBranch = parent?.raceBranch;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get closed(): boolean {
    return this.shortcutDown ? !this.standIn(this.shortcutDown) : this.isClosed;
  }

  /** Whether the body of the agent or of a behaviour has yet to return, here or below. */
  get hasRunningBody(): boolean {
    const scopes: Scope[] = [this];
    for (const scope of scopes) {
      if (scope.running && (scope.depth === 0 || scope.onCancel)) return true;
      for (const child of scope.children?.values() ?? []) scopes.push(child);
    }
    return false;
  }

  /** Whether it, or a scope above it, made a hold before this burst that has not resumed. */
  holdsSince(burst: number): boolean {
    const isEarlier = (scope: Scope): boolean =>
      (scope.holds?.values().next().value?.burst ?? burst) !== burst;
    let found = isEarlier(this);
    for (let above = this.parent; above && !found; above = above.parent) found = isEarlier(above);
    return found;
  }

  noteActivity(): void {
    this.activity++;
    for (let above = this.parent; above; above = above.running ? above.parent : undefined) above.activity++;
  }

  branch(inbox: Inbox = this.inbox): Scope {
    this.rejoinTree();
    const child = new Scope(this.runtime, inbox, this);
    if (this.isClosed) return child;
    (this.children ??= new Map()).set(child.key, child);
    child.open();
    return child;
  }

  onClose(cleanUp: () => void): void {
    this.rejoinTree();
    if (this.isClosed) cleanUp();
    else (this.cleanUps ??= []).push(cleanUp);
  }

  open(): void {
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
    this.rejoinTree();
    if (this.isClosed) return;
    let above = this.closeSubtree();
    while (above && !above.running && !above.isClosed && !above.children?.size) above = above.closeSubtree();
    if (!above) this.runtime.stop(true);
    else if (!above.running) above.leaveTree();
  }

  /** Children clean up before their parent. Returns the scope above. */
  private closeSubtree(): Scope | undefined {
    this.isClosed = true;
    if (this.children) this.cleanUpSubtree();
    else this.cleanUp();
    const { parent } = this;
    parent?.children?.delete(this.key);
    // The scopes in between have left the tree, and close only now.
    if (parent && parent.depth < this.depth - 1) this.inbox.dropClosed();
    return parent;
  }

  private cleanUpSubtree(): void {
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
  }

  private cleanUp(): void {
    const { onCancel } = this;
    this.children = this.onCancel = undefined;
    this.inbox.dropClosed();
    onCancel?.();
    if (this.cleanUps) for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }

  /**
   * A behaviour that restarts itself leaves a chain of finished scopes. One with a single child and nothing to clean
   * up closes exactly when that child does, so the child takes its place and the chain can be collected.
   */
  private leaveTree(): void {
    const { parent, children } = this;
    if (!parent || this.isClosed || children?.size !== 1 || this.cleanUps) return;
    const [child] = children.values();
    if (child.inbox !== this.inbox || child.isClosed) return;
    parent.replaceChild(this, child);
    const shortcut = this.shortcutHere ?? child.shortcutHere ?? { target: child };
    if (child.shortcutHere && child.shortcutHere !== shortcut) child.shortcutHere.mergedInto = shortcut;
    shortcut.target = child;
    this.shortcutDown = child.shortcutHere = shortcut;
    this.parent = this.children = this.shortcutHere = undefined;
  }

  /** The scope that has its place in the tree. Undefined once that has been taken out, which closes this one too. */
  private standIn(shortcut: Shortcut): Scope | undefined {
    const targetOf = (way: Shortcut): Scope => {
      let last = way;
      while (last.mergedInto) last = last.mergedInto;
      return last.target;
    };
    let scope = targetOf(shortcut);
    let parent: Scope | undefined;
    // Scopes below this one may have come back into the tree.
    while ((parent = scope.parent) && parent.depth > this.depth)
      scope = parent.shortcutDown ? targetOf(parent.shortcutDown) : parent;
    return parent && !parent.isClosed && parent.children?.get(scope.key) === scope ? scope : undefined;
  }

  /** The program has kept its context or its task, and uses it again. */
  private rejoinTree(): void {
    if (!this.shortcutDown) return;
    const child = this.standIn(this.shortcutDown);
    if (!child) {
      this.isClosed = true;
      return;
    }
    this.shortcutDown = undefined;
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
