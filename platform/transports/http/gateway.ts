import type { Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type { AclMessage } from '../../acl/message.js';
import { caseless, platformOf } from '../../acl/names.js';
import { reasonOf } from '../../support/errors.js';
import type { RemotePlatforms } from '../transport.js';
import { isService, USER } from '../../acl/service-names.js';
import { Courier } from './courier.js';
import { HttpRefusal, listen } from './listener.js';
import type { HttpOptions } from './options.js';
import { pack, unpack, type Parcel } from './parcel.js';
import { Translator, type Calendar, type Peer } from './translator.js';

const USUAL_MAX_BYTES = 8 * 2 ** 20;

/** What a gateway needs of its platform. */
export interface Home {
  readonly calendar: Calendar;
  /** The living agents, by name. */
  agents(): ReadonlyMap<string, unknown>;
  /** Throws once the run is over. */
  post(message: AclMessage): void;
  bounce(message: AclMessage, receiver: string, reason: string): void;
}

/** Exchanges messages with the platforms that the user listed. */
export class Gateway implements RemotePlatforms {
  private readonly couriers: Map<Peer | undefined, Courier>;
  private readonly translator: Translator;

  private constructor(
    private readonly server: Server,
    private readonly home: Home,
    private readonly maxBytes: number,
    own: Peer,
    peers: readonly Peer[],
  ) {
    this.couriers = new Map(peers.map((peer) => [peer, new Courier(peer.address)]));
    this.translator = new Translator(own, peers, home.calendar);
  }

  static async open(options: HttpOptions, home: Home): Promise<Gateway> {
    const { name = 'sac-ma', host = '127.0.0.1', port = 7779, maxBytes = USUAL_MAX_BYTES } = options;
    const server = await listen(host, port, maxBytes, {
      take: (contentType, body) => gateway.admit(unpack(contentType, body)),
      refused: (reason) => options.onNotice?.(`refused a message: ${reason}`),
    });
    const bound = `${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
    const { address = `http://${bound}/acc` } = options;
    const peers = Object.entries(options.peers).map(([peer, url]) => ({ name: peer, address: url }));
    const gateway = new Gateway(server, home, maxBytes, { name, address }, peers);
    options.onListening?.(address);
    return gateway;
  }

  send(message: AclMessage, receiver: string): boolean {
    const peer = platformOf(receiver);
    if (peer === undefined) return false;
    void this.post(message, receiver, peer)
      .catch(reasonOf)
      .then((reason) => {
        if (reason !== undefined) this.home.bounce(message, receiver, reason);
      });
    return true;
  }

  async close(): Promise<void> {
    await Promise.all([...this.couriers.values()].map(({ idle }) => idle));
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  private async post(message: AclMessage, receiver: string, peer: string): Promise<string | undefined> {
    const { translator } = this;
    const courier = this.couriers.get(translator.peerOf(receiver));
    if (!courier) return `the platform ${peer} is not among the peers`;
    const packed = pack(
      translator.outward(message, receiver),
      translator.identify(message.sender),
      translator.identify(receiver),
    );
    return packed.body.length > this.maxBytes
      ? `the message has over ${this.maxBytes} bytes`
      : courier.send(packed);
  }

  private admit({ message, intended }: Parcel): void {
    const sender = message.sender?.name ?? '';
    // A reply must not be steered to one of our own agents, whom it would reach as if from a neighbour.
    const stranger = [sender, ...(message.replyTo ?? []).map(({ name }) => name)].find(
      (name) => !this.translator.peerOf(name),
    );
    if (stranger !== undefined)
      throw new HttpRefusal(403, `${JSON.stringify(stranger)} is not of a platform among the peers`);
    const receivers = [...new Set(intended.map((name) => this.receiverNamed(name)))];
    for (const each of this.translator.inward(message, sender, receivers)) this.home.post(each);
  }

  /** Our agent of exactly this name, or else the one whose name differs only in case. */
  private receiverNamed(name: string): string {
    const local = this.translator.localName(name);
    if (local === undefined || local.includes('@'))
      throw new HttpRefusal(
        404,
        `${name} is not of this platform, whose agents are named like ${this.translator.identify('bob').name}`,
      );
    const agents = this.home.agents();
    if (agents.has(local)) return local;
    const wanted = caseless(local);
    if (isService(wanted) || wanted === USER)
      throw new HttpRefusal(403, `${name} serves only its own platform`);
    const alike = [...agents.keys()].filter((agent) => caseless(agent) === wanted);
    if (alike.length > 1) throw new HttpRefusal(409, `${name} could be ${alike.join(' or ')}`);
    return alike.at(0) ?? local;
  }
}
