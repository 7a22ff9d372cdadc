// The body of a request: an XML envelope (SC00085) and an ACL message, as two MIME parts.
import { MIMEType } from 'node:util';
import { v4 as uuid } from 'uuid';
import { decodeAcl } from '../../acl/encoding/decode.js';
import { encodeAcl } from '../../acl/encoding/encode.js';
import type { AgentIdentifier, FipaMessage } from '../../acl/encoding/fipa-message.js';
import { Envelope } from './envelope.js';

const STRING_ENCODING = 'fipa.acl.rep.string.std';

export interface Parcel {
  readonly message: FipaMessage;
  /** Whom this copy is for. The message's own receivers may get copies of their own. */
  readonly intended: readonly string[];
}

const escaped = (text: string): string =>
  text.replace(/[<>&]|[^ -~]/gu, (each) => `&#${String(each.codePointAt(0))};`);

function agentXml({ name, addresses = [] }: AgentIdentifier): string {
  const urls = addresses.map((url) => `<url>${escaped(url)}</url>`).join('');
  return `<agent-identifier><name>${escaped(name)}</name><addresses>${urls}</addresses></agent-identifier>`;
}

export function pack(
  message: FipaMessage,
  from: AgentIdentifier,
  to: AgentIdentifier,
): { contentType: string; body: Buffer } {
  const payload = encodeAcl(message);
  const fields = {
    to: agentXml(to),
    from: agentXml(from),
    'acl-representation': STRING_ENCODING,
    'payload-length': Buffer.byteLength(payload),
    // JADE assumes ASCII without the first of these, and drops the message without the last.
    'payload-encoding': 'UTF-8',
    date: new Date().toISOString().replace(/[-:.]/g, ''),
    'intended-receiver': agentXml(to),
  };
  const params = Object.entries(fields).map(([tag, value]) => `<${tag}>${value}</${tag}>`);
  const envelope = `<?xml version="1.0"?><envelope><params index="1">${params.join('')}</params></envelope>`;
  const boundary = uuid().replaceAll('-', '');
  const part = (type: string, text: string): string =>
    `--${boundary}\r\nContent-Type: ${type}\r\n\r\n${text}\r\n`;
  return {
    // JADE needs the quotes.
    contentType: `multipart/mixed; boundary="${boundary}"`,
    body: Buffer.from(
      `${part('application/xml', envelope)}${part('application/text', payload)}--${boundary}--\r\n`,
    ),
  };
}

function partsOf(contentType: string, body: Buffer): { headers: string; bytes: Buffer }[] {
  const boundary = /^multipart\/mixed\b/i.test(contentType)
    ? new MIMEType(contentType).params.get('boundary')
    : null;
  if (!boundary) throw new Error('the Content-Type must be multipart/mixed, with a boundary');
  // Latin-1 keeps one character for each byte.
  const pieces = `\r\n${body.toString('latin1')}`.split(`\r\n--${boundary}`, 4).slice(1);
  if (!pieces.at(2)?.startsWith('--'))
    throw new Error('the body must have two parts, an envelope and a message');
  return pieces.slice(0, 2).map((piece) => {
    const cut = piece.indexOf('\r\n\r\n');
    if (cut < 0) throw new Error('a part lacks the empty line after its headers');
    return { headers: piece.slice(0, cut), bytes: Buffer.from(piece.slice(cut + 4), 'latin1') };
  });
}

const charsetIn = (headers: string): string | undefined => /charset\s*=\s*"?([\w-]+)/i.exec(headers)?.[1];

/** Unless told otherwise JADE writes the message in ASCII, with ? for an accent that the envelope still has. */
function withAccents(message: FipaMessage, from: string | undefined): FipaMessage {
  if (from === undefined) return message;
  const inAscii = from.replace(/[^ -~]/gu, '?');
  const restore = (agent: AgentIdentifier): AgentIdentifier =>
    agent.name === inAscii ? { ...agent, name: from } : agent;
  return {
    ...message,
    sender: message.sender && restore(message.sender),
    replyTo: message.replyTo?.map(restore),
  };
}

/** Throws the reason if the request is malformed. */
export function unpack(contentType: string, body: Buffer): Parcel {
  const [first, payload] = partsOf(contentType, body);
  const envelope = new Envelope(first.bytes, charsetIn(first.headers));
  const representation = envelope.text('acl-representation') ?? STRING_ENCODING;
  if (representation !== STRING_ENCODING) throw new Error(`the message must be in ${STRING_ENCODING}`);
  const charset = envelope.text('payload-encoding') ?? charsetIn(payload.headers) ?? 'utf-8';
  const message = decodeAcl(new TextDecoder(charset, { fatal: true }).decode(payload.bytes));
  const receivers = message.receivers?.map(({ name }) => name);
  const field = envelope.text('intended-receiver') === undefined ? 'to' : 'intended-receiver';
  const intended = envelope.agents(field, receivers);
  if (intended.length === 0) throw new Error('the envelope names no receiver');
  return { message: withAccents(message, envelope.agents('from').at(0)), intended };
}
