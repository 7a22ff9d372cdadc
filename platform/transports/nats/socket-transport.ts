// The client's own transport, with two faults mended. It is no public part of the client, hence the narrow range of
// versions in package.json.
import { once } from 'node:events';
import { createConnection, isIP, type Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import {
  NatsConnectionImpl,
  setTransportFactory,
  type NatsConnection,
  type NodeConnectionOptions,
} from '@nats-io/transport-node';
import { nodeResolveHost, NodeTransport } from '@nats-io/transport-node/lib/node_transport.js';

interface SocketOptions extends NodeConnectionOptions {
  /** Destroys the socket at any stage. The client leaves it open if it gives up in mid-handshake. */
  readonly signal: AbortSignal;
  /** The host name or IP address that the certificate must hold. For an address, the client would check "localhost". */
  readonly certifiedName: string;
}

class SocketTransport extends NodeTransport {
  declare options: SocketOptions;

  override async dial(address: { hostname: string; port: number }): Promise<Socket> {
    if (!this.isOurs()) return super.dial(address);
    const { signal } = this.options;
    signal.throwIfAborted();
    const socket = createConnection({ host: address.hostname, port: address.port, noDelay: true });
    signal.addEventListener('abort', () => socket.destroy(), { once: true });
    await once(socket, 'connect', { signal });
    return socket;
  }

  override startTLS(): Promise<TLSSocket> {
    if (!this.isOurs()) return super.startTLS();
    const { certifiedName: host, tls } = this.options;
    // TLS allows no address as a server name.
    const names = { host, servername: isIP(host) ? '' : host };
    this.options = { ...this.options, tls: { ...tls, ...names } };
    return super.startTLS();
  }

  /** The process has one factory of transports, so a user's own connections may come here too. */
  private isOurs(): boolean {
    return Object.hasOwn(this.options, 'certifiedName');
  }
}

export function connectSocket(options: SocketOptions): Promise<NatsConnection> {
  setTransportFactory({ factory: () => new SocketTransport(), dnsResolveFn: nodeResolveHost });
  return NatsConnectionImpl.connect(options);
}
