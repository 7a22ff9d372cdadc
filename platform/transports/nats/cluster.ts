import { setMaxListeners } from 'node:events';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { errors, type NodeConnectionOptions } from '@nats-io/transport-node';
import { causesOf, dial, firstOf, hostOf, REFUSED_LOGIN, type Connection, type Server } from './dial.js';

const RETRY_MILLISECONDS = 200;
const QUESTION_MILLISECONDS = 1000;
/** One refusal may come from a server that is still starting. */
const MOST_REFUSALS = 2;

/** So that clients spread over the servers. */
const shuffled = (servers: readonly Server[]): Server[] =>
  servers
    .map((server) => ({ server, key: Math.random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ server }) => server);

/** The servers that the user listed or that these advertise, and every connection to them. */
export class Cluster {
  private readonly listed: readonly Server[];
  private advertised: readonly Server[] = [];
  /** Connections made only to ask a server about its clients, by its id. */
  private readonly sideConnections = new Map<string, Promise<Connection | undefined>>();
  private readonly closing = new AbortController();

  constructor(private readonly settings: NodeConnectionOptions & { servers: string[] }) {
    this.listed = settings.servers.map((address) => ({ address, certifiedName: hostOf(address) }));
    setMaxListeners(0, this.closing.signal);
  }

  /** Tries each listed server once. */
  connect(): Promise<Connection> {
    return firstOf(shuffled(this.listed), this.closing.signal, (server, signal) =>
      dial(server, this.settings, signal),
    );
  }

  /** Tries the others first. It fails only once it is closed, or all refuse the login. */
  reconnect(lost: Server): Promise<Connection> {
    return firstOf([...this.besides(lost), lost], this.closing.signal, async (server, signal) => {
      for (let refusals = 0; ;) {
        try {
          return await dial(server, this.settings, signal);
        } catch (error) {
          refusals = causesOf(error).includes(REFUSED_LOGIN) ? refusals + 1 : 0;
          if (refusals === MOST_REFUSALS) throw error;
        }
        await sleep(RETRY_MILLISECONDS * (1 + Math.random()), undefined, { signal });
      }
    });
  }

  /** Takes note of the servers that this one advertises. */
  learnFrom({ client, server: { certifiedName } }: Connection): void {
    if (!client.info) return;
    this.advertised = (client.info.connect_urls ?? []).map((address) => {
      const host = hostOf(address);
      // Servers advertise IP addresses. As in other NATS clients, those inherit the name by which we came in.
      return { address, certifiedName: isIP(host) && !isIP(certifiedName) ? certifiedName : host };
    });
  }

  /** True only if a server besides `own` has this id, and says that nobody listens on the subject. */
  async confirmsAbsence(serverId: string, subject: string, own: Server): Promise<boolean> {
    const pending = this.sideConnections.get(serverId) ?? this.connectById(serverId, own);
    this.sideConnections.set(serverId, pending);
    try {
      await (await pending)?.client.request(subject, '', { timeout: QUESTION_MILLISECONDS });
      return false;
    } catch (error) {
      return error instanceof errors.RequestError && error.isNoResponders();
    }
  }

  /** Ends every connection, and every attempt at one. */
  close(): void {
    this.closing.abort();
  }

  private besides(one: Server): Server[] {
    const byAddress = new Map([...this.advertised, ...this.listed].map((each) => [each.address, each]));
    byAddress.delete(one.address);
    return shuffled([...byAddress.values()]);
  }

  private async connectById(serverId: string, own: Server): Promise<Connection | undefined> {
    const found = await firstOf(this.besides(own), this.closing.signal, async (server, signal) => {
      const connection = await dial(server, this.settings, signal);
      if (connection.serverId !== serverId) throw new Error('it is another server');
      return connection;
    }).catch(() => undefined);
    const outdated = found?.client.closed() ?? sleep(QUESTION_MILLISECONDS, undefined, { ref: false });
    void outdated.then(() => {
      found?.destroy();
      this.sideConnections.delete(serverId);
    });
    return found;
  }
}
