// Opens a connection to one of several servers, so that a dead or frozen one does not hold up the others.
import { lookup } from 'node:dns/promises';
import { isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { errors, type NatsConnection, type NodeConnectionOptions } from '@nats-io/transport-node';
import { reasonOf } from '../../support/errors.js';
import { connectSocket } from './socket-transport.js';

const HANDSHAKE_SECONDS = 5;
const HEAD_START_MILLISECONDS = 250;

export const REFUSED_LOGIN = 'it refused the credentials';

export interface Server {
  /** `host:port`, with an IPv6 address in brackets. */
  readonly address: string;
  /** The host name or IP address that its certificate must hold. */
  readonly certifiedName: string;
}

/** It lasts as long as its socket, and never reconnects. */
export interface Connection {
  readonly client: NatsConnection;
  readonly server: Server;
  /** Changes when the server restarts. */
  readonly serverId: string;
  /** Ends it at once, whether or not the server still reads. */
  destroy(): void;
}

export const hostOf = (address: string): string => address.replace(/:\d+$|[[\]]/g, '');

/** The different reasons why `dial` or `firstOf` failed. */
export function causesOf(error: unknown): string[] {
  if (error instanceof AggregateError) return [...new Set(error.errors.flatMap(causesOf))];
  if (error instanceof errors.TimeoutError) return [`it did not answer in ${HANDSHAKE_SECONDS} s`];
  if (error === undefined || reasonOf(error).includes('undefined error')) return ['it closed the connection'];
  return [/authori[sz]ation/i.test(reasonOf(error)) ? REFUSED_LOGIN : reasonOf(error)];
}

/** Tries all candidates, each with a head start on the next, and keeps the first connection until `signal` aborts. */
export async function firstOf<Candidate>(
  candidates: readonly Candidate[],
  signal: AbortSignal,
  open: (candidate: Candidate, signal: AbortSignal) => Promise<Omit<Connection, 'destroy'>>,
): Promise<Connection> {
  signal.throwIfAborted();
  const attempts = candidates.map(() => new AbortController());
  const abortAll = (): void => {
    signal.removeEventListener('abort', abortAll);
    for (const attempt of attempts) attempt.abort();
  };
  signal.addEventListener('abort', abortAll);
  try {
    const { winner, connection } = await Promise.any(
      attempts.map(async (attempt, index) => {
        if (index > 0) await sleep(index * HEAD_START_MILLISECONDS, undefined, { signal: attempt.signal });
        return { winner: attempt, connection: await open(candidates[index], attempt.signal) };
      }),
    );
    for (const attempt of attempts) if (attempt !== winner) attempt.abort();
    return { ...connection, destroy: abortAll };
  } catch (error) {
    abortAll();
    throw error;
  }
}

/** Logs in at one of the server's IP addresses. */
export async function dial(
  server: Server,
  settings: NodeConnectionOptions,
  signal: AbortSignal,
): Promise<Connection> {
  const port = server.address.slice(server.address.lastIndexOf(':'));
  const found = await lookup(hostOf(server.address), { all: true });
  const addresses = found.map(({ address }) => (isIPv6(address) ? `[${address}]` : address) + port);
  return firstOf(addresses, signal, async (address, attempt) => {
    const client = await connectSocket({
      ...settings,
      servers: [address],
      certifiedName: server.certifiedName,
      signal: attempt,
      timeout: 1000 * HANDSHAKE_SECONDS,
      reconnect: false,
    });
    // The end of an id is random enough, and fits every heartbeat.
    return { client, server, serverId: String(client.info?.server_id).slice(-12) };
  });
}
