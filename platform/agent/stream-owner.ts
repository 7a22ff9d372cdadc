// Whose stream is running. RxJS does not say, and an error that no subscriber handles must fail that agent alone.
import { AsyncLocalStorage } from 'node:async_hooks';
import { reasonOf } from '../support/errors.js';
import { placeOf } from '../support/thrown.js';
import type { AgentRuntime } from './runtime.js';

const running = new AsyncLocalStorage<StreamOwner | undefined>();
/** Following promises slows all of them down, so it lasts only while one of these agents lives. */
const followed = new Set<AgentRuntime>();

function follow(runtime: AgentRuntime): void {
  if (followed.has(runtime)) return;
  followed.add(runtime);
  runtime.root.onClose(() => {
    followed.delete(runtime);
    if (followed.size === 0) running.disable();
  });
}

/** An agent, and the line at which it made a stream or a scheduler. */
export class StreamOwner {
  readonly origin = new Error();
  /** The package's own streams handle their errors, and need no following. */
  private readonly isUsers = placeOf(this.origin) !== undefined;

  constructor(private readonly runtime: AgentRuntime) {}

  static get current(): StreamOwner | undefined {
    return running.getStore();
  }

  /** For the platform's own work, which an agent's promise may have set off. */
  static none(work: () => void): void {
    if (followed.size > 0) running.run(undefined, work);
    else work();
  }

  /** It is the current owner during the work, and during all that the work awaits. */
  run(work: () => void): void {
    if (this.isUsers) follow(this.runtime);
    if (followed.has(this.runtime)) running.run(this, work);
    else work();
  }

  /** An error that RxJS made, such as that of `timeout`, names no line of the user's, and gets the origin's. */
  fail(error: unknown): void {
    const { origin, runtime } = this;
    if (placeOf(error) !== undefined || !this.isUsers) runtime.fail(error);
    else runtime.fail(Object.assign(new Error(reasonOf(error), { cause: error }), { stack: origin.stack }));
  }
}
