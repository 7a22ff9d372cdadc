import { InputError } from '../../support/errors.js';

/** How to reach a NATS server. Nothing of it appears in a log, a trace or a result. */
export interface NatsOptions {
  /** `nats://host:port`, or `tls://` to insist on TLS. It may hold `user:password@` or `token@`. Commas list a cluster. */
  readonly url: string;
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
  /** The path of a `.creds` file, with a user's JWT and seed. */
  readonly credsFile?: string;
  /** The path of a file with an NKey seed. */
  readonly nkeyFile?: string;
  /** Paths of PEM files. Any of them turns TLS on. */
  readonly caFile?: string;
  readonly certFile?: string;
  readonly keyFile?: string;
  /** Seconds to wait for missing containers, a silent peer or a lost server. The default is 30. */
  readonly patience?: number;
  /** Hears of waits, outages and refusals. They are no events, since a trace must not depend on the network. */
  readonly onNotice?: (text: string) => void;
}

export const MOST_PATIENCE = 86_400;

export function patienceOf({ patience = 30 }: NatsOptions): number {
  if (!(patience >= 1 && patience <= MOST_PATIENCE))
    throw new InputError(`patience must be from 1 to ${MOST_PATIENCE} seconds, found ${patience}`);
  return patience;
}
