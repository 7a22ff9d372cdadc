import { createServer, request as httpRequest } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { expect } from 'chai';
import fc from 'fast-check';
import { generate, solve } from 'sac-ma';
import { decodeAcl, InputError, Platform } from 'sac-ma/platform';
import { contractNet, request, serveContractNet, serveRequests } from 'sac-ma/protocols';
import { scratch, startCli } from '../support/files.js';
import { freePort, listening } from '../support/programs.js';
import { daemon, play, stage, tell } from '../support/society.js';

const addressOf = (port) => `http://127.0.0.1:${port}/acc`;
const aid = (name, address = 'http://127.0.0.1:9/acc') =>
  `( agent-identifier :name ${name}  :addresses (sequence ${address} ))`;

/** A request with JADE's quirks: a preamble, a space before the semicolon, and a date with Z for T. */
function inJadeStyle(acl, { to = 'bob@home', from, fields = '', encoding = 'utf8' } = {}) {
  const agentXml = (name) => `<agent-identifier><name>${name}</name></agent-identifier>`;
  const agent = [to].flat().map(agentXml).join('');
  if (from) fields += `<from>${agentXml(from)}</from>`;
  const envelope = `<?xml version="1.0"?>\n<envelope><params index="1"><to>${agent}</to>${fields}<date>20250223Z120000000</date><intended-receiver>${agent}</intended-receiver></params></envelope>`;
  const lines = [
    'A preamble.',
    '--edge',
    'Content-Type: application/xml',
    '',
    envelope,
    '--edge',
    'Content-Type: application/text',
    '',
    '',
  ];
  // JADE writes the low byte of each character of the envelope, whatever the message's own encoding.
  return Buffer.concat([
    Buffer.from(lines.join('\r\n'), 'latin1'),
    Buffer.from(`${acl}\r\n--edge--\r\n`, encoding),
  ]);
}

function post(address, body, headers = {}) {
  const options = {
    method: 'POST',
    path: address,
    headers: { 'Content-Type': 'multipart/mixed ; boundary="edge"', ...headers },
  };
  return new Promise((resolve, reject) => {
    httpRequest(address, options, async (response) =>
      resolve(`${response.statusCode} ${(await response.toArray()).join('')}`.trim()),
    )
      .on('error', reject)
      .end(body);
  });
}

