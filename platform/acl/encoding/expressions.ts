import { InputError } from '../../support/errors.js';

const MAX_NESTING = 100;

/** A word, a string or a list. `text` is a string's value, and otherwise the source. */
export interface Expression {
  readonly kind: 'word' | 'string' | 'list';
  readonly text: string;
  readonly items: readonly Expression[];
  readonly offset: number;
}

/** What the n of a `#n"…` string counts. FIPA says bytes; JADE counts characters. */
export type LengthUnit = 'characters' | 'bytes';

export function syntaxError(offset: number, cause: string): InputError {
  return new InputError(`ACL message, character ${offset + 1}: ${cause}`);
}

class Reader {
  position = 0;

  constructor(
    private readonly source: string,
    private readonly lengthUnit: LengthUnit,
  ) {}

  /** The next character that is not white space, or '' at the end. */
  peek(): string {
    while (this.source.charCodeAt(this.position) <= 0x20) this.position++;
    return this.source.charAt(this.position);
  }

  read(depth: number): Expression {
    const first = this.peek();
    const offset = this.position;
    if (first === '' || first === ')')
      throw syntaxError(offset, first ? 'an unexpected ")"' : 'it ends too early');
    if (first === '(') return this.readList(depth);
    if (first === '"' || first === '#') {
      return {
        kind: 'string',
        text: first === '"' ? this.readQuoted() : this.readCounted(),
        items: [],
        offset,
      };
    }
    while (this.source.charCodeAt(this.position) > 0x20 && !'()'.includes(this.source[this.position]))
      this.position++;
    return { kind: 'word', text: this.source.slice(offset, this.position), items: [], offset };
  }

  private readList(depth: number): Expression {
    const offset = this.position++;
    if (depth >= MAX_NESTING) throw syntaxError(offset, `nested over ${MAX_NESTING} deep`);
    const items: Expression[] = [];
    while (this.peek() !== ')') items.push(this.read(depth + 1));
    return { kind: 'list', text: this.source.slice(offset, ++this.position), items, offset };
  }

  /** Only the quote is ever escaped; any other backslash is itself. */
  private readQuoted(): string {
    const start = this.position;
    let end = start;
    do end = this.source.indexOf('"', end + 1);
    while (end > 0 && this.source[end - 1] === '\\');
    if (end < 0)
      throw syntaxError(start, 'the string is never closed (a backslash before its last quote escapes it)');
    this.position = end + 1;
    return this.source.slice(start + 1, end).replaceAll('\\"', '"');
  }

  private readCounted(): string {
    const header = /^#(\d{1,10})"/.exec(this.source.slice(this.position, this.position + 12));
    if (!header) throw syntaxError(this.position, 'expected a length and a quote after "#"');
    const start = this.position + header[0].length;
    const length = Number(header[1]);
    let text = this.source.slice(start, start + length);
    if (this.lengthUnit === 'bytes') text = Buffer.from(text).subarray(0, length).toString();
    const found = this.lengthUnit === 'bytes' ? Buffer.byteLength(text) : text.length;
    if (found !== length || !this.source.startsWith(text, start)) {
      throw syntaxError(this.position, `the string does not have ${length} ${this.lengthUnit}`);
    }
    this.position = start + text.length;
    return text;
  }
}

export function parseExpression(source: string, lengthUnit: LengthUnit): Expression {
  const reader = new Reader(source, lengthUnit);
  const expression = reader.read(0);
  if (reader.peek() !== '') throw syntaxError(reader.position, 'text follows the end');
  return expression;
}
