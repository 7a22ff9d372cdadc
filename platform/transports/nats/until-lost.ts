import type { Connection } from './dial.js';

export const SILENCE_SECONDS = 3;
const CHECK_MILLISECONDS = 250;

/**
 * Resolves when the connection has closed or its server has fallen silent, and destroys it. A frozen server's socket
 * stays open. Messages count as signs of life too, since on a slow line a ping waits behind all that we have sent.
 */
export async function untilLost(connection: Connection): Promise<'closed' | 'silent'> {
  const { client } = connection;
  let timer: NodeJS.Timeout | undefined;
  const silent = new Promise<'silent'>((resolve) => {
    // Counted in checks, so that a stall of this process is not held against the server.
    let silence = 0;
    let messages = 0;
    timer = setInterval(() => {
      const { inMsgs } = client.stats();
      silence = inMsgs > messages ? 0 : silence + CHECK_MILLISECONDS;
      messages = inMsgs;
      if (silence >= 1000 * SILENCE_SECONDS) resolve('silent');
      else if (silence === 2 * CHECK_MILLISECONDS)
        client.flush().then(
          () => (silence = 0),
          () => undefined,
        );
    }, CHECK_MILLISECONDS);
  });
  const how = await Promise.race([silent, client.closed().then(() => 'closed' as const)]);
  clearInterval(timer);
  connection.destroy();
  return how;
}
