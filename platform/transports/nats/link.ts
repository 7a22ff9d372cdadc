import type { Msg } from '@nats-io/transport-node';
import { reasonOf } from '../../support/errors.js';
import type { Broker } from './broker.js';
import { decodePacket, encodePacket, HEADER_BYTES, KIND, type Packet } from './packet.js';

const BEAT_MILLISECONDS = 250;
/** While the peer's own server is up and says that nobody listens, this is time enough for it to reconnect. */
const ABSENCE_SECONDS = 5;
/** Longer than a move to another server takes, and than `ABSENCE_SECONDS`. */
const NOTICE_SECONDS = 6;
const NO_RESPONDERS = 503;
/** A hundred full windows stay under the 64 MB at which the server drops a slow consumer. */
const [PART_BYTES, WINDOW] = [64 * 1024, 8];
const MOST_BYTES = 256 * 2 ** 20;
const NOTHING = new Uint8Array();

/**
 * Carries texts or bytes between two ends whole, in order and once, or ends with the reason. NATS keeps one publisher's
 * order but may drop anything, so each packet tells how many parts went before it, and a gap is asked for again.
 */
export class Link {
  /** Why it ended. It never rejects. */
  readonly ended: Promise<string>;
  private handle: ((bytes: Buffer) => void) | undefined;
  private finish: ((reason: string) => void) | undefined;
  /** The parts that the peer has not confirmed, the first of which has the number `confirmed`. */
  private readonly outbox: Pick<Packet, 'kind' | 'body'>[] = [];
  private confirmed = 0;
  private sent = 0;
  private received = 0;
  private receivedAsTold = 0;
  private gapReported = false;
  private parts: Uint8Array[] = [];
  private partBytes = 0;
  /** Counted in beats, so that a stall of this process is not held against the peer. */
  private silence = 0;
  private absence = 0;
  /** Our server says that nobody listens, which it also says while the peer's server is down. */
  private peerAbsent = false;
  private absenceConfirmed = false;
  private confirming = false;
  /** As the peer's last heartbeat gave it. */
  private peerServerId: string | undefined;

  constructor(
    private readonly broker: Broker,
    private readonly subjects: { readonly own: string; readonly peer: string },
    private readonly patience: number,
    /** If it is given, a long silence is announced. */
    private readonly peerName?: string,
  ) {
    const unsubscribe = broker.subscribe(subjects.own, (message) => this.hear(message));
    const timer = setInterval(() => this.beat(), BEAT_MILLISECONDS);
    this.ended = new Promise((resolve) => {
      this.finish = (reason) => {
        this.finish = undefined;
        clearInterval(timer);
        unsubscribe();
        resolve(reason);
      };
    });
    this.transmitBeat();
  }

  /** Until this is called, parts are left for the peer to send again. If `handle` throws, the link ends with that reason. */
  listen(handle: (bytes: Buffer) => void): void {
    this.handle = handle;
  }

  send(data: string | Uint8Array): void {
    // A copy, since a part may have to be sent again.
    const bytes = Buffer.from(data);
    if (bytes.length > MOST_BYTES) this.close(`over ${MOST_BYTES / 2 ** 20} MB were to be sent at once`);
    if (!this.finish) return;
    const size = Math.max(1, Math.min(PART_BYTES, this.broker.maxPayload - HEADER_BYTES));
    for (let start = 0; start < bytes.length; start += size) {
      const kind = start + size < bytes.length ? KIND.part : KIND.lastPart;
      this.outbox.push({ kind, body: bytes.subarray(start, start + size) });
    }
    this.fillWindow();
  }

  /** Tells the peer, who otherwise finds out by the silence. */
  close(reason: string): void {
    if (!this.finish) return;
    const room = Math.min(1000, this.broker.maxPayload - HEADER_BYTES);
    this.transmit(KIND.farewell, this.sent, Buffer.from(reason).subarray(0, room));
    this.finish(reason);
  }

