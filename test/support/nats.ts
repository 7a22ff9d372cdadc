import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Random } from 'sac-ma/platform';
import { scratch, start, startCli } from './files.js';
import { freePort, listening, needProgram } from './programs.js';

export async function kill({ child, ended }) {
  child.kill('SIGKILL');
  await ended;
}

/** Real servers and containers for the tests of one suite. What a test started ends with it. */
export function useNats() {
  let program;
  let cleanUps = [];
  before(function () {
    program = needProgram(this, 'nats-server');
  });
  afterEach(async () => {
    await Promise.all(cleanUps.map((cleanUp) => cleanUp()));
    cleanUps = [];
  });
  const owned = (process) => {
    cleanUps.push(() => kill(process));
    return process;
  };

  async function broker(config = '', port = undefined) {
    port ??= await freePort();
    const server = owned(
      start(program, ['-a', '127.0.0.1', '-p', port, '-c', scratch(`${port}.conf`, `${config}\n`)]),
    );
    await server.says('Server is ready');
    return { ...server, port, url: `nats://127.0.0.1:${port}` };
  }

  /** Two servers of one cluster, each of which can be started again. */
  async function cluster({ advertised = true, config = '' } = {}) {
    const node = async (settings) => {
      const [listen, port] = [await freePort(), await freePort()];
      const text = `cluster { name: c, listen: "127.0.0.1:${listen}", no_advertise: ${!advertised}, ${settings} }`;
      const restart = () => broker(`${config}\n${text}`, port);
      return { ...(await restart()), listen, restart };
    };
    const first = await node('');
    const second = await node(`routes: ["nats://127.0.0.1:${first.listen}"]`);
    await Promise.all([first, second].map((each) => each.says('Route connection created')));
    return [first, second];
  }

  /** Accepts, says `greeting`, answers the first ping if it `logsIn`, and then is silent and never hangs up. */
  async function silentServer({ greeting = '', logsIn = false, port = 0 } = {}) {
    const sockets = [];
    const hangUps = [];
    const server = createServer({ allowHalfOpen: true }, (socket) => {
      sockets.push(socket);
      hangUps.push(new Promise((resolve) => socket.on('end', resolve).on('error', resolve)));
      socket.resume().write(greeting);
      if (logsIn) socket.once('data', () => socket.write('PONG\r\n'));
    });
    cleanUps.push(() => (sockets.forEach((socket) => socket.destroy()), void server.close()));
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return {
      url: `nats://127.0.0.1:${server.address().port}`,
      called: once(server, 'connection'),
      allHungUp: () => Promise.all(hangUps),
    };
  }

  async function container(url, ...flags) {
    const started = owned(startCli('container', '--nats', url, '--threads', 1, ...flags));
    await started.says('is ready');
    return started;
  }

  /** Stands before a server, and drops a share of what its clients publish on links. */
  async function lossyProxy(port, share) {
    const random = new Random(1);
    const counts = { dropped: 0 };
    const proxy = createServer((client) => {
      const server = connect(port, '127.0.0.1');
      for (const socket of [client, server]) {
        socket.setNoDelay().on('error', () => undefined);
        socket.on('close', () => (client.destroy(), server.destroy()));
      }
      server.pipe(client);
      let pending = '';
      client.setEncoding('latin1').on('data', (text) => {
        pending += text;
        for (let end; (end = pending.indexOf('\r\n')) >= 0;) {
          const words = pending.slice(0, end).split(' ');
          const length = end + 2 + (words[0] === 'PUB' ? Number(words.at(-1)) + 2 : 0);
          if (pending.length < length) return;
          const drops =
            words[0] === 'PUB' && words[1].startsWith('sac-ma.lease') && random.below(1000) < 1000 * share;
          if (drops) counts.dropped++;
          else server.write(pending.slice(0, length), 'latin1');
          pending = pending.slice(length);
        }
      });
    });
    cleanUps.push(() => void proxy.close());
    return { url: `nats://127.0.0.1:${await listening(proxy)}`, counts };
  }

  const pair = (url) => Promise.all(['left', 'right'].map((name) => container(url, '--name', name)));
  return {
    broker,
    cluster,
    silentServer,
    container,
    pair,
    lossyProxy,
    owned,
    defer: (cleanUp) => cleanUps.push(cleanUp),
  };
}