describe("FIPA's HTTP transport", () => {
  const cleanUps = [];
  afterEach(async () => {
    await Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp()));
  });

  /** A peer that keeps what it gets and, like JADE, never ends its answer. */
  async function peer(status = 200) {
    const posts = [];
    const server = createServer(async (incoming, response) => {
      const text = Buffer.concat(await incoming.toArray()).toString();
      posts.push({ text, headers: incoming.headers, message: decodeAcl(text.split('\r\n').at(-3)) });
      response.writeHead(status).write('<html>');
      server.emit('posted');
    });
    const address = addressOf(await listening(server));
    cleanUps.push(() => server.close().closeAllConnections());
    const nth = async (index) => {
      while (posts.length <= index) await new Promise((resolve) => server.once('posted', resolve));
      return posts[index];
    };
    return { address, posts, nth };
  }

  async function open(cast, http) {
    let onListening;
    const listens = new Promise((resolve) => (onListening = resolve));
    const { platform, events } = stage(cast, { http: { name: 'home', port: 0, ...http, onListening } });
    const outcome = platform.run();
    cleanUps.push(() => (platform.stop(), outcome));
    return { address: await listens, events, outcome };
  }

  const echo = (agent) =>
    void agent.on({}, (message) =>
      agent.reply(message, { performative: 'inform', content: message.content }),
    );

  it('carries a request and a contract net between two platforms', async () => {
    const port = await freePort();
    const worker = (price) => (agent) => {
      serveRequests(agent, { perform: ({ content }) => ({ sum: content.a + content.b }) });
      serveContractNet(agent, { bid: () => price, perform: ({ content }) => `${content} for ${price}` });
    };
    const { address } = await open(
      { cheap: worker(3), dear: worker(8) },
      { name: 'far', peers: { home: addressOf(port) } },
    );
    const boss = async (agent) => [
      await request(agent, { to: 'cheap@far', content: { a: 1, b: 2 } }),
      await contractNet(agent, {
        to: ['dear@far', 'nobody@far', 'cheap@far'],
        content: 'café',
        award: (bids) => bids.filter(({ content }) => content === 3),
      }),
    ];
    const { results } = await play({ boss }, { http: { name: 'home', port, peers: { far: address } } });
    const [answer, { bids, setbacks, results: work }] = results.boss;
    expect(answer).to.deep.equal({ status: 'informed', responder: 'cheap@far', content: { sum: 3 } });
    expect(bids.map(({ content }) => content)).to.deep.equal([8, 3]);
    expect(setbacks).to.deep.equal([
      { status: 'failed', responder: 'nobody@far', reason: 'no agent is named nobody' },
    ]);
    expect(work[0].content).to.equal('café for 3');
  });

  it("listens on loopback, reads JADE's quirks and writes what JADE needs, to the listed address alone", async () => {
    const [listed, other] = [await peer(), await peer()];
    const { address, events } = await open({ bob: echo }, { peers: { lab: listed.address } });
    expect(address).to.match(/^http:\/\/127\.0\.0\.1:\d+\/acc$/);
    const due = new Date(Date.now() + 3_600_000).toISOString().replace(/[-:.]/g, '');
    const acl = `(REQUEST\n :sender ${aid('al<ice@lab', other.address)}\n :receiver (set ${aid('bob@home')} ${aid('eve@home')})\n :content "(say \\"café\\")" :reply-with r0 :reply-by ${due} :conversation-id c0 )`;
    expect(
      await post(
        address,
        inJadeStyle(acl, { fields: '<payload-encoding>ISO-8859-1</payload-encoding>', encoding: 'latin1' }),
      ),
    ).to.equal('200');

    const { text, headers, message } = await listed.nth(0);
    expect(message).to.deep.include({
      content: '(say "café")',
      inReplyTo: 'r0',
      conversationId: 'c0',
      sender: { name: 'bob@home', addresses: [address] },
    });
    expect(headers).to.include({ connection: 'close', 'content-length': String(Buffer.byteLength(text)) });
    expect(headers['content-type']).to.match(/^multipart\/mixed; boundary="\w+"$/);
    expect(text)
      .to.include('<payload-encoding>UTF-8<')
      .and.include('<intended-receiver><agent-identifier><name>al&#60;ice@lab<');
    expect(other.posts).to.deep.equal([]);
    const arrived = events.find((event) => event.type === 'message').message;
    expect(arrived.receivers).to.deep.equal(['bob']);
    expect(arrived.replyBy).to.be.at.least(360_000);
  });

  const UTF8 = '<payload-encoding>UTF-8</payload-encoding>';

  it('gives each answer the name that its receiver asked, in whatever case the peer writes it', async () => {
    const lab = await peer();
    const plain = (to) => async (agent) => {
      tell(agent, to, 'hello');
      return (await agent.receive({ sender: to }, 3000))?.content;
    };
    const boss = (agent) =>
      Promise.all(
        [['bob@lab', 'NO ONE@Lab'], ['BOB@LAB']].map((to) =>
          contractNet(agent, { to, award: () => [], timeout: 3000 }),
        ),
      );
    const cast = { ann: plain('éVE@lab'), amy: plain('Éve@LAB'), boss };
    const { address, outcome } = await open(cast, { peers: { lab: lab.address } });
    const answer = async (acl, to) =>
      expect(await post(address, inJadeStyle(acl, { to, fields: UTF8 }))).to.equal('200');
    await lab.nth(4);
    await answer(`(inform :sender ${aid('ÉVE@Lab')} :content "hi")`, ['ann@HOME', 'amy@Home']);
    const [first, , second] = lab.posts.slice(2).map(({ message }) => message.conversationId);
    const inAnswerTo = (id) => `:conversation-id "${id}" :in-reply-to "${id}"`;
    for (const id of [first, second])
      await answer(`(propose :sender ${aid('Bob@Lab')} :content "3" ${inAnswerTo(id)})`, 'boss@HOME');
    const error = `((MTS-error ${aid('\\"no one@lab\\"')} (internal-error \\"not found\\")))`;
    await answer(`(failure :sender ${aid('AMS@LAB')} :content "${error}" ${inAnswerTo(first)})`, 'boss@home');

    expect(Object.fromEntries((await outcome).results)).to.deep.equal({
      ann: 'hi',
      amy: 'hi',
      boss: [
        {
          bids: [{ bidder: 'bob@lab', content: '3' }],
          setbacks: [{ status: 'failed', responder: 'NO ONE@Lab', reason: 'not found' }],
          results: [],
        },
        { bids: [{ bidder: 'BOB@LAB', content: '3' }], setbacks: [], results: [] },
      ],
    });
  });

  it('finds its own agents in any case, and prefers the exact spelling', async () => {
    const lab = await peer();
    const { address } = await open({ Émile: echo, bob: echo, Bob: echo }, { peers: { lab: lab.address } });
    const send = (to) => post(address, inJadeStyle(`(inform :sender ${aid('a@lab')})`, { to }));
    expect(await send('BOB@home')).to.equal('409 BOB@home could be bob or Bob');
    for (const to of [['éMILE@HOME', 'émile@home'], 'Bob@home', 'bob@home']) await send(to);
    await lab.nth(2);
    expect(lab.posts.map(({ message }) => message.sender.name).sort()).to.deep.equal([
      'Bob@home',
      'bob@home',
      'Émile@home',
    ]);
  });

  it('matches a foreign sender in any case, also unasked and behind a backlog', async () => {
    const bob = async (agent) => {
      await agent.receive({ performative: 'request', sender: 'eve@LAB' }, 3000);
      return agent.poll({ sender: 'alice@Lab' })?.sender;
    };
    const { address, outcome } = await open({ bob }, { peers: { lab: (await peer()).address } });
    const send = (act, sender) => post(address, inJadeStyle(`(${act} :sender ${aid(sender)})`));
    for (let count = 0; count < 40; count++) await send('inform', 'other@lab');
    await send('inform', 'ALICE@lab');
    await send('request', 'Eve@lab');
    expect((await outcome).results.get('bob')).to.equal('ALICE@lab');
  });

  it('reads any name from an envelope of unescaped low bytes, and answers to it', async () => {
    const lab = await peer();
    const letters = fc.constantFrom(...'a<&>éÃ©ÿłŁмоПд中😀');
    const names = fc.sample(fc.string({ unit: letters, minLength: 1, maxLength: 4 }), {
      seed: 1,
      numRuns: 40,
    });
    const cast = Object.fromEntries(names.map((name) => [name, echo]));
    const { address } = await open(cast, { peers: { läb: lab.address } });
    for (const [index, name] of names.entries()) {
      const [from, to] = [`${name}@läb`, `${name}@home`];
      const acl = `(inform :sender ${aid(from)} :receiver (set ${aid(to)}))`;
      expect(await post(address, inJadeStyle(acl, { to, from, fields: UTF8 })), name).to.equal('200');
      const { message } = await lab.nth(index);
      expect([message.sender.name, message.receivers[0].name]).to.deep.equal([to, from]);
    }
  });

  it('takes accents from the envelope if the message is in ASCII, and reads an envelope in UTF-8 too', async () => {
    const lab = await peer();
    const { address } = await open({ zoé: echo }, { peers: { läb: lab.address } });
    const acl = `(inform :sender ${aid('jos?@l?b')} :receiver (set ${aid('zo?@home')}))`;
    const inLatin1 = inJadeStyle(acl, { to: 'zoé@home', from: 'josé@läb', fields: '<comments>é</comments>' });
    const text = inLatin1.toString('latin1');
    const declared = Buffer.from(text.replace('"1.0"', '"1.0" encoding="ISO-8859-1"'), 'latin1');
    for (const [index, body] of [inLatin1, declared, text, text.replaceAll('é', '&#233;')].entries()) {
      expect(await post(address, body)).to.equal('200');
      const { message } = await lab.nth(index);
      expect([message.sender.name, message.receivers[0].name]).to.deep.equal(['zoé@home', 'josé@läb']);
    }
  });

  it('reads folded headers in a request, in its parts and in an answer', async () => {
    const folding = createTcpServer((socket) =>
      socket.once('data', () => socket.end('HTTP/1.1 418 No\r\nContent-Type: text/html;\r\n a=b\r\n\r\n')),
    );
    cleanUps.push(() => void folding.close());
    const bob = async (agent) => {
      const { content, sender } = await agent.receive();
      return [content, (await request(agent, { to: sender })).reason];
    };
    const peers = { lab: addressOf(await listening(folding)) };
    const { address, outcome } = await open({ bob }, { peers });
    const body = inJadeStyle(`(inform :sender ${aid('a@lab')} :content "café")`, { encoding: 'latin1' })
      .toString('latin1')
      .replace('application/text', 'application/text;\r\n\tcharset=ISO-8859-1');
    const statusWith = async (more) => {
      const head = `POST /acc HTTP/1.1\r\nHost: home\r\nConnection: close\r\nContent-Length: ${body.length}\r\n${more}`;
      const socket = connect(new URL(address).port, '127.0.0.1');
      socket.write(`${head}Content-Type: multipart/mixed ;\r\n\tboundary="edge"\r\n\r\n`);
      socket.write(more ? `${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n` : body, 'latin1');
      return (await socket.toArray()).join('').split(' ')[1];
    };
    expect(await statusWith('Transfer-Encoding: chunked\r\n')).to.equal('400');
    expect(await statusWith('')).to.equal('200');
    expect((await outcome).results.get('bob')).to.deep.equal([
      'café',
      `${peers.lab} answered with status 418`,
    ]);
  });

  it('reads JSON as data, and sends text as text also in reply to it', async () => {
    const lab = await peer();
    const bob = (agent) =>
      void agent.on({}, (message) =>
        agent.reply(message, { performative: 'inform', content: message.content.name }),
      );
    const { address } = await open({ bob }, { peers: { lab: lab.address } });
    await post(
      address,
      inJadeStyle(`(request :sender ${aid('a@lab')} :language JSON :content "{\\"name\\":\\"3\\"}")`),
    );
    expect((await lab.nth(0)).message)
      .to.include({ content: '3' })
      .and.not.have.property('language');
  });

  it('refuses what is malformed, too large, from a stranger or for its services, and serves on', async () => {
    const lab = await peer();
    const { address } = await open({ bob: echo }, { peers: { lab: lab.address }, maxBytes: 2000 });
    const from = (sender, more = '') => `(inform :sender ${aid(sender)} :content "hi" ${more})`;
    const cases = [
      [inJadeStyle('(inform :sender'), /^400 /],
      [Buffer.from('no parts'), /^400 the body must have two parts/],
      [inJadeStyle(from('a@lab'), { fields: '<open>' }), /^400 /],
      [
        inJadeStyle(from('a@lab'), {
          fields: '<acl-representation>fipa.acl.rep.xml.std</acl-representation>',
        }),
        /^400 the message must be in/,
      ],
      [inJadeStyle(from('a@lab', ' '.repeat(2000))), /^413 a message may have at most 2000 bytes/],
      [inJadeStyle(from('a@elsewhere')), /^403 "a@elsewhere" is not of a platform among the peers/],
      [inJadeStyle(from('user')), /^403 /],
      [inJadeStyle(from('a@lab', `:reply-to (set ${aid('ams')})`)), /^403 /],
      [inJadeStyle(from('a@lab'), { to: 'ams@home' }), /^403 ams@home serves only its own platform/],
      [inJadeStyle(from('a@lab'), { to: 'DF@HOME' }), /^403 DF@HOME serves only its own platform/],
      [inJadeStyle(from('a@lab'), { to: 'x@lab@home' }), /^404 /],
    ];
    for (const [body, answer] of cases) expect(await post(address, body)).to.match(answer);
    expect(await post(address, cases[4][0], { 'Transfer-Encoding': 'chunked' })).to.match(/^413/);
    expect(await post(address, inJadeStyle(from('a@lab')))).to.equal('200');
    await lab.nth(0);
    expect(lab.posts.map(({ message }) => message.content)).to.deep.equal(['hi']);
  });

  it('returns a FAILURE for what cannot be sent, and sends its last words', async () => {
    const [broken, fine] = [await peer(500), await peer()];
    const peers = { broken: broken.address, fine: fine.address, gone: addressOf(await freePort()) };
    const asker = async (agent) => {
      const answers = await Promise.all(
        [['a@unlisted'], ['a@broken'], ['a@gone'], ['a@fine', 'x'.repeat(5000)]].map(([to, content]) =>
          request(agent, { to, content }),
        ),
      );
      tell(agent, 'a@fine', 'goodbye');
      return answers.map(({ reason }) => reason).join('\n');
    };
    const { results } = await play(
      { asker, idle: daemon(echo) },
      { http: { port: 0, peers, maxBytes: 4000 } },
    );
    expect(results.asker).to.match(
      /not among the peers\n.*status 500\n.*cannot be reached.*\nthe message has over 4000 bytes/,
    );
    expect(fine.posts.map(({ message }) => message.content)).to.deep.equal(['goodbye']);
  });

  it('is off unless asked for, and checks its options', async () => {
    const { results } = await play({ asker: (agent) => request(agent, { to: 'a@lab' }) });
    expect(results.asker.reason).to.equal('no agent is named a@lab');
    expect(() => new Platform({ http: { peers: { lab: 'file:///x' } } })).to.throw(InputError, 'peer lab');
    const withPeers = (...names) =>
      new Platform({ http: { peers: Object.fromEntries(names.map((name) => [name, addressOf(9)])) } });
    expect(() => withPeers('lab', 'LAB')).to.throw(InputError, 'the peers lab and LAB differ only in case');
    expect(() => withPeers('SAC-MA')).to.throw(InputError, "this platform's own name");
    expect(() => new Platform({ http: { peers: {} }, clock: 'lockstep' })).to.throw(
      InputError,
      'free-running',
    );
  });

  it('answers a REQUEST to master with the solution that solve gives, and takes a CANCEL', async () => {
    const port = await freePort();
    const server = startCli('serve', '--peer', `lab=${addressOf(port)}`, '--port', 0, '--threads', 1);
    cleanUps.push(() => (server.child.kill('SIGKILL'), server.ended));
    const [address] = /http:\S+/.exec(await server.says('listens at'));
    const instance = generate({ requests: 6, seed: 2 });
    const options = { seed: 5, agents: 3, iterations: 10 };
    const to = 'master@sac-ma';
    const client = (agent) => {
      const onAgree = ({ conversationId }) =>
        agent.send({ performative: 'cancel', receivers: [to], conversationId });
      return Promise.all([
        request(agent, { to, content: JSON.stringify({ instance, options }) }),
        request(agent, {
          to,
          content: { instance, options: { algorithm: 'lns-ma', timeLimit: 1000 } },
          onAgree,
        }),
        request(agent, { to, content: { instance, options: { protocol: scratch('any.js') } } }),
        request(agent, { to, content: '{ "format": ' }),
      ]);
    };
    const { results } = await play({ client }, { http: { name: 'lab', port, peers: { 'sac-ma': address } } });
    const [solved, cancelled, loading, malformed] = results.client;
    expect(solved.content).to.deep.equal(
      JSON.parse(JSON.stringify((await solve(instance, options)).solution)),
    );
    expect(cancelled.content.run.interrupted).to.equal(true);
    expect(loading).to.include({
      status: 'not-understood',
      reason: 'content: options.protocol: must be the name of a built-in protocol',
    });
    expect(malformed.reason).to.match(/^content:1:\d+: not valid JSON/);
  });
});
