// One workload of the platform benchmark, in a process of its own. Content is copied and frozen, as always.
import { Agent, not, Platform } from '../../platform/index.js';
import { freshProcessArgs, peakMegabytes } from './measure.js';
import { timeMessages } from './message-workloads.js';

export interface WorkloadFigures {
  seconds: number;
  megabytes: number;
  /** Before the workload. */
  idleMegabytes: number;
}

const SELECTIVE_RECEIVES = 10_000;

function tell(from: Agent, to: string, times: number): void {
  for (let sent = 0; sent < times; sent++)
    from.send({ performative: 'inform', receivers: [to], content: { step: 1, note: 'hello' } });
}

class Idler extends Agent {
  async run(): Promise<void> {
    await this.receive();
  }
}

/** Registers, finds its successor in the directory, and exchanges a message along the ring. */
class RingMember extends Agent<{ rank: number; size: number }> {
  async run(): Promise<void> {
    await this.df.register({ type: 'ring', name: String(this.args.rank) });
    const [successor] = await this.df.search({ name: String((this.args.rank + 1) % this.args.size) });
    tell(this, successor.agent, 1);
    await this.receive();
  }
}

/** Takes messages from behind a backlog, by a new conversation each time and by a negation. Returns the seconds. */
class Picker extends Agent<{ backlog: number }> {
  async run(): Promise<number> {
    tell(this, this.name, this.args.backlog);
    await this.sleep(1);
    const began = performance.now();
    for (let pick = 0; pick < SELECTIVE_RECEIVES; pick++) {
      const conversationId = `talk-${pick}`;
      this.send({ performative: 'request', receivers: [this.name], conversationId });
      await this.receive(pick % 2 === 0 ? { conversationId } : not({ performative: 'inform' }));
    }
    return (performance.now() - began) / 1000;
  }
}

async function timed(platform: Platform): Promise<number> {
  const began = performance.now();
  await platform.run();
  return (performance.now() - began) / 1000;
}

/** Until every agent has started and waits for mail. */
async function start(size: number): Promise<number> {
  const began = performance.now();
  let seconds = 0;
  class Last extends Agent {
    run(): void {
      seconds = (performance.now() - began) / 1000;
    }
  }
  const platform = new Platform();
  for (let rank = 0; rank < size; rank++) platform.spawn({ name: `agent${rank}`, type: Idler, daemon: true });
  await platform.spawn({ name: 'last', type: Last }).run();
  return seconds;
}

const WORKLOADS: Record<string, (size: number) => Promise<number>> = {
  'ping-pong': (size) => timeMessages('ping-pong', size),
  'one-way': (size) => timeMessages('one-way', size),
  start,
  ring: (size) => {
    const platform = new Platform();
    for (let rank = 0; rank < size; rank++)
      platform.spawn({ name: `agent${rank}`, type: RingMember, args: { rank, size } });
    return timed(platform);
  },
  backlog: async (backlog) => {
    const { results } = await new Platform().spawn({ name: 'picker', type: Picker, args: { backlog } }).run();
    return results.get('picker') as number;
  },
};

const [workload, size] = freshProcessArgs() ?? [];
const idleMegabytes = process.memoryUsage.rss() / 2 ** 20;
const seconds = await WORKLOADS[workload](Number(size));
console.log(JSON.stringify({ seconds, megabytes: peakMegabytes(), idleMegabytes } satisfies WorkloadFigures));
