import { createServer, type IncomingMessage, type Server } from 'node:http';
import { NetworkError, reasonOf } from '../../support/errors.js';

export class HttpRefusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason);
  }
}

async function bodyOf(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  if (request.method !== 'POST') throw new HttpRefusal(405, 'only POST is served');
  // The lenient parser lets this through, and a proxy might end such a request at another place than we do.
  const coding = request.headers['transfer-encoding']?.toLowerCase();
  if (coding !== undefined && (coding !== 'chunked' || 'content-length' in request.headers))
    throw new HttpRefusal(400, 'the body must either have a Content-Length or be chunked');
  const tooLarge = new HttpRefusal(413, `a message may have at most ${maxBytes} bytes`);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((length += chunk.length) > maxBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export interface Reception {
  /** What it throws is answered with 400, or with an HttpRefusal's own status. */
  take(contentType: string, body: Buffer): void;
  refused(reason: string): void;
}

export function listen(host: string, port: number, maxBytes: number, reception: Reception): Promise<Server> {
  // FIPA lets a header go on in the next line, which only Node's lenient parser reads.
  const server = createServer({ requestTimeout: 60_000, insecureHTTPParser: true }, (request, response) => {
    bodyOf(request, maxBytes)
      .then((body) => {
        reception.take(request.headers['content-type'] ?? '', body);
        response.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': 0 }).end();
      })
      .catch((error: unknown) => {
        const reason = reasonOf(error).split('\n')[0].slice(0, 300);
        response.setHeader('Content-Type', 'text/plain; charset=utf-8').setHeader('Connection', 'close');
        response.statusCode = error instanceof HttpRefusal ? error.status : 400;
        response.end(`${reason}\n`);
        reception.refused(reason);
      });
  });
  // JADE keeps its connections, and must not find one closed under a message.
  server.keepAliveTimeout = 0;
  server.maxConnections = 256;
  return new Promise((resolve, reject) => {
    server.on('error', (error) =>
      reject(new NetworkError(`cannot listen on ${host}:${port}: ${error.message}`)),
    );
    server.listen(port, host, () => resolve(server));
  });
}
