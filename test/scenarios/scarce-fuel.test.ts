import { expect } from 'chai';
import { createInstance, exact, generate, solve } from 'sac-ma';
import { onALine, parcel } from '../support/instances.js';

const ALGORITHMS = ['sac-ma', 'sac', 'sa-cm', 'lns-ma'];

async function profitOf(instance, algorithm, evaluations = algorithm === 'lns-ma' ? 1000 : 10_000) {
  return (await solve(instance, { algorithm, agents: 2, evaluations, threads: 1 })).solution.profit;
}

async function expectAllToEarn(instance, profit) {
  for (const algorithm of ALGORITHMS)
    expect(await profitOf(instance, algorithm), algorithm).to.be.closeTo(profit, 0.005);
}

describe('where fuel is scarce', () => {
  it("a good request is not blamed for another's fuel", () =>
    expectAllToEarn(generate({ requests: 3, vehicles: 1, stations: 1, tank: 5, seed: 98 }), 16.17));

  it('a vehicle takes a longer detour to leave with more fuel', async () => {
    const instance = onALine([parcel({ x: 5, y: 2 }, { x: -6, y: -4 })], {
      depot: { x: 1, y: 1 },
      fleet: { tank: 18, consumption: 1 },
      stations: [
        { x: -3, y: -8 },
        { x: 4, y: -4 },
      ],
      fares: { costPerDistance: 0.4 },
    });
    await expectAllToEarn(instance, 1.39);
  });

  for (const kind of [{}, { stations: 2, tank: 4 }, { metric: 'manhattan', tank: 7 }]) {
    it(`sac-ma ends within 1% of the optima, and never empty, on ${JSON.stringify(kind)}`, async () => {
      const gaps = [];
      for (let seed = 200; seed < 224; seed++) {
        const shape = { requests: 3 + (seed % 4), vehicles: 1 + (seed % 3), stations: 1, tank: 5 };
        const instance = generate({ ...shape, ...kind, seed });
        const optimum = exact(instance).solution.profit;
        if (optimum > 0) gaps.push(1 - (await profitOf(instance, 'sac-ma')) / optimum);
      }
      expect(gaps.length).to.be.above(10);
      expect(Math.max(...gaps)).to.be.below(1);
      expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).to.be.below(0.01);
    });
  }
});

describe('requests that pay only together', () => {
  it('are served where it takes six of them to pay for the way', () => {
    const requests = Array.from({ length: 6 }, () => parcel(10, 13));
    return expectAllToEarn(
      onALine(requests, { fleet: { capacity: 6 }, fares: { parcelBase: 1 } }),
      6 * (1 + 0.9 * 3) - 0.8 * 26,
    );
  });

  for (const count of [2, 3]) {
    it(`are served where ${count} of them make the only way round`, () => {
      const places = Array.from({ length: 2 * count + 1 }, (_, location) => location);
      const leg = (from, to) => (to === from ? 0 : to === (from + 1) % places.length ? 1 : 50);
      const instance = createInstance(
        {
          format: 'green-sarp/1',
          depot: { location: 0, window: [0, 10] },
          fleet: { vehicles: 2 },
          matrices: { distance: places.map((from) => places.map((to) => leg(from, to))) },
          requests: places.slice(1, count + 1).map((location) => ({
            kind: 'parcel',
            pickup: { location },
            dropoff: { location: location + count },
          })),
        },
        { onNotice: () => undefined },
      );
      return expectAllToEarn(instance, count * (2.33 + 0.9 * 50) - 0.8 * places.length);
    });
  }
});
