import { seal } from '../acl/content.js';
import { compose, draftReply, type AclMessage, type MessageDraft, type ReplyDraft } from '../acl/message.js';
import { ANY, assertTemplate, type Template } from '../acl/template.js';
import type { Plugin } from '../modules/catalogue.js';
import type { LogLevel } from '../observe/events.js';
import { callGuarded, guard } from '../observe/guard.js';
import type { Random } from '../support/random.js';
import { Observable } from '../support/rx.js';
import { AmsClient } from './ams-client.js';
import { DirectoryClient } from './directory-client.js';
import { hold } from './hold.js';
import type { Wait } from './inbox.js';
import type { Scope } from './scope.js';

/** A piece of an agent's work. It acts through the context it is given, so that it can be cancelled. */
export type Behaviour<Result = unknown> = (context: Context) => Result | Promise<Result>;

export interface Cancellable {
  /** Drops its pending receives, sleeps and listeners; from then on it can send nothing. */
  cancel(): void;
}

export interface Task<Result = unknown> extends Cancellable {
  /** The behaviour's result, or undefined if it was cancelled. If it throws, the agent fails instead. */
  readonly done: Promise<Result | undefined>;
}

function cancel(scope: Scope): void {
  if (!scope.closed && !scope.runtime.awake)
    scope.runtime.container.noteUnrepeatable(
      'a behaviour was cancelled from outside the platform, in a round that no seed fixes',
    );
  scope.close();
}

function mayAct(scope: Scope): boolean {
  if (scope.closed) return false;
  if (!scope.runtime.awake) scope.runtime.assertAwake();
  return true;
}

function take(scope: Scope, template: Template): AclMessage | undefined {
  const message = scope.inbox.take(template);
  if (message) scope.noteActivity();
  return message;
}

/** The commonest wait, which needs no timer. */
function waitForMail(scope: Scope, template: Template): Promise<AclMessage | undefined> {
  return new Promise((resolve) => scope.inbox.addWait({ scope, template, resolve, over: false }));
}

function waitFor(
  scope: Scope,
  template: Template | undefined,
  rounds: number,
  claimsMail = false,
): Promise<AclMessage | undefined> {
  if (!(rounds >= 0)) throw new RangeError(`cannot wait ${rounds} rounds`);
  const open = mayAct(scope);
  return new Promise((resolve) => {
    if (!open) return;
    const wait: Wait = { scope, template, resolve, over: false };
    if (template) scope.inbox.addWait(wait);
    if (claimsMail && scope.inbox.claimFor(wait)) return;
    const { container } = scope.runtime;
    if (rounds < Infinity) container.timers.add(container.round + Math.ceil(rounds), wait);
  });
}

/** `scope` is the listener's own, a branch of `owner`. */
function listen(
  owner: Scope,
  scope: Scope,
  template: Template,
  handler: (message: AclMessage) => unknown,
): void {
  assertTemplate(template);
  if (!mayAct(owner)) return;
  const fail = (error: unknown): void => scope.runtime.fail(error);
  const handle = (message: AclMessage): void => callGuarded(handler, message, fail);
  const listener = { scope, template, handle };
  scope.inbox.addListener(listener);
  scope.inbox.drainInto(listener);
}

/** Everything an agent can do. An agent is a context, and each behaviour it starts gets another. */
export class Context {
  readonly #scope: Scope;
  /**
   * `mailboxDepth` is the number of messages that the agent has not read, those of its open conversations too.
   * It is declared as a pattern, since a typed member would clash with an agent class's own of that name.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only `any` fits every such member and reads as a number.
  [mailboxDepth: `mailboxDepth${string}`]: any;

  // The setter lets an agent class keep a field of this name.
  static {
    Object.defineProperty(this.prototype, 'mailboxDepth', {
      get(this: Context): number {
        return this.#scope.runtime.mailboxDepth;
      },
      set(this: Context, value: unknown): void {
        Object.defineProperty(this, 'mailboxDepth', {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      },
    });
  }

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** @internal Static, so that no member of a user's agent class can hide it. */
  static scopeOf(context: Context): Scope {
    return context.#scope;
  }

  get name(): string {
    return this.#scope.runtime.order.name;
  }

  get round(): number {
    return this.#scope.runtime.container.round;
  }

  /** The agent's own generator, seeded by the platform's seed and the agent's name. */
  get random(): Random {
    return this.#scope.runtime.random;
  }

  /** The agent management system: creates and ends agents. */
  get ams(): AmsClient {
    const { container, order } = this.#scope.runtime;
    return new AmsClient(this, container.catalogue, order.portable);
  }

  /** The directory facilitator: who offers which service. */
  get df(): DirectoryClient {
    return new DirectoryClient(this);
  }

  /** A seeded UUID. */
  newId(): string {
    return this.#scope.runtime.newId();
  }

  /** A plugin exported by one of the platform's modules. */
  plugin(kind: string, name: string): Plugin {
    return this.#scope.runtime.container.catalogue.plugin(kind, name);
  }

