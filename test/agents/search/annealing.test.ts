import { expect } from 'chai';
import { Annealing, diverseOrders } from 'sac-ma/agents';
import { Random } from 'sac-ma/platform';

const PAPER = { initialTemperature: 12, finalTemperature: 0.001, cooling: 0.9, iterations: 1000 };

/** A walk on the whole numbers, whose every neighbour is the next number and `delta` better. */
function staircase(delta) {
  let [at, best] = [0, 0];
  const scored = (solution) => ({ solution, score: solution * delta });
  return {
    get score() {
      return at * delta;
    },
    propose: () => delta,
    accept: () => at++,
    keepAsBest: () => (best = at),
    current: () => scored(at),
    best: () => scored(best),
    load: (solution) => (at = solution),
    keyOf: (solution) => solution,
    candidateKey: () => at + 1,
  };
}

describe('annealing', () => {
  it("runs the paper's 90 levels of 1000 candidates", () => {
    const search = new Annealing(staircase(1), PAPER, new Random(1));
    const temperatures = [];
    for (; search.progress < 1; search.step()) temperatures.push(search.temperature);
    expect([temperatures.length, search.evaluations, search.best.solution]).to.deep.equal([
      90, 90_000, 90_000,
    ]);
    expect(temperatures[1]).to.be.closeTo(10.8, 1e-12);
    expect(temperatures[89]).to.be.within(0.001, 0.001 / 0.9);
  });

  it('accepts a worse solution with probability exp(Δ/T), and keeps the best', () => {
    const search = new Annealing(staircase(-12), { ...PAPER, iterations: 40_000 }, new Random(1));
    while (!search.step());
    expect(search.current.solution / 40_000).to.be.closeTo(Math.exp(-1), 0.01);
    expect(search.best.solution).to.equal(0);
  });

  for (const evaluations of [100_000, 1001, 100, 7]) {
    it(`spends a budget of ${evaluations} evaluations exactly, and ends cold`, () => {
      const search = new Annealing(staircase(1), { ...PAPER, iterations: 200 }, new Random(1), {
        evaluations,
      });
      let coldest;
      for (; search.progress < 1; search.step()) coldest = search.temperature;
      expect([search.evaluations, search.best.solution]).to.deep.equal([evaluations, evaluations]);
      expect(coldest).to.be.within(0.001, evaluations > 90 ? 0.0013 : 0.005);
    });
  }

  it('spends its budget on a schedule that cools towards 0', () => {
    const schedule = { ...PAPER, finalTemperature: 0, iterations: 100 };
    const search = new Annealing(staircase(1), schedule, new Random(1), { evaluations: 5000 });
    while (search.progress < 1) search.step();
    expect(search.evaluations).to.equal(5000);
    expect(search.temperature).to.be.within(1e-9, 1);
  });

  it('ends cold under a time limit that its schedule would outlast', () => {
    let search;
    // A clock that ticks a millisecond for each candidate.
    performance.now = () => search?.evaluations ?? 0;
    try {
      search = new Annealing(staircase(1), PAPER, new Random(1), { seconds: 9 });
      let coldest;
      for (; search.progress < 1; search.step()) coldest = search.temperature;
      expect([search.evaluations, coldest < 0.0012]).to.deep.equal([9000, true]);
    } finally {
      delete performance.now;
    }
  });

  it('keeps to its schedule if told to, and to the step of a subclass', () => {
    const search = new Annealing(staircase(1), PAPER, new Random(1), { evaluations: 1e6 }, false);
    while (search.progress < 1) search.step();
    expect(search.evaluations).to.equal(90_000);

    class Idle extends Annealing {
      step() {
        return 'its own';
      }
    }
    expect(new Idle(staircase(1), PAPER, new Random(1)).stepInSlices().next().value).to.equal('its own');
  });

  it('does not move onto an avoided point', () => {
    const search = new Annealing(staircase(1), PAPER, new Random(1));
    search.avoid(7);
    search.step();
    expect(search.current.solution).to.equal(6);
  });
});

describe('the population', () => {
  it('differs pairwise in more than half of the positions', () => {
    const { starts, remark } = diverseOrders(6, 20, 0.5, new Random(1));
    expect(remark).to.equal(undefined);
    starts.forEach((order, index) => {
      expect(order).to.have.members([1, 2, 3, 4, 5, 6]);
      for (const other of starts.slice(0, index))
        expect(order.filter((item, at) => item !== other[at]).length).to.be.above(3);
    });
  });

  it('says so where that cannot be', () => {
    const { starts, remark } = diverseOrders(3, 10, 0.5, new Random(1));
    expect(new Set(starts.map(String)).size).to.equal(6);
    expect(remark).to.include('4 of 10 orders');
  });
});
