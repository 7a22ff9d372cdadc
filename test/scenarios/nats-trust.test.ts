import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { connect, nkeys } from '@nats-io/transport-node';
import { expect } from 'chai';
import { experiment, generate, solve } from 'sac-ma';
import { lendCores } from 'sac-ma/platform';
import { Codec, FORMAT } from '../../dist/platform/transports/encoding/codec.js';
import { operatorWithOneUser, selfSigned } from '../support/credentials.js';
import { CLI, cli, inProject, scratch, start } from '../support/files.js';
import { useNats } from '../support/nats.js';
import { rejection } from '../support/society.js';

const release = JSON.parse(readFileSync(inProject('package.json'), 'utf8')).version;
const version = `${release} (format ${FORMAT})`;
const instance = generate({ requests: 6, seed: 3 });
const FILE = scratch('trust-instance.json', instance);
const SHORT = { agents: 2, iterations: 5, cooling: 0.5 };
const FLAGS = ['--agents', 2, '--iterations', 5, '--cooling', 0.5];

/** A link's packet that holds a whole text or frame. */
function packet(text, number = 0, received = 0) {
  const header = Buffer.alloc(13);
  [header[0], header[6], header[12]] = [2, number, received];
  return Buffer.concat([header, Buffer.from(text)]);
}

const turnWith = (fields) =>
  new Codec().encodeTurn({ round: 0, orders: [], inspect: false, messages: [], recipients: [], ...fields });

