// FIPA iterated contract net: call, call again, award.
import { Agent, Platform } from 'sac-ma/platform';
import { iteratedContractNet, serveContractNet } from 'sac-ma/protocols';

class Taxi extends Agent<{ fare: number; lowest: number }> {
  run(): void {
    serveContractNet<string, number>(this, {
      bid: ({ content }) => (content === 'last offer' ? this.args.lowest : this.args.fare),
      perform: async (_, fare, trip) => {
        await trip.sleep(40);
        return `${this.name} drives for ${fare}`;
      },
    });
  }
}

class Rider extends Agent {
  async run(): Promise<void> {
    const { results } = await iteratedContractNet<number, string>(this, {
      to: ['red', 'blue'],
      content: 'to the airport',
      replyTimeout: 5,
      workTimeout: 60,
      award: (bids, call) =>
        call === 1
          ? { again: bids, content: 'last offer' }
          : bids.toSorted((a, b) => a.content - b.content).slice(0, 1),
    });
    for (const result of results) if (result.status === 'informed') console.log(result.content);
  }
}

await new Platform()
  .spawn({ name: 'red', type: Taxi, args: { fare: 30, lowest: 28 }, daemon: true })
  .spawn({ name: 'blue', type: Taxi, args: { fare: 35, lowest: 25 }, daemon: true })
  .spawn({ name: 'rider', type: Rider })
  .run();
// Prints: blue drives for 25
