// An agent model: a rumour spreads through a village. Replace the agents and the measures with your own.
import { defineModel } from 'sac-ma';
import { Agent } from 'sac-ma/platform';

const ROUNDS = 12;

/** Tells a few others, once, when it first hears the rumour. */
class Villager extends Agent<{ others: string[]; fanout: number; isSource: boolean }> {
  async run(): Promise<boolean> {
    let knows = false;
    const hear = (): void => {
      if (knows) return;
      knows = true;
      this.report({ informed: 1 });
      // Draw only from `this.random`, so that a seed repeats the run.
      const receivers = this.random.sample(this.args.others, this.args.fanout);
      if (this.round < ROUNDS - 1) this.send({ performative: 'inform', receivers, content: 'the rumour' });
    };
    const listener = this.on({ performative: 'inform' }, hear);
    if (this.args.isSource) hear();
    await this.sleep(ROUNDS);
    listener.cancel();
    return knows;
  }
}

export default defineModel({
  name: 'my-model',
  // A plan may fix or vary each of these.
  parameters: {
    villagers: { default: 30, min: 2, integer: true },
    fanout: { default: 2, min: 1, integer: true, description: 'How many others each one tells.' },
  },
  // What `run` returns, and which way is better. Each gets its own tables, tests and figures.
  measures: { reached: 'more' },
  // Fields of what the agents `report`, plotted over the rounds.
  series: { informed: 'sum' },
  async run({ parameters: { villagers, fanout }, platform }) {
    // This platform has the run's seed and faults.
    const village = platform();
    const names = Array.from({ length: villagers }, (_, index) => `villager-${index + 1}`);
    for (const name of names) {
      const others = names.filter((other) => other !== name);
      village.spawn({ name, type: Villager, args: { others, fanout, isSource: name === names[0] } });
    }
    const { results } = await village.run();
    return { reached: names.filter((name) => results.get(name) === true).length / villagers };
  },
});