describe('trust over NATS', () => {
  const nats = useNats();

  async function client(url) {
    const connection = await connect({ servers: url, inboxPrefix: 'sac-ma.inbox' });
    nats.defer(() => connection.close());
    const ask = async (subject, content) =>
      (await connection.request(subject, JSON.stringify(content), { timeout: 20_000 })).json();
    const on = (subject, handle) =>
      connection.subscribe(subject, { callback: (_, message) => handle(message) });
    return { connection, ask, on };
  }

  /** A stand-in for a container, which answers the first text on its link with `reply`. */
  async function pretendContainer(url, offer, reply = undefined) {
    const { connection, ask, on } = await client(url);
    const real = reply && (await ask('sac-ma.call', {}));
    const id = randomUUID();
    on('sac-ma.call', (call) => call.respond(JSON.stringify({ ...real, id, name: 'pretender', ...offer })));
    on(`sac-ma.claim.${id}`, (claim) => {
      const subject = `sac-ma.lease.${claim.json().lease}.0`;
      on(
        `${subject}.container`,
        ({ data }) => data[0] === 2 && connection.publish(`${subject}.run`, packet(reply, 0, 1)),
      );
      claim.respond('{"refusal":null}');
    });
    await connection.flush();
  }

  it('logs in by URL or environment, and never shows the password', async () => {
    const { port } = await nats.broker('authorization { user: ada, password: "hunter/2,x" }');
    const url = (password) => `nats://ada:${password}@127.0.0.1:${port}`;
    const container = await nats.container(url('hunter%2F2,x'));
    const files = ['out', 'trace', 'report'].map((name) => [`--${name}`, scratch(`secret.${name}`)]);
    const env = { ...process.env, NATS_USER: 'ada', NATS_PASSWORD: 'hunter/2,x' };
    const outputs = await Promise.all([
      cli('solve', FILE, ...FLAGS, '--nats', url('hunter%2F2,x'), '--log', 'debug', ...files.flat()),
      start(process.execPath, [CLI, 'solve', FILE, ...FLAGS, '--nats', `127.0.0.1:${port}`], { env }).ended,
      cli('solve', FILE, '--nats', url('hunter3')),
      cli('container', '--nats', url('hunter3')),
      cli('solve', FILE, '--nats', url('hunter/2')),
      cli('solve', FILE, `--nast=${url('hunter3')}`),
    ]);
    expect(outputs.map(({ code }) => code)).to.deep.equal([0, 0, 1, 1, 2, 2]);
    expect(outputs[2].stderr).to.include('it refused the credentials');
    container.child.kill('SIGTERM');
    const written = files.map(([, path]) => readFileSync(path, 'utf8'));
    expect(JSON.stringify([outputs, written, await container.ended])).not.to.include('hunter');
  });

  it('logs in by token and by NKey', async () => {
    const user = nkeys.createUser();
    const nkeyFile = scratch('user.nk', user.getSeed());
    const byKey = await nats.broker(`authorization { users: [{ nkey: ${user.getPublicKey()} }] }`);
    const byToken = (await nats.broker('authorization { token: opensesame }')).url.replace(
      '//',
      '//opensesame@',
    );
    await Promise.all([nats.container(byKey.url, '--nats-nkey', nkeyFile), nats.container(byToken)]);
    for (const connection of [{ url: byKey.url, nkeyFile }, { url: byToken }])
      expect((await solve(instance, { ...SHORT, nats: connection })).solution.run.repeatable).to.equal(true);
  });

  it('logs in by a credentials file', async () => {
    const { config, credentials } = operatorWithOneUser();
    const { url } = await nats.broker(config);
    const credsFile = scratch('user.creds', credentials);
    await nats.container(url, '--nats-creds', credsFile);
    const { solution } = await solve(instance, { ...SHORT, nats: { url, credsFile } });
    expect(solution.run.repeatable).to.equal(true);
    const stranger = { url, credsFile: scratch('stranger.creds', operatorWithOneUser().credentials) };
    const error = await rejection(solve(instance, { nats: stranger }));
    expect(error.message).to.include('it refused the credentials');
  });

  it('shows its certificate to a server that demands one', async function () {
    const [server, user] = [await selfSigned(this, 'server'), await selfSigned(this, 'user')];
    const { port } = await nats.broker(
      `tls { cert_file: "${server.cert}", key_file: "${server.key}", ca_file: "${user.cert}", verify: true }`,
    );
    const anonymous = { url: `tls://127.0.0.1:${port}`, caFile: server.cert };
    const flags = ['--nats-ca', server.cert, '--nats-cert', user.cert, '--nats-key', user.key];
    await nats.container(anonymous.url, ...flags);
    const known = { ...anonymous, certFile: user.cert, keyFile: user.key };
    expect((await solve(instance, { ...SHORT, nats: known })).solution.run.repeatable).to.equal(true);
    expect((await rejection(solve(instance, { nats: anonymous }))).message).to.include('cannot connect');
  });

  it('uses TLS, and refuses a server that it cannot verify or that has none', async function () {
    const { cert, key } = await selfSigned(this, 'own');
    const { port } = await nats.broker(`tls { cert_file: "${cert}", key_file: "${key}" }`);
    const url = `tls://127.0.0.1:${port}`;
    await nats.container(url, '--nats-ca', cert);
    expect((await cli('solve', FILE, ...FLAGS, '--nats', url, '--nats-ca', cert)).code).to.equal(0);
    expect((await rejection(solve(instance, { nats: { url } }))).message).to.match(/self.signed certificate/);
    const plain = (await nats.broker()).url.replace('nats:', 'tls:');
    expect((await rejection(solve(instance, { nats: { url: plain } }))).message).to.match(
      /cannot connect.*tls/i,
    );
  });

  it('checks the certificate against the name or address that it was given, and no other', async function () {
    const verdicts = {};
    for (const names of ['IP:127.0.0.1', 'DNS:localhost']) {
      const { cert, key } = await selfSigned(this, names.slice(0, 2), names);
      const { port } = await nats.broker(`tls { cert_file: "${cert}", key_file: "${key}" }`);
      for (const host of ['127.0.0.1', 'localhost']) {
        const stop = new AbortController();
        const connection = { url: `tls://${host}:${port}`, caFile: cert, onNotice: () => stop.abort() };
        verdicts[`${names} at ${host}`] = await lendCores({ nats: connection, signal: stop.signal }).then(
          () => 'accepted',
          ({ message }) => (message.includes("does not match certificate's altnames") ? 'refused' : message),
        );
      }
      // With nats:// it is the server that asks for TLS.
      const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
      const args = [CLI, 'container', '--nats', `nats://127.0.0.1:${port}`];
      const asked = nats.owned(start(process.execPath, args, { env }));
      verdicts[`${names} unasked`] = /is ready|altnames/.exec(await asked.says(/is ready|altnames/))[0];
    }
    expect(verdicts).to.deep.equal({
      'IP:127.0.0.1 at 127.0.0.1': 'accepted',
      'IP:127.0.0.1 at localhost': 'refused',
      'IP:127.0.0.1 unasked': 'is ready',
      'DNS:localhost at 127.0.0.1': 'refused',
      'DNS:localhost at localhost': 'accepted',
      'DNS:localhost unasked': 'altnames',
    });
  });

  it('says so when the server does not permit its subjects', async () => {
    const { port } = await nats.broker(
      'authorization { users: [{ user: a, password: b, permissions: { publish: "x", subscribe: "x" } }] }',
    );
    const error = await rejection(solve(instance, { nats: { url: `nats://a:b@127.0.0.1:${port}` } }));
    expect(error.message).to.include('it does not permit the subjects sac-ma.>');
  });

  it("runs a user's protocol only where the operator named the same text", async () => {
    const { url } = await nats.broker();
    const text =
      "import { defineProtocol } from 'sac-ma/protocols';\nexport default defineProtocol({ name: 'mine', join() {} });\n";
    await nats.container(url, '--name', 'lab', '--module', scratch('their-copy.ts', text));
    const run = (protocol, patience) => solve(instance, { ...SHORT, protocol, nats: { url, patience } });
    expect((await run(scratch('mine.ts', text))).solution.run).to.include({
      protocol: 'mine',
      repeatable: true,
    });
    const error = await rejection(run(scratch('edited.ts', `${text}// edited\n`), 3));
    expect(error.message).to.include('container lab lacks edited.ts');

    scratch('their-copy.ts', `${text}// edited there\n`);
    const plan = { instances: [FILE], protocols: [scratch('mine.ts')], seeds: 1 };
    const stale = await rejection(experiment(plan, { out: scratch('stale'), nats: { url, patience: 3 } }));
    expect(stale.message).to.include('container lab lacks mine.ts');
  });

  it('refuses another version by name, at either end', async () => {
    const { url } = await nats.broker();
    await pretendContainer(url, { version: '0.0.1' });
    // A build of this release that has another format.
    await pretendContainer(url, { version: release });
    const error = await rejection(solve(instance, { nats: { url, patience: 3 } }));
    for (const theirs of ['0.0.1', release])
      expect(error.message).to.include(`container pretender runs sac-ma ${theirs}, and this is ${version}`);

    const other = await nats.broker();
    await nats.container(other.url);
    const { ask } = await client(other.url);
    const { refusal } = await ask(`sac-ma.claim.${(await ask('sac-ma.call', {})).id}`, { version: '9.0.0' });
    expect(refusal).to.equal(`this container runs sac-ma ${version}, and the claim is from 9.0.0`);
  });

  it('lets no message make a container load a file, and serves on after malformed ones', async () => {
    const { url } = await nats.broker();
    const container = await nats.container(url);
    const { connection, ask, on } = await client(url);
    const mark = scratch('was-loaded');
    const module = scratch(
      'marker.mjs',
      `(await import('node:fs')).writeFileSync(${JSON.stringify(mark)}, '');`,
    );
    const { id, modules } = await ask('sac-ma.call', 'anything');
    const claim = (more) =>
      ask(`sac-ma.claim.${id}`, {
        version,
        lease: randomUUID(),
        service: 'agents',
        threads: 1,
        modules,
        patience: 20,
        ...more,
      });
    expect((await claim({ modules: [module] })).refusal).to.equal('its operator has not named such a module');
    for (const more of [{ lease: '>' }, { threads: 2 }, { service: 'constructor' }])
      expect((await claim(more)).refusal).to.equal('the claim is not valid');

    const attempts = [
      ['agents', 'nonsense', /not valid/],
      ['agents', '[]\n{"round":0}', /not valid: it is not in format/],
      ['agents', turnWith({ round: -1 }), /not valid: round/],
      // The 4 refers to an object that has passed before.
      ['agents', Buffer.from([FORMAT, 4]), /a reference leads nowhere/],
      [
        'agents',
        turnWith({ messages: [{ sender: 'a', performative: 'shout', receivers: ['b'] }], recipients: [0] }),
        /not a FIPA performative/,
      ],
      [
        'runs',
        JSON.stringify({ problem: 'green-sarp', instance, options: { protocol: module } }),
        /must be the name of a built-in protocol/,
      ],
      [
        'runs',
        JSON.stringify({ problem: 'green-sarp', instance, options: { nats: { url } } }),
        /cannot be set from another machine/,
      ],
      ['runs', JSON.stringify({ model: module, options: {} }), /must be the name of a built-in model/],
      ['runs', JSON.stringify({ problem: 7, instance, options: {} }), /no such module/],
    ];
    for (const [index, [service, text, complaint]] of attempts.entries()) {
      const lease = randomUUID();
      const answer = new Promise((resolve) =>
        on(`sac-ma.lease.${lease}.0.run`, (message) => message.data[0] > 0 && resolve(message.string())),
      );
      expect((await claim({ lease, service })).refusal).to.equal(null);
      for (const bytes of [Buffer.from('junk'), packet(text)])
        connection.publish(`sac-ma.lease.${lease}.0.container`, bytes);
      expect(await answer).to.match(complaint);
      connection.publish(`sac-ma.lease.${lease}.0.container`, packet('').fill(4, 0, 1));
      await container.says('free again', index + 1);
    }
    expect(existsSync(mark)).to.equal(false);
    expect((await solve(instance, { ...SHORT, nats: { url } })).solution.run.repeatable).to.equal(true);
  });

  async function withPretender(reply) {
    const { url } = await nats.broker();
    const real = await nats.container(url);
    await pretendContainer(url, {}, reply);
    real.child.kill('SIGTERM');
    await real.ended;
    return { url, patience: 3 };
  }

  it('drops a container that speaks for an agent of another', async () => {
    const message = { performative: 'cancel', sender: 'user', receivers: ['master'] };
    const connection = await withPretender(
      new Codec().encodeReport({ effects: [{ type: 'sent', agent: 1, message }], wakeAt: null }),
    );
    const error = await rejection(solve(instance, { ...SHORT, nats: connection }));
    expect(error.message).to.include('a report speaks for an agent of another container');
  });

  it('stores no run whose profit the checker disputes', async () => {
    const { solution } = await solve(instance, { ...SHORT, threads: 1 });
    const outcome = {
      status: 'done',
      feasible: true,
      measures: { profit: 1e6 },
      solution: { ...solution, profit: 1e6 },
      messages: { total: 0 },
      failures: [],
      warnings: [],
      cpuSeconds: 1,
      wallSeconds: 1,
      curve: [],
    };
    const connection = await withPretender(JSON.stringify(outcome));
    const error = await rejection(
      experiment({ instances: [FILE], seeds: 1 }, { out: scratch('disputed'), nats: connection }),
    );
    expect(error.message).to.include(
      'container pretender sent what is not valid: the checker rejects its solution',
    );
  });
});
