import { createInbox, type Msg, type Subscription } from '@nats-io/transport-node';
import { NetworkError, reasonOf } from '../../support/errors.js';
import { Cluster } from './cluster.js';
import { connectionOptions } from './connection-options.js';
import { causesOf, type Connection } from './dial.js';
import { patienceOf, type NatsOptions } from './options.js';
import { SILENCE_SECONDS, untilLost } from './until-lost.js';

const FLUSH_MILLISECONDS = 1000;

const nameOf = (address: string): string => `the NATS server at ${address}`;

interface Listener {
  readonly subject: string;
  readonly handle: (message: Msg) => void;
  subscription?: Subscription;
}

/** Stays connected to a NATS server, or to any of its cluster. It promises nothing of what is published. */
export class Broker {
  connected = true;
  /** Set once the connection is of no more use. */
  failure: NetworkError | undefined;
  /** Resolves when it has failed or been closed. */
  readonly ended: Promise<void>;
  /** It keeps its value in an outage, since texts are still cut into parts then. */
  maxPayload = Infinity;
  private readonly listeners = new Set<Listener>();
  private readonly closing = new AbortController();
  private downSince = 0;

  private constructor(
    private readonly cluster: Cluster,
    private connection: Connection,
    /** Names the server, without credentials. */
    readonly name: string,
    readonly patience: number,
    readonly notice: (text: string) => void,
  ) {
    this.adopt(connection);
    this.ended = this.stayConnected();
  }

  /** If the signal aborts meanwhile, it throws the signal's reason. */
  static async connect(options: NatsOptions, signal?: AbortSignal): Promise<Broker> {
    const [settings, patience] = [connectionOptions(options), patienceOf(options)];
    const [cluster, name] = [new Cluster(settings), nameOf(settings.servers.join(', '))];
    const giveUp = (): void => cluster.close();
    signal?.throwIfAborted();
    signal?.addEventListener('abort', giveUp);
    try {
      const connection = await cluster.connect();
      signal?.throwIfAborted();
      return new Broker(cluster, connection, name, patience, options.onNotice ?? (() => undefined));
    } catch (error) {
      signal?.throwIfAborted();
      throw new NetworkError(`cannot connect to ${name}: ${causesOf(error).join('; ')}`);
    } finally {
      signal?.removeEventListener('abort', giveUp);
    }
  }

  /** For those to whom an abort is an ordinary end. */
  static connectUnlessAborted(options: NatsOptions, signal?: AbortSignal): Promise<Broker | undefined> {
    return Broker.connect(options, signal).catch((error: unknown) => {
      if (signal?.aborted && error === signal.reason) return undefined;
      throw error;
    });
  }

  get serverId(): string {
    return this.connection.serverId;
  }

  /** Why waiting for the server is of no use, if it is so. */
  hopeless(patience = this.patience): NetworkError | undefined {
    if (this.failure || this.connected || performance.now() - this.downSince < 1000 * patience)
      return this.failure;
    return new NetworkError(`${this.name} has been unreachable for ${patience} s`);
  }

  /**
   * Our server has said that nobody listens on the subject. Does the server that the listener used say so too? If
   * that one is down, has restarted or is unknown to us, the listener may be alive and waiting for it.
   */
  async confirmsAbsence(serverId: string | undefined, subject: string): Promise<boolean> {
    if (serverId === undefined || serverId === this.serverId) return true;
    return this.cluster.confirmsAbsence(serverId, subject, this.connection.server);
  }

  publish(subject: string, data: Uint8Array | string, reply?: string): void {
    if (!this.usable) return;
    try {
      this.connection.client.publish(subject, data, { reply });
    } catch (error) {
      this.fail(reasonOf(error));
    }
  }

  /** Returns what ends the subscription. */
  subscribe(subject: string, handle: (message: Msg) => void): () => void {
    const listener: Listener = { subject, handle };
    this.listeners.add(listener);
    this.attach(listener);
    return () => {
      this.listeners.delete(listener);
      listener.subscription?.unsubscribe();
    };
  }

  /** Publishes a question, and passes on the answers until `handle` has enough or the time is up. */
  ask(
    subject: string,
    text: string,
    milliseconds: number,
    handle: (answer: Uint8Array) => boolean,
  ): Promise<void> {
    return new Promise((resolve) => {
      const inbox = createInbox('sac-ma.inbox');
      const finish = (): void => {
        clearTimeout(timer);
        unsubscribe();
        resolve();
      };
      const timer = setTimeout(finish, milliseconds);
      const unsubscribe = this.subscribe(inbox, ({ data }) => handle(data) && finish());
      this.publish(subject, text, inbox);
    });
  }

  /** Whether the server has taken in all that was said so far, in good time. */
  async flush(): Promise<boolean> {
    if (!this.usable) return false;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, FLUSH_MILLISECONDS, false);
      void this.connection.client
        .flush()
        .then(() => resolve(true))
        .catch(() => resolve(false))
        .finally(() => clearTimeout(timer));
    });
  }

  async close(): Promise<void> {
    await this.flush();
    this.disconnect();
  }

  /** The client knows of a closed socket a moment before we do. */
  private get usable(): boolean {
    return this.connected && !this.connection.client.isClosed();
  }

  private attach(listener: Listener): void {
    if (!this.usable) return;
    listener.subscription = this.connection.client.subscribe(listener.subject, {
      callback: (error, message) => {
        if (!error) listener.handle(message);
      },
    });
  }

  private disconnect(): void {
    this.connected = false;
    this.closing.abort();
    this.cluster.close();
  }

  private fail(cause: string): void {
    this.failure ??= new NetworkError(`${this.name} cannot be used: ${cause}`);
    this.disconnect();
  }

  private adopt(connection: Connection): void {
    [this.connection, this.connected] = [connection, true];
    this.maxPayload = connection.client.info?.max_payload ?? this.maxPayload;
    this.cluster.learnFrom(connection);
    for (const listener of this.listeners) this.attach(listener);
    void this.followStatus(connection);
  }

  private async followStatus(connection: Connection): Promise<void> {
    for await (const status of connection.client.status()) {
      if (status.type === 'update') this.cluster.learnFrom(connection);
      else if (status.type === 'error' && /permissions/i.test(status.error.message))
        this.fail('it does not permit the subjects sac-ma.>');
    }
  }

  private async stayConnected(): Promise<void> {
    const isClosed = (): boolean => this.closing.signal.aborted;
    for (;;) {
      const { server } = this.connection;
      const wasSilent = (await untilLost(this.connection)) === 'silent';
      if (isClosed()) return;
      this.connected = false;
      this.downSince = performance.now() - (wasSilent ? 1000 * SILENCE_SECONDS : 0);
      const how = wasSilent ? `, which has been silent for ${SILENCE_SECONDS} s` : '';
      this.notice(`lost ${nameOf(server.address)}${how}; trying again`);
      const next = await this.cluster.reconnect(server).catch((error: unknown) => {
        if (!isClosed()) this.fail(causesOf(error).join('; '));
      });
      if (!next || isClosed()) return;
      this.adopt(next);
      this.notice(`reached ${nameOf(next.server.address)} ${next.server === server ? 'again' : 'instead'}`);
    }
  }
}
