import { availableParallelism } from 'node:os';
import { expect } from 'chai';
import { check, generate, InputError, readInstance, solve } from 'sac-ma';
import { SOLVED } from '../support/files.js';
import { onALine, parcel, passenger } from '../support/instances.js';
import { rejection } from '../support/society.js';

const QUICK = { agents: 3, iterations: 20, threads: 1 };

describe('solve', () => {
  it("is never above a proven optimum, and within 3% on average, with the paper's settings", async () => {
    let gaps = 0;
    for (const { file, optimum } of SOLVED) {
      const instance = await readInstance(file);
      const { solution } = await solve(instance, { threads: 1 });
      expect(check(instance, solution).violations).to.deep.equal([]);
      expect(solution.profit).to.be.at.most(optimum + 1e-6);
      gaps += 1 - solution.profit / optimum;
    }
    expect(gaps / SOLVED.length).to.be.below(0.03);
  });

  it("takes the paper's agents and Non-improving by size", async () => {
    const settingsFor = async (requests, options = {}) => {
      const { agents, nonImproving } = (
        await solve(generate({ requests }), { iterations: 1, cooling: 0.01, threads: 1, ...options })
      ).solution.run.settings;
      return [agents, nonImproving];
    };
    expect([
      await settingsFor(12),
      await settingsFor(13),
      await settingsFor(39),
      await settingsFor(40),
    ]).to.deep.equal([
      [10, 100],
      [50, 70],
      [50, 70],
      [100, 50],
    ]);
    expect(await settingsFor(40, { algorithm: 'sa-cm' })).to.deep.equal([1, 50]);
  });

  it('spends exactly the evaluations it is given', async () => {
    for (const algorithm of ['sac-ma', 'sa-cm']) {
      const { solution } = await solve(generate(), { algorithm, evaluations: 10_007, threads: 1 });
      expect(solution.run).to.include({ evaluations: 10_007, repeatable: true });
    }
  });

  it('ends at a time limit, and says that the run cannot be repeated', async () => {
    const { solution } = await solve(generate(), { ...QUICK, iterations: 1e9, timeLimit: 0.05 });
    expect(solution.run).to.include({ repeatable: false, interrupted: false });
  });

  it('gives the best so far when aborted, even before the start', async () => {
    const instance = generate();
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0.2 && controller.abort();
    for (const attempt of ['midway', 'at once']) {
      const { solution } = await solve(instance, { ...QUICK, signal: controller.signal, onProgress });
      expect(solution.run.interrupted, attempt).to.equal(true);
      expect(solution.run.evaluations).to.be.below(3 * 20 * 30);
      expect(check(instance, solution).valid).to.equal(true);
    }
  });

  it('serves the rest around impossible requests, and says why they are', async () => {
    const requests = [
      passenger(1, 5),
      passenger({ x: 1, window: [50, 60] }, { x: 2, window: [10, 20] }),
      parcel(1, 2, { load: 9 }),
      passenger(1, 30),
      parcel(-9, -9),
    ];
    const { solution } = await solve(onALine(requests, { fleet: { tank: 30, consumption: 1 } }), QUICK);
    expect(solution.routes.map(({ nodes }) => nodes)).to.deep.equal([[0, 1, 6, 0]]);
    const reasons = solution.unserved.map(({ reason }) => reason);
    ['closes before', 'too heavy', 'out of range', 'at a profit'].forEach((words, index) =>
      expect(reasons[index]).to.include(words),
    );
  });

  it('ranks serving more above earning more under serveAll', async () => {
    const at = (x, minute) => ({ x, window: [minute, minute] });
    const requests = [passenger(at(25, 25), 90), parcel(at(-5, 20), -6), parcel(at(-7, 30), -8)];
    const progress = [];
    const { solution } = await solve(onALine(requests, { rules: { serveAll: true } }), {
      ...QUICK,
      onProgress: (now) => progress.push(now),
    });
    expect(solution.feasible).to.equal(false);
    expect(solution.unserved.map(({ request }) => request)).to.deep.equal([1]);
    expect(progress.at(-1).missing).to.equal(1);
    expect(progress.at(-1).profit).to.be.closeTo(solution.profit, 1e-6);
  });

  it('refuels with the least detour, or at the nearest station if asked to', async () => {
    // After the ride, the first station is 1 away but further from home; the second is on the way.
    const instance = onALine([passenger(1, 8)], { fleet: { tank: 12, consumption: 1 }, stations: [9, 5] });
    for (const algorithm of ['sac-ma', 'sac', 'sa-cm']) {
      const answer = async (stationChoice) => {
        const { routes, run } = (await solve(instance, { ...QUICK, algorithm, stationChoice })).solution;
        return [run.settings.stationChoice, routes[0].nodes];
      };
      expect(await answer(undefined)).to.deep.equal(['least-detour', [0, 1, 2, -2, 0]]);
      expect(await answer('nearest')).to.deep.equal(['nearest', [0, 1, 2, -1, 0]]);
    }
  });

  it('copes with no requests, and with more vehicles and threads than it needs', async () => {
    expect((await solve(onALine([]), QUICK)).solution).to.deep.include({
      profit: 0,
      routes: [],
      feasible: true,
    });
    const { solution, threads } = await solve(onALine([passenger(1, 5)], { fleet: { vehicles: 9 } }), {
      ...QUICK,
      agents: 1,
      threads: 4,
    });
    expect(solution.profit).to.be.closeTo(6.3, 1e-9);
    expect(threads).to.equal(1);
  });

  it('keeps a tiny budget on one thread unless it is told otherwise, with the same answer', async () => {
    const run = (options) => solve(generate(), { algorithm: 'lns-ma', evaluations: 40, ...options });
    const [usual, told] = [await run({}), await run({ threads: 2 })];
    expect([usual.threads, told.threads]).to.deep.equal([1, 2]);
    expect(told.solution).to.deep.equal(usual.solution);
    const large = await run({ evaluations: 1e6, signal: AbortSignal.abort() });
    expect(large.threads).to.equal(Math.min(4, availableParallelism()));
  });

  for (const [options, complaint] of [
    [{ agent: 3 }, 'did you mean "agents"'],
    [{ stationChoice: 'closest' }, 'least-detour'],
    [{ cooling: 1 }, 'cooling: must be below 1'],
    [{ finalTemperature: 20 }, 'the temperature must fall'],
    [{ protocol: 'papers' }, 'did you mean "paper"'],
    [{ parameters: { avoid: 3 } }, 'avoid must be true or false'],
  ]) {
    it(`refuses ${JSON.stringify(options)}`, async () => {
      const error = await rejection(solve(generate(), options));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(complaint);
    });
  }
});
