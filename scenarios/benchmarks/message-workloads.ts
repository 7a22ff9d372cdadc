// Five workloads after the Savina suite, as a user would write them. erlang/workloads.erl has the same five.
import { Agent, Platform, type AclMessage, type PlatformOptions } from '../../platform/index.js';

interface Content {
  readonly step: number;
  readonly note: string;
}

const BATCH = 1000;
const AGENTS = 100;
const NAMES = Array.from({ length: AGENTS }, (_, rank) => `agent${rank}`);

const contentOf = (step: number): Content => ({ step, note: 'hello' });

function answer(agent: Agent, request: AclMessage<Content>): void {
  agent.reply(request, { performative: 'inform', content: contentOf(request.content.step) });
}

class Pinger extends Agent<{ roundTrips: number }> {
  async run(): Promise<void> {
    for (let step = 0; step < this.args.roundTrips; step++) {
      this.send({ performative: 'request', receivers: ['ponger'], content: contentOf(step) });
      await this.receive();
    }
  }
}

class Ponger extends Agent {
  run(): void {
    this.on<Content>({}, (request) => answer(this, request));
  }
}

class Producer extends Agent<{ messages: number }> {
  async run(): Promise<void> {
    for (let step = 0; step < this.args.messages; step++) {
      this.send({ performative: 'inform', receivers: ['consumer'], content: contentOf(step) });
      if ((step + 1) % BATCH === 0) await this.receive();
    }
  }
}

class Consumer extends Agent {
  run(): void {
    let count = 0;
    this.on({}, (message) => {
      if (++count % BATCH === 0) this.reply(message, { performative: 'confirm', content: contentOf(count) });
    });
  }
}

/** The last hop reaches an agent that tells the umpire. */
class RingMember extends Agent<{ next: string; hops: number }> {
  async run(): Promise<void> {
    for (;;) {
      const { step } = (await this.receive<Content>()).content;
      const receiver = step < this.args.hops ? this.args.next : 'umpire';
      this.send({ performative: 'inform', receivers: [receiver], content: contentOf(step + 1) });
    }
  }
}

class Collector extends Agent<{ messages: number }> {
  async run(): Promise<void> {
    for (let count = 0; count < this.args.messages; count++) await this.receive();
  }
}

class Greeter extends Agent<number> {
  run(): void {
    this.send({ performative: 'inform', receivers: ['umpire'], content: contentOf(this.args) });
  }
}

export class Peer extends Agent<{ rank: number; requests: number }> {
  async run(): Promise<void> {
    const { rank, requests } = this.args;
    this.on<Content>({ performative: 'request' }, (request) => answer(this, request));
    for (let step = 0; step < requests; step++) {
      const peer = NAMES[(rank + 1 + (step % (AGENTS - 1))) % AGENTS];
      this.send({ performative: 'request', receivers: [peer], content: contentOf(step) });
      await this.receive({ performative: 'inform' });
    }
    this.send({ performative: 'inform', receivers: ['umpire'] });
  }
}

/** A society that ends once the umpire has so many messages. */
const withUmpire = (messages: number, options?: PlatformOptions): Platform =>
  new Platform(options).spawn({ name: 'umpire', type: Collector, args: { messages } });

const SOCIETIES = {
  'ping-pong': (roundTrips: number): Platform =>
    new Platform()
      .spawn({ name: 'ponger', type: Ponger, daemon: true })
      .spawn({ name: 'pinger', type: Pinger, args: { roundTrips } }),
  'one-way': (messages: number): Platform =>
    new Platform()
      .spawn({ name: 'consumer', type: Consumer, daemon: true })
      .spawn({ name: 'producer', type: Producer, args: { messages } }),
  ring: (hops: number): Platform => {
    const platform = withUmpire(1);
    for (const [rank, name] of NAMES.entries())
      platform.spawn({
        name,
        type: RingMember,
        args: { next: NAMES[(rank + 1) % AGENTS], hops },
        daemon: true,
      });
    return platform.send({ performative: 'inform', receivers: [NAMES[0]], content: contentOf(1) });
  },
  spawn: (agents: number): Platform => {
    const platform = withUmpire(agents);
    for (let rank = 0; rank < agents; rank++)
      platform.spawn({ name: `agent${rank}`, type: Greeter, args: rank });
    return platform;
  },
  mesh: (requests: number, options?: PlatformOptions): Platform => {
    const platform = withUmpire(AGENTS, options);
    for (const [rank, name] of NAMES.entries())
      platform.spawn({
        name,
        type: Peer,
        args: { rank, requests: Math.floor(requests / AGENTS) },
        daemon: true,
      });
    return platform;
  },
};

export type MessageWorkload = keyof typeof SOCIETIES;

/** Warms up on a quarter of the size, then gives the seconds of one run, from the creation of its agents. */
export function timeMessages(workload: MessageWorkload, size: number): Promise<number> {
  return timeSociety(SOCIETIES[workload], size);
}

/** The same for the mesh, with its agents dealt over threads. The time to start those counts. */
export function timeMesh(requests: number, threads: number): Promise<number> {
  return timeSociety((size) => SOCIETIES.mesh(size, { threads, modules: [import.meta.url] }), requests);
}

async function timeSociety(societyOf: (size: number) => Platform, size: number): Promise<number> {
  await societyOf(Math.floor(size / 4)).run();
  const began = performance.now();
  await societyOf(size).run();
  return (performance.now() - began) / 1000;
}
