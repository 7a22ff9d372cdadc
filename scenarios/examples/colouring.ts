// Distributed graph colouring: each agent is a node, and wants a colour that none of its neighbours has.
import { defineModel } from 'sac-ma';
import { Agent, and, matches, not } from 'sac-ma/platform';

/** What the nodes tell each other. */
const TALK = and({ performative: 'inform' }, not({ ontology: 'audit' }));

class Node extends Agent<{ peers: string[]; start: number; colours: number; algorithm: string; p: number }> {
  async run(): Promise<void> {
    const { start, colours, algorithm, p } = this.args;
    const seen = new Map<string, number>();
    for (let colour = start; ;) {
      for (const [peer, theirs] of await this.exchange('colour', colour)) seen.set(peer, theirs);
      const clashes = new Array<number>(colours).fill(0);
      for (const theirs of seen.values()) clashes[theirs]++;
      const [best] = this.random.shuffled([...clashes.keys()]).sort((a, b) => clashes[a] - clashes[b]);
      // DSA (variant B): a node in conflict takes a best colour by chance. MGM: only the greatest gain moves.
      const moves =
        algorithm === 'dsa'
          ? clashes[colour] > 0 && this.random.chance(p)
          : await this.gainsMost(clashes[colour] - clashes[best]);
      if (!moves || best === colour) continue;
      colour = best;
      this.send({ performative: 'inform', receivers: ['judge'], ontology: 'audit', content: colour });
    }
  }

  private async gainsMost(gain: number): Promise<boolean> {
    const rivals = [...(await this.exchange('gain', gain))];
    return gain > 0 && rivals.every(([peer, theirs]) => (gain === theirs ? this.name < peer : gain > theirs));
  }

  /** Tells the neighbours a number, and gives theirs. It waits a round, not for each of them, so no loss hangs it. */
  private async exchange(ontology: string, content: number): Promise<Map<string, number>> {
    this.send({ performative: 'inform', receivers: this.args.peers, ontology, content });
    await this.sleep(1);
    const heard = new Map<string, number>();
    const wanted = and(TALK, { ontology });
    for (let mail; (mail = this.poll<number>(wanted));) heard.set(mail.sender, mail.content);
    return heard;
  }
}

/** Counts the true conflicts, which nodes that miss messages cannot know. No fault strikes its mail. */
class Judge extends Agent<{ edges: string[][]; starts: Record<string, number> }> {
  private readonly colours = { ...this.args.starts };

  async run(): Promise<void> {
    this.on<number>({ ontology: 'audit' }, ({ sender, content }) => (this.colours[sender] = content));
    for (; ; await this.sleep(1)) this.report({ conflicts: this.resultSoFar() });
  }

  resultSoFar(): number {
    return this.args.edges.filter(([a, b]) => this.colours[a] === this.colours[b]).length;
  }
}

export default defineModel({
  name: 'colouring',
  parameters: {
    algorithm: { default: 'dsa', choices: ['dsa', 'mgm'] },
    nodes: { default: 40, min: 1, integer: true },
    density: { default: 0.12, min: 0, max: 1, description: 'The probability of each edge.' },
    colours: { default: 3, min: 1, integer: true },
    p: { default: 0.7, min: 0, max: 1, description: 'The probability that a node in conflict acts, in DSA.' },
    rounds: { default: 60, min: 1, integer: true },
  },
  measures: { conflicts: 'less', moves: 'less', messages: 'less' },
  series: { conflicts: 'sum' },
  async run({ parameters: { algorithm, nodes, density, colours, p, rounds }, random, platform }) {
    const names = Array.from({ length: nodes }, (_, index) => `node-${index + 1}`);
    const pairs = names.flatMap((a, index) => names.slice(0, index).map((b) => [a, b]));
    const edges = pairs.filter(() => random.chance(density));
    const starts = Object.fromEntries(names.map((name) => [name, random.below(colours)]));
    const society = platform({ endAfter: rounds, faultsAffect: TALK });
    society.spawn({ name: 'judge', type: Judge, args: { edges, starts } });
    for (const name of names) {
      const peers = edges.flatMap(([a, b]) => (a === name ? [b] : b === name ? [a] : []));
      const args = { peers, start: starts[name], colours, algorithm, p };
      society.spawn({ name, type: Node, args, onFailure: 'stop' });
    }
    let [messages, moves] = [0, 0];
    society.events.subscribe((event) => {
      if (event.type !== 'message') return;
      if (matches(TALK, event.message)) messages += event.message.receivers.length;
      if (event.message.ontology === 'audit') moves++;
    });
    const { results } = await society.run();
    return { conflicts: results.get('judge') as number, moves, messages };
  },
});
