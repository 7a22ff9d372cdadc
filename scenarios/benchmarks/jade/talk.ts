// Talks to a real JADE over HTTP, in both roles of a request and a contract net. It fails if an answer is wrong.
//   node dist/scenarios/benchmarks/jade/talk.js CLASSPATH
import { deepStrictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { Agent, Platform, USER } from '../../../platform/index.js';
import { contractNet, request, serveContractNet, serveRequests } from '../../../protocols/index.js';
import { generate, serve, solve } from 'sac-ma';
import { compileAgainstJade } from './compile.js';

const [LAB, HOME, SOLVER] = [27_778, 27_779, 27_780];
const addressOf = (port: number): string => `http://127.0.0.1:${port}/acc`;
const peers = { lab: addressOf(LAB) };

class Worker extends Agent<number> {
  run(): void {
    serveRequests<string>(this, { perform: ({ content }) => `${content} at the café` });
    serveContractNet<string, number>(this, {
      bid: () => this.args,
      perform: ({ content }, price) => `${content} for ${price}`,
    });
  }
}

class Boss extends Agent {
  async run(): Promise<unknown> {
    await this.receive({ sender: USER });
    const answer = await request(this, { to: 'cheap@lab', content: 'café "noir"', timeout: 3000 });
    const { bids, setbacks, results } = await contractNet<string>(this, {
      to: ['DÉSIRÉE@lab', 'Cheap@LAB', 'Nobody@lab'],
      content: 'café',
      timeout: 3000,
      award: (all) => all.toSorted((a, b) => Number(a.content) - Number(b.content)).slice(0, 1),
    });
    return {
      answer,
      bids: bids.length,
      setbacks: setbacks.map((each) => `${each.responder} ${each.status}`),
      results,
    };
  }
}

function expectSame(what: string, found: unknown, wanted: unknown): void {
  deepStrictEqual(found, JSON.parse(JSON.stringify(wanted)), `${what}: found ${JSON.stringify(found)}`);
  console.log(`ok: ${what}`);
}

const { args, folder } = compileAgainstJade('JadePeer', process.argv[2]);
const job = { instance: generate({ requests: 12 }), options: { seed: 7, iterations: 100 } };
const stop = new AbortController();
const served = serve({ peers, port: SOLVER, signal: stop.signal });
const platform = new Platform({ http: { name: 'home', port: HOME, peers } })
  .spawn({ name: 'cheap', type: Worker, args: 3, daemon: true })
  .spawn({ name: 'dear', type: Worker, args: 8, daemon: true })
  .spawn({ name: 'zoé', type: Worker, args: 5, daemon: true })
  .spawn({ name: 'мила', type: Worker, args: 5, daemon: true })
  .spawn({ name: 'boss', type: Boss });
const ended = platform.run();
const addresses = [LAB, HOME, SOLVER].map(addressOf);
const jade = spawn('java', [...args, ...addresses, JSON.stringify(job)], {
  cwd: folder,
  stdio: ['pipe', 'pipe', 'inherit'],
  timeout: 120_000,
});

try {
  const heard = new Map<string, string>();
  for await (const line of createInterface(jade.stdout)) {
    const parts = /^heard (\w+) (.*)$/.exec(line);
    if (parts) heard.set(parts[1], parts[2]);
    if (heard.has('solution')) break;
  }
  expectSame("JADE's request", heard.get('request'), 'tea at the café');
  expectSame(
    'names beyond ASCII',
    [heard.get('latin'), heard.get('cyrillic')],
    ['cake at the café', 'jam at the café'],
  );
  expectSame("JADE's contract net", [heard.get('responses'), heard.get('contract')], ['2 of 3', 'tea for 3']);
  const { solution } = await solve(job.instance, job.options);
  expectSame("JADE's request for a solution", JSON.parse(heard.get('solution') ?? 'null'), solution);
  platform.send({ performative: 'request', receivers: ['boss'] });
  expectSame('our request and contract net', (await ended).results.get('boss'), {
    answer: { status: 'informed', responder: 'cheap@lab', content: 'CAFÉ "NOIR"' },
    bids: 2,
    setbacks: ['Nobody@lab failed'],
    results: [{ status: 'informed', responder: 'Cheap@LAB', content: 'café for 3' }],
  });
} finally {
  jade.kill();
  platform.stop();
  stop.abort();
  await served;
}
