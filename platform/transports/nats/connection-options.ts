import { readFileSync } from 'node:fs';
import { credsAuthenticator, nkeyAuthenticator, type NodeConnectionOptions } from '@nats-io/transport-node';
import { InputError } from '../../support/errors.js';
import { fileProblem } from '../../files/file-facts.js';
import type { NatsOptions } from './options.js';

function parseUrl(text: string): { server: string; secure: boolean; user: string; password: string } {
  try {
    const url = new URL(text.includes('://') ? text : `nats://${text}`);
    const isBare = url.pathname.length <= 1 && url.search + url.hash === '';
    if (['nats:', 'tls:'].includes(url.protocol) && url.hostname !== '' && isBare) {
      return {
        server: `${url.hostname}:${url.port || 4222}`,
        secure: url.protocol === 'tls:',
        user: decodeURIComponent(url.username),
        password: decodeURIComponent(url.password),
      };
    }
  } catch {
    // The parser's own error would quote the password.
  }
  throw new InputError(
    'the NATS URL must look like nats://host:4222 or tls://user:password@host:4222, with any / ? # or % in a password percent-encoded',
  );
}

function contentOf(path: string | undefined): string | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`${String(path)}: cannot be read: ${fileProblem(error)}`, { cause: error });
  }
}

/** The client drops a URL's scheme and credentials without a word, so both are passed on by hand. */
export function connectionOptions(options: NatsOptions): NodeConnectionOptions & { servers: string[] } {
  // A comma before the last @ of one URL belongs to its password.
  const urls = options.url.split(/,(?=\s*\w+:\/\/|[^@]*$)/).map((text) => parseUrl(text.trim()));
  const [{ user, password }] = urls;
  const login =
    user === ''
      ? { user: options.user, pass: options.password, token: options.token }
      : (password || options.password) === undefined
        ? { token: user }
        : { user, pass: password || options.password };
  const [creds, nkey, ca, cert, key] = [
    options.credsFile,
    options.nkeyFile,
    options.caFile,
    options.certFile,
    options.keyFile,
  ].map(contentOf);
  const secure = urls.some((url) => url.secure) || (ca ?? cert ?? key) !== undefined;
  return {
    servers: urls.map(({ server }) => server),
    ...login,
    ...(creds !== undefined && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
    ...(nkey !== undefined && { authenticator: nkeyAuthenticator(Buffer.from(nkey.trim())) }),
    ...(secure && { tls: { ca, cert, key } }),
    name: 'sac-ma',
    inboxPrefix: 'sac-ma.inbox',
  };
}
