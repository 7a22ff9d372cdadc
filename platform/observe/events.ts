import type { AclMessage } from '../acl/message.js';

export type FaultKind = 'lost' | 'partitioned' | 'duplicated' | 'delayed';

export type LogLevel = 'error' | 'warn' | 'info' | 'debug';

/** Everything that happens on a platform. Under the lockstep clock the sequence depends on the seed alone. */
export type PlatformEvent = { readonly round: number } & (
  | { readonly type: 'message'; readonly message: AclMessage }
  | {
      readonly type: 'undeliverable';
      readonly message: AclMessage;
      readonly receiver: string;
      readonly reason: string;
    }
  | {
      readonly type: 'fault';
      readonly kind: FaultKind;
      readonly message: AclMessage;
      readonly receiver: string;
    }
  | { readonly type: 'started'; readonly agent: string; readonly agentType: string }
  | { readonly type: 'stopped'; readonly agent: string; readonly unread: number }
  | {
      readonly type: 'failed';
      readonly agent: string;
      readonly reason: string;
      /** As in `AgentFailure`. A trace holds neither. */
      readonly place?: string;
      readonly cause?: unknown;
    }
  | { readonly type: 'container-lost'; readonly container: string; readonly reason: string }
  | { readonly type: 'log'; readonly agent: string; readonly level: LogLevel; readonly text: string }
  | { readonly type: 'report'; readonly agent: string; readonly data: unknown }
);
