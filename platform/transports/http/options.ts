import { caseless } from '../../acl/names.js';
import { InputError } from '../../support/errors.js';

/** FIPA's HTTP transport (SC00084), by which agents of other platforms, such as JADE's, join in. */
export interface HttpOptions {
  /** The other platforms by name, each with its address. Nothing is sent elsewhere, whatever a message says. */
  readonly peers: Readonly<Record<string, string>>;
  /** Others know our agent `bob` as `bob@NAME`. The default is `sac-ma`. */
  readonly name?: string;
  /** The default is 127.0.0.1. */
  readonly host?: string;
  /** The default is 7779, and 0 takes a free one. */
  readonly port?: number;
  /** The address that others must use, if it is not the one listened on. */
  readonly address?: string;
  /** The largest message in either direction. The default is 8 MB. */
  readonly maxBytes?: number;
  /** Gets this platform's address, once it listens. */
  readonly onListening?: (address: string) => void;
  /** Hears why an arriving message was refused. */
  readonly onNotice?: (text: string) => void;
}

function assertAddress(address: string, whose: string): void {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol !== 'http:' || url.username + url.password !== '')
    throw new InputError(`the address of ${whose} must look like http://127.0.0.1:7778/acc`);
}

export function assertHttpOptions({
  peers,
  name = 'sac-ma',
  port = 0,
  address,
  maxBytes = 1,
}: HttpOptions): void {
  if (!/^[^\s@]+$/.test(name)) throw new InputError("the platform's name must have no space and no @");
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new InputError(`port must be a whole number from 0 to 65535, found ${port}`);
  if (!(maxBytes >= 1 && maxBytes <= 2 ** 28)) throw new InputError(`maxBytes must be from 1 to ${2 ** 28}`);
  const seen = new Map<string, string>();
  for (const [peer, url] of Object.entries(peers)) {
    if (caseless(peer) === caseless(name))
      throw new InputError(`a peer has this platform's own name, ${name}`);
    const twin = seen.get(caseless(peer));
    if (twin !== undefined) throw new InputError(`the peers ${twin} and ${peer} differ only in case`);
    seen.set(caseless(peer), peer);
    assertAddress(url, `peer ${peer}`);
  }
  if (address !== undefined) assertAddress(address, 'this platform');
}
