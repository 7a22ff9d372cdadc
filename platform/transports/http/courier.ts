import { request } from 'node:http';
import { reasonOf } from '../../support/errors.js';

const TIMEOUT_SECONDS = 10;

interface Post {
  readonly contentType: string;
  readonly body: Buffer;
}

function post(address: string, { contentType, body }: Post): Promise<number | undefined> {
  // JADE's answer has no length, so only a closed connection would end it. The status is all that counts.
  const headers = {
    'Content-Type': contentType,
    'Content-Length': body.length,
    'Cache-Control': 'no-cache',
    'Mime-Version': '1.0',
    Connection: 'close',
  };
  const signal = AbortSignal.timeout(1000 * TIMEOUT_SECONDS);
  // The lenient parser reads an answer with a folded header.
  const options = { method: 'POST', headers, signal, agent: false, insecureHTTPParser: true };
  return new Promise((resolve, reject) => {
    request(address, options, (response) => {
      resolve(response.statusCode);
      response.destroy();
    })
      .on('error', (error) => reject(signal.aborted ? new Error(`no answer in ${TIMEOUT_SECONDS} s`) : error))
      .end(body);
  });
}

/** Posts to one address, one message after another, so that an AGREE never overtakes its INFORM. */
export class Courier {
  /** Resolves once all that it was given so far has been dealt with. */
  idle: Promise<unknown> = Promise.resolve();
  private outage = { at: -Infinity, reason: '' };

  constructor(private readonly address: string) {}

  /** Resolves to the reason if the other platform did not take it. */
  send(what: Post): Promise<string | undefined> {
    const queuedAt = performance.now();
    const sent = this.idle.then(async () => {
      // What waited behind a failure shares it, or a dead peer would cost a timeout for each message.
      if (this.outage.at > queuedAt) return this.outage.reason;
      try {
        const status = await post(this.address, what);
        return status === 200 ? undefined : `${this.address} answered with status ${String(status)}`;
      } catch (error) {
        this.outage = {
          at: performance.now(),
          reason: `${this.address} cannot be reached: ${reasonOf(error)}`,
        };
        return this.outage.reason;
      }
    });
    this.idle = sent;
    return sent;
  }
}