  send<Content>(draft: MessageDraft<Content>): AclMessage<Content> {
    const scope = this.#scope;
    const message = compose(scope.runtime.order.name, draft);
    if (mayAct(scope) && message.receivers.length > 0) scope.runtime.send(message);
    return message;
  }

  reply<Content>(original: AclMessage, reply: ReplyDraft<Content>): AclMessage<Content> {
    return this.send(draftReply(original, reply));
  }

  /** Takes the oldest matching message from the mailbox, without waiting. */
  poll<Content = unknown>(template: Template = ANY): AclMessage<Content> | undefined {
    assertTemplate(template);
    const scope = this.#scope;
    return mayAct(scope) ? (take(scope, template) as AclMessage<Content> | undefined) : undefined;
  }

  /** Waits for a matching message. After `timeout` rounds it gives undefined. */
  receive<Content = unknown>(template?: Template): Promise<AclMessage<Content>>;
  receive<Content = unknown>(
    template: Template,
    timeout: number | undefined,
  ): Promise<AclMessage<Content> | undefined>;
  receive(template: Template = ANY, timeout?: number): Promise<AclMessage | undefined> {
    const scope = this.#scope;
    const rounds = timeout ?? Infinity;
    if (template !== ANY) assertTemplate(template);
    if (scope.runtime.mustLetOthersRun(scope)) return waitFor(scope, template, rounds, true);
    if (!mayAct(scope)) return waitFor(scope, template, rounds);
    const message = take(scope, template);
    if (message) return Promise.resolve(message);
    return rounds === Infinity ? waitForMail(scope, template) : waitFor(scope, template, rounds);
  }

  /** Waits some rounds. With 0 it only lets the others act, until the next turn. */
  sleep(rounds: number): Promise<unknown> {
    return waitFor(this.#scope, undefined, rounds);
  }

  /** Handles every matching message that no `receive` waits for, those in the mailbox first. */
  on<Content = unknown>(template: Template, handler: (message: AclMessage<Content>) => unknown): Cancellable {
    const scope = this.#scope.branch();
    listen(this.#scope, scope, template, handler as (message: AclMessage) => unknown);
    return { cancel: () => cancel(scope) };
  }

  /** `on` as an observable. An error in a subscriber fails the agent. */
  messages<Content = unknown>(template: Template = ANY): Observable<AclMessage<Content>> {
    const messages = new Observable<AclMessage<Content>>((subscriber) => {
      const scope = this.#scope.branch();
      subscriber.add(() => scope.close());
      listen(this.#scope, scope, template, (message) => subscriber.next(message as AclMessage<Content>));
    });
    return guard(messages, (error) => this.#scope.runtime.fail(error));
  }

  /** Runs a behaviour beside the caller. The agent lives while any behaviour or listener does. */
  start<Result>(behaviour: Behaviour<Result>): Task<Result> {
    const scope = this.#scope.branch();
    const done = new Promise<Result | undefined>((resolve) => {
      scope.onCancel = () => {
        if (!this.#scope.closed) resolve(undefined);
      };
      const run = async (): Promise<void> => {
        const result = await behaviour(new Context(scope));
        if (scope.closed) return;
        scope.runtime.assertAwake();
        resolve(result);
        scope.finish();
      };
      if (!scope.closed) run().catch((error: unknown) => scope.runtime.fail(error));
    });
    return { done, cancel: () => cancel(scope) };
  }

  /** Runs a behaviour that alone receives the messages of one conversation, until it returns. */
  async converse<Result>(conversationId: string, behaviour: Behaviour<Result>): Promise<Result> {
    const scope = this.#scope.runtime.useConversations().open(this.#scope, conversationId);
    try {
      return await behaviour(new Context(scope));
    } finally {
      scope.close();
    }
  }

  /** Calls `cleanUp` when this behaviour has ended or is cancelled, where a `finally` block would not run. */
  defer(cleanUp: () => void): void {
    const { runtime } = this.#scope;
    this.#scope.onClose(() => callGuarded(cleanUp, undefined, (error) => runtime.fail(error)));
  }

  /**
   * Awaits outside work, such as reading a file. The round lasts until it is done, and an agent's holds resume in an
   * order that does not depend on how long they take, so the run still repeats.
   */
  hold<Result>(work: Promise<Result>, limitSeconds = 60): Promise<Result> {
    const { runtime } = this.#scope;
    // A cancelled behaviour can still change the agent's state, so its work too must end in this round.
    return mayAct(this.#scope) || (runtime.awake && !runtime.root.closed)
      ? hold(this.#scope, work, limitSeconds)
      : work;
  }

  log(level: LogLevel, text: string): void {
    const { container, order } = this.#scope.runtime;
    if (mayAct(this.#scope)) container.record({ type: 'log', agent: order.agent, level, text });
  }

  /** Puts plain data on the event stream, for observers. No agent sees it. */
  report(data: unknown): void {
    const { container, order } = this.#scope.runtime;
    if (mayAct(this.#scope))
      container.record({ type: 'report', agent: order.agent, data: seal(data, 'the report') });
  }

  /** Ends the agent, with all its behaviours. */
  stop(): void {
    if (mayAct(this.#scope)) this.#scope.runtime.stop(true);
  }
}
