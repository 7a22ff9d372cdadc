/** What a packet is for. */
export const KIND = { beat: 0, part: 1, lastPart: 2, resend: 3, farewell: 4 } as const;

export interface Packet {
  readonly kind: number;
  /** A part's own number, from 0. In other packets: how many parts have been sent. */
  readonly number: number;
  /** How many parts its sender has received. */
  readonly received: number;
  /** A part of what is carried, the reason of a farewell, or in a beat the id of its sender's server. */
  readonly body: Uint8Array;
}

const NUMBER_BYTES = 6;
export const HEADER_BYTES = 1 + 2 * NUMBER_BYTES;

export function encodePacket({ kind, number, received, body }: Packet): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + body.length);
  bytes[0] = kind;
  bytes.writeUIntBE(number, 1, NUMBER_BYTES);
  bytes.writeUIntBE(received, 1 + NUMBER_BYTES, NUMBER_BYTES);
  bytes.set(body, HEADER_BYTES);
  return bytes;
}

/** Undefined if the bytes are no packet. */
export function decodePacket(data: Uint8Array): Packet | undefined {
  if (data.length < HEADER_BYTES || data[0] > KIND.farewell) return undefined;
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  return {
    kind: bytes[0],
    number: bytes.readUIntBE(1, NUMBER_BYTES),
    received: bytes.readUIntBE(1 + NUMBER_BYTES, NUMBER_BYTES),
    body: bytes.subarray(HEADER_BYTES),
  };
}
