import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { generate, NetworkError, solve } from 'sac-ma';
import { lendCores } from 'sac-ma/platform';
import { selfSigned } from '../support/credentials.js';
import { scratch, startCli } from '../support/files.js';
import { kill, useNats } from '../support/nats.js';
import { rejection } from '../support/society.js';

const instance = generate({ requests: 10, seed: 3 });
const FILE = scratch('outage-instance.json', instance);
const PLAN = scratch('outage-plan.json', { instances: [FILE], seeds: 1 });
const OPTIONS = { agents: 3, iterations: 20, cooling: 0.8, nonImproving: null };

const info = (more) =>
  `INFO ${JSON.stringify({ version: '2.9.0', proto: 1, max_payload: 4096, ...more })}\r\n`;

/** These tests mostly wait, so all of them run at once, and each then reports its own end. */
function sideBySide(tests) {
  let ends;
  before(async function () {
    ends = Object.values(tests).map((test) => test(this));
    await Promise.allSettled(ends);
  });
  Object.keys(tests).forEach((title, index) => it(title, () => ends[index]));
}

describe('outages of NATS', () => {
  const nats = useNats();
  const command = (...args) => nats.owned(startCli(...args));

  /** Solves, and calls `strike` in mid-run. */
  async function struck(connection, strike, containers = 1) {
    const notices = [];
    let striking;
    const { solution } = await solve(instance, {
      ...OPTIONS,
      containers,
      nats: { ...connection, onNotice: (text) => notices.push(text) },
      onProgress: ({ fraction }) => void (fraction > 0.2 && (striking ??= [strike()])),
    });
    await striking[0];
    return { solution, notices: notices.join('\n') };
  }

  async function expectUndisturbed(solution) {
    expect(solution).to.deep.equal((await solve(instance, { ...OPTIONS, threads: 1 })).solution);
  }

  /** A container in this process, and all that it says. */
  function lend(connection) {
    const stop = new AbortController();
    const notices = [];
    let onReady;
    const ready = new Promise((resolve) => (onReady = resolve));
    const onNotice = (text) => (notices.push(text), onReady());
    const ended = lendCores({ nats: { ...connection, onNotice }, signal: stop.signal });
    nats.defer(() => stop.abort());
    return { notices, ready, ended, stop: () => (stop.abort(), ended) };
  }

  sideBySide({
    'ends each command, and leaves no socket, if the server falls silent at any step of the handshake': () =>
      Promise.all(
        [
          ['', ['solve', FILE]],
          [info(), ['experiment', PLAN, '--out', scratch('unanswered')]],
          [info({ tls_required: true }), ['container']],
        ].map(async ([greeting, args]) => {
          const { url, allHungUp } = await nats.silentServer({ greeting });
          const [error, { code, stderr }] = await Promise.all([
            rejection(solve(instance, { nats: { url } })),
            command(...args, '--nats', url).ended,
          ]);
          const message = `cannot connect to the NATS server at ${url.slice(7)}: it did not answer in 5 s`;
          expect(error).to.be.instanceOf(NetworkError).and.include({ message });
          expect([code, stderr]).to.deep.equal([1, `error: ${message}\n`]);
          await allHungUp();
        }),
      ),

    'gives up on a server that falls silent after each login': async () => {
      const { url, allHungUp } = await nats.silentServer({ greeting: info(), logsIn: true });
      const container = lend({ url });
      expect(await rejection(solve(instance, { nats: { url, patience: 4 } }))).to.be.instanceOf(NetworkError);
      await container.stop();
      expect(container.notices[0]).to.include('which has been silent for 3 s');
      await allHungUp();
    },

    'stops a container while it connects, and while it reconnects, to a silent server': async () => {
      const server = await nats.broker();
      const reconnecting = lend({ url: server.url });
      await reconnecting.ready;
      await kill(server);
      const silent = await nats.silentServer({ port: server.port });
      await silent.called;
      await Promise.all([reconnecting.stop(), lend({ url: silent.url }).stop()]);
      await silent.allHungUp();
    },

    'answers Ctrl-C while it connects': () =>
      Promise.all(
        [
          ['solve', FILE],
          ['experiment', PLAN, '--out', scratch('interrupted')],
        ].map(async (args) => {
          const { url, called } = await nats.silentServer({ greeting: info({ tls_required: true }) });
          const { child, ended } = command(...args, '--nats', url);
          await called;
          child.kill('SIGINT');
          expect((await ended).code).to.equal(130);
        }),
      ),

    'fails if the server refuses the login after a restart': async () => {
      const server = await nats.broker();
      const container = lend({ url: server.url });
      const failure = rejection(container.ended);
      await container.ready;
      await kill(server);
      await nats.broker('authorization { token: opensesame }', server.port);
      expect((await failure).message).to.include('cannot be used: it refused the credentials');
    },

    'leaves a frozen node for one that it advertised, over TLS, and goes on to the same answer': async (
      test,
    ) => {
      const { cert, key } = await selfSigned(test, 'node');
      const [first, second] = await nats.cluster({
        config: `tls { cert_file: "${cert}", key_file: "${key}" }`,
      });
      const container = await nats.container(first.url, '--nats-ca', cert);
      const { solution, notices } = await struck({ url: first.url, caFile: cert }, () =>
        first.child.kill('SIGSTOP'),
      );
      await expectUndisturbed(solution);
      for (const said of [notices, await container.says('free again')]) {
        expect(said).to.include(
          `lost the NATS server at 127.0.0.1:${first.port}, which has been silent for 3 s`,
        );
        expect(said).to.include(`reached the NATS server at 127.0.0.1:${second.port} instead`);
      }
      const again = { url: `${first.url},${second.url}`, caFile: cert };
      await expectUndisturbed((await solve(instance, { ...OPTIONS, nats: again })).solution);
    },

    "goes on to the same answer when a container's only server is away for 8 s": async () => {
      const [own, other] = await nats.cluster({ advertised: false });
      await nats.container(other.url, '--name', 'far');
      const { solution, notices } = await struck({ url: own.url, patience: 60 }, async () => {
        await kill(other);
        await sleep(8000);
        await other.restart();
      });
      await expectUndisturbed(solution);
      expect(notices).to.include(
        'container far or its NATS server has been silent for 6 s; waiting up to 60 s',
      );
    },

    "asks a dead container's own node, and does not wait for the patience": async () => {
      const [own, other] = await nats.cluster();
      const [dying] = await Promise.all([nats.container(other.url), nats.container(own.url)]);
      const { solution } = await struck({ url: own.url }, () => kill(dying), 2);
      expect(solution.run.lost.map(({ reason }) => reason)).to.deep.equal([
        'the other end has left the NATS server',
      ]);
    },
  });
});
