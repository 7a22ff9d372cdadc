import type { Observable } from 'rxjs';
import type { AclMessage } from '../acl/message.js';
import type { Turn, TurnReport } from '../agent/turn.js';

/**
 * The platform's line to one container. Each turn is answered by exactly one report, and the next
 * turn is not sent before that. A transport that cannot keep this promise fails `reports`.
 */
export interface Transport {
  /** Names the container in events. */
  readonly name: string;
  /** Fails when the container is lost. The messages in a report are frozen. */
  readonly reports: Observable<TurnReport>;
  send(turn: Turn): void;
  /** Has the container give up its agents' long computations, without waiting for the turn's end. */
  interrupt(): void;
  close(): Promise<void>;
}

/** Agents of other platforms. */
export interface RemotePlatforms {
  /** False if the receiver's name is not that of such an agent. */
  send(message: AclMessage, receiver: string): boolean;
}
