/** A file, flag or option is malformed. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A server cannot be reached or used, or too few containers came. */
export class NetworkError extends Error {
  override readonly name = 'NetworkError';
}

/** An agent failed and nobody was left to handle it. */
export class AgentError extends Error {
  override readonly name = 'AgentError';

  constructor(
    readonly agent: string,
    readonly reason: string,
    /** Its `cause` is what the agent threw, or a copy with the same stack if that was on another thread. */
    options?: ErrorOptions,
  ) {
    super(`agent ${agent} failed: ${reason}`, options);
  }
}

export interface Waiter {
  readonly agent: string;
  readonly waitsFor: string;
  /** Its unread messages that nearly match, each with the fields that differ. */
  readonly nearMisses?: readonly string[];
}

const WAITERS_SHOWN = 20;

/** Nothing can happen any more, yet some agents have not ended. */
export class StallError extends Error {
  override readonly name = 'StallError';

  constructor(
    readonly round: number,
    readonly waiters: readonly Waiter[],
  ) {
    const lines = waiters
      .slice(0, WAITERS_SHOWN)
      .flatMap(({ agent, waitsFor, nearMisses = [] }) => [
        `  ${agent} waits for ${waitsFor}`,
        ...nearMisses.map((miss) => `    unread: ${miss}`),
      ]);
    if (waiters.length > WAITERS_SHOWN) lines.push(`  and ${waiters.length - WAITERS_SHOWN} more`);
    super([`nothing can happen after round ${round}:`, ...lines].join('\n'));
  }
}

/** The text of whatever was thrown. */
export function reasonOf(error: unknown): string {
  try {
    return String(error instanceof Error ? error.message : error);
  } catch {
    return 'a value that cannot be shown was thrown';
  }
}
