// Reads the XML envelope (SC00085). JADE writes only the low byte of each character, which is Latin-1 as far as that
// goes, and escapes nothing. So a name may break the XML, and the names are read apart from it.
import { isUtf8 } from 'node:buffer';
import { parseXml, XmlElement } from '@rgrove/parse-xml';

const [NAME_START, NAME_END] = ['<name>', '</name>'];

const childrenOf = (parent: XmlElement | null | undefined, name: string): XmlElement[] =>
  (parent?.children ?? []).filter(
    (child): child is XmlElement => child instanceof XmlElement && child.name === name,
  );

const lowBytesOf = (text: string): string => Buffer.from(text, 'latin1').toString('latin1');

function unescaped(text: string): string {
  try {
    return parseXml(NAME_START + text + NAME_END).root?.text ?? text;
  } catch {
    return text;
  }
}

export class Envelope {
  /** The latest first. */
  private readonly params: XmlElement[];
  /** With one character for each byte. */
  private readonly rawNames: string[] = [];
  private readonly charset: string;

  /** Throws the reason if it is malformed. `charset` is that of its part's header. */
  constructor(bytes: Buffer, charset: string | undefined) {
    const raw = bytes.toString('latin1');
    const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(raw)?.[1];
    this.charset = charset ?? declared ?? (isUtf8(bytes) ? 'utf-8' : 'latin1');
    const [head, ...pieces] = raw.split(NAME_START);
    const marked = pieces.map((piece) => {
      const end = piece.indexOf(NAME_END);
      if (end < 0) throw new Error('a name in the envelope is never closed');
      return `<name raw="${this.rawNames.push(piece.slice(0, end)) - 1}">${piece.slice(end)}`;
    });
    this.params = childrenOf(parseXml(this.decode(head + marked.join('')).trim()).root, 'params').sort(
      (a, b) => Number(b.attributes.index) - Number(a.attributes.index),
    );
  }

  text(field: string): string | undefined {
    return this.elements(field).at(0)?.text.trim();
  }

  /** The names in a field. Those that the message itself has, `known`, restore what the low bytes have lost. */
  agents(field: string, known: readonly string[] = []): string[] {
    const byLowBytes = new Map(known.map((name) => [lowBytesOf(name), name]));
    return this.elements(field)
      .flatMap((each) => childrenOf(each, 'agent-identifier'))
      .flatMap((each) => childrenOf(each, 'name'))
      .map(({ attributes, text }) => {
        const raw = this.rawNames[Number(attributes.raw)] as string | undefined;
        return raw === undefined ? text.trim() : (byLowBytes.get(raw) ?? unescaped(this.decode(raw)).trim());
      });
  }

  /** Each platform on the way adds its own params, and the latest value of a field holds. */
  private elements(field: string): XmlElement[] {
    return this.params.map((each) => childrenOf(each, field)).find((found) => found.length > 0) ?? [];
  }

  private decode(raw: string): string {
    return this.charset === 'latin1' ? raw : new TextDecoder(this.charset).decode(Buffer.from(raw, 'latin1'));
  }
}
