const FIRST_BYTES = 16 * 1024;
const MOST_KEPT_BYTES = 4 * 2 ** 20;
const MOST_COUNT_BYTES = 5;
/** Up to this length, a loop is quicker than a call into Node. */
const SHORT_TEXT = 48;
const BEYOND_LATIN_1 = /[\u0100-\uffff]/;
const NO_BYTES = Buffer.alloc(0);

/** Writes one frame after another into a buffer that it reuses. */
export class ByteWriter {
  length = 0;
  private bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);

  /** A whole number from 0 to 2 ** 32 - 1, seven bits to a byte. */
  count(value: number): void {
    this.reserve(MOST_COUNT_BYTES);
    const { bytes } = this;
    let rest = value;
    for (; rest > 127; rest >>>= 7) bytes[this.length++] = (rest & 127) | 128;
    bytes[this.length++] = rest;
  }

  float(value: number): void {
    this.reserve(8);
    this.length = this.bytes.writeDoubleLE(value, this.length);
  }

  /** As Latin-1 or UTF-16, since UTF-8 cannot hold a lone surrogate. */
  text(value: string): void {
    if (value.length <= SHORT_TEXT && this.shortText(value)) return;
    const isWide = BEYOND_LATIN_1.test(value);
    this.count(2 * value.length + Number(isWide));
    this.reserve(isWide ? 2 * value.length : value.length);
    this.length += this.bytes.write(value, this.length, isWide ? 'utf16le' : 'latin1');
  }

  /** Ends the frame. Its bytes hold until the next one is written. */
  take(): Uint8Array {
    const frame = new Uint8Array(this.bytes.buffer, 0, this.length);
    this.length = 0;
    if (this.bytes.length > MOST_KEPT_BYTES) this.bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
    return frame;
  }

  /** Writes nothing, and returns false, unless it is all Latin-1. */
  private shortText(value: string): boolean {
    this.reserve(1 + SHORT_TEXT);
    const { bytes, length } = this;
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code > 255) return false;
      bytes[length + 1 + index] = code;
    }
    bytes[length] = 2 * value.length;
    this.length += 1 + value.length;
    return true;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(2 * this.bytes.length, this.length + more));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

/** Reads what a `ByteWriter` wrote, and never past the end of a frame. */
export class ByteReader {
  position = 0;
  private bytes: Buffer = NO_BYTES;
  private unclaimed = 0;

  begin(frame: Uint8Array): void {
    this.bytes = Buffer.from(frame.buffer, frame.byteOffset, frame.length);
    this.position = 0;
    this.unclaimed = frame.length;
  }

  end(): void {
    if (this.position < this.bytes.length) throw new Error('it goes on after its end');
    this.bytes = NO_BYTES;
  }

  count(): number {
    const first = this.bytes[this.advance(1)];
    if (first < 128) return first;
    let value = first & 127;
    for (let shift = 7; shift < 7 * MOST_COUNT_BYTES; shift += 7) {
      const byte = this.bytes[this.advance(1)];
      value |= (byte & 127) << shift;
      if (byte < 128) return value >>> 0;
    }
    throw new Error('a number is too long');
  }

  /** Each item of a list takes a byte at least, so a short frame cannot ask for much memory. */
  claimItems(items: number): number {
    this.unclaimed -= items;
    if (this.unclaimed < 0) throw new Error('it ends too soon');
    return items;
  }

  float(): number {
    return this.bytes.readDoubleLE(this.advance(8));
  }

  text(): string {
    const header = this.count();
    const isWide = (header & 1) === 1;
    const start = this.advance(isWide ? header - 1 : header >>> 1);
    return this.bytes.toString(isWide ? 'utf16le' : 'latin1', start, this.position);
  }

  /** Returns the position before. */
  private advance(bytes: number): number {
    const start = this.position;
    this.position += bytes;
    if (this.position > this.bytes.length) throw new Error('it ends too soon');
    return start;
  }
}