  private transmit(kind: number, number = this.sent, body: Uint8Array = NOTHING): void {
    this.receivedAsTold = this.received;
    const packet = encodePacket({ kind, number, received: this.received, body });
    // With a reply subject, the server answers if nobody listens.
    this.broker.publish(this.subjects.peer, packet, kind === KIND.beat ? this.subjects.own : undefined);
  }

  private transmitBeat(): void {
    this.transmit(KIND.beat, this.sent, Buffer.from(this.broker.serverId));
  }

  private transmitPart(number: number): void {
    const { kind, body } = this.outbox[number - this.confirmed];
    this.transmit(kind, number, body);
  }

  private fillWindow(): void {
    while (this.sent < this.confirmed + Math.min(WINDOW, this.outbox.length)) this.transmitPart(this.sent++);
  }

  private hear({ data, headers }: Msg): void {
    this.peerAbsent ||= headers?.code === NO_RESPONDERS;
    const packet = decodePacket(data);
    if (!packet || packet.received > this.sent || !this.finish) return;
    [this.silence, this.peerAbsent] = [0, false];
    this.confirmed += this.outbox.splice(0, packet.received - this.confirmed).length;

    if (packet.kind === KIND.farewell) {
      this.finish(Buffer.from(packet.body).toString());
      return;
    }
    if (packet.kind === KIND.beat) {
      const isFirst = this.peerServerId === undefined;
      this.peerServerId = Buffer.from(packet.body).toString();
      // Our own first one may have gone out before the peer listened.
      if (isFirst) this.transmitBeat();
    }
    if (packet.kind === KIND.resend)
      for (let number = this.confirmed; number < this.sent; number++) this.transmitPart(number);
    this.fillWindow();
    if (!this.handle) return;
    if (packet.number > this.received) this.reportGap();
    else if (packet.number === this.received && (packet.kind === KIND.part || packet.kind === KIND.lastPart))
      this.take(packet);
  }

  private reportGap(): void {
    if (!this.gapReported) this.transmit(KIND.resend);
    this.gapReported = true;
  }

  private take({ kind, body }: Packet): void {
    this.received++;
    this.gapReported = false;
    this.parts.push(body);
    this.partBytes += HEADER_BYTES + body.length;
    if (this.received - this.receivedAsTold >= WINDOW / 2) this.transmitBeat();
    if (this.partBytes > 1.25 * MOST_BYTES) {
      this.close('what arrived is too large');
    } else if (kind === KIND.lastPart) {
      const bytes = Buffer.concat(this.parts);
      [this.parts, this.partBytes] = [[], 0];
      try {
        this.handle?.(bytes);
      } catch (error) {
        this.close(`what arrived is not valid: ${reasonOf(error)}`);
      }
    }
  }

  private beat(): void {
    const { broker, patience } = this;
    this.gapReported = false;
    // While the server is away, nothing can be known of the peer.
    this.peerAbsent &&= broker.connected;
    if (broker.connected) this.countSilence();
    this.absenceConfirmed &&= this.peerAbsent;
    this.absence = this.absenceConfirmed ? this.absence + BEAT_MILLISECONDS / 1000 : 0;
    if (this.peerAbsent && !this.confirming) void this.confirmAbsence();
    const hopeless = broker.hopeless(patience);
    if (hopeless) this.close(hopeless.message);
    else if (this.absence >= ABSENCE_SECONDS) this.close('the other end has left the NATS server');
    else if (this.silence >= patience) this.close(`the other end has been silent for ${patience} s`);
    else this.transmitBeat();
  }

  private countSilence(): void {
    const { peerName, patience } = this;
    this.silence += BEAT_MILLISECONDS / 1000;
    if (this.silence === NOTICE_SECONDS && this.silence < patience && peerName !== undefined)
      this.broker.notice(
        `${peerName} or its NATS server has been silent for ${NOTICE_SECONDS} s; waiting up to ${patience} s`,
      );
  }

  private async confirmAbsence(): Promise<void> {
    this.confirming = true;
    this.absenceConfirmed = await this.broker.confirmsAbsence(this.peerServerId, this.subjects.peer);
    this.confirming = false;
  }
}
