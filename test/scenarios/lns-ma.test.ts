import { expect } from 'chai';
import { check, generate, InputError, readInstance, readSolution, solve } from 'sac-ma';
import { builtInProtocols, recombiningProtocols } from 'sac-ma/protocols';
import { cli, EXAMPLE, scratch, SOLVED } from '../support/files.js';
import { onALine, parcel, passenger } from '../support/instances.js';
import { rejection } from '../support/society.js';

const lns = (instance, options = {}) =>
  solve(instance, { algorithm: 'lns-ma', threads: 1, evaluations: 1000, ...options });

describe('lns-ma', () => {
  for (const { name, file, optimum } of SOLVED) {
    it(`finds the optimum of ${name}`, async () => {
      expect((await lns(await readInstance(file), { evaluations: 12_000 })).solution.profit).to.be.closeTo(
        optimum,
        1e-6,
      );
    });
  }

  const instance = generate({ requests: 25, tank: 10 });

  for (const { name } of [...builtInProtocols, ...recombiningProtocols]) {
    it(`runs under ${name}, and spends exactly its evaluations`, async () => {
      const { solution } = await lns(instance, { protocol: name, evaluations: 1003 });
      expect(solution.run).to.deep.include({ evaluations: 1003, failures: [], repeatable: true });
      expect(check(instance, solution).valid).to.equal(true);
    });
  }

  it('gives one seed the same answer on any threads', async () => {
    expect((await lns(instance, { threads: 3 })).solution).to.deep.equal((await lns(instance)).solution);
  });

  it('gives it also where a step has many slices, which end by the wall clock', async () => {
    const options = { agents: 2, evaluations: 30_000, protocol: 'independent' };
    const [one, two] = [await lns(instance, options), await lns(instance, { ...options, threads: 2 })];
    expect([two.solution, two.agents]).to.deep.equal([one.solution, one.agents]);
  });

  it('ends at a time limit, with one agent a thread', async () => {
    const { solution, agents } = await lns(instance, { evaluations: undefined, timeLimit: 0.2, threads: 3 });
    expect([solution.run.repeatable, agents.length]).to.deep.equal([false, 3]);
  });

  it('serves all with many vehicles, where it looks at near tours first', async () => {
    const many = generate({ requests: 120, vehicles: 40, serveAll: true, pooling: true });
    expect((await lns(many)).solution.feasible).to.equal(true);
  });

  it('serves far parcels that pay only together', async () => {
    const { solution } = await lns(onALine([parcel(10, 30), parcel(10, 30), parcel(10, 30)]));
    expect(solution.profit).to.be.closeTo(3 * (2.33 + 18) - 48, 1e-9);
  });

  it('copes with no requests, one, an impossible one, and nothing worth serving', async () => {
    for (const [requests, profit] of [
      [[], 0],
      [[passenger(1, 5)], 6.3],
      [[parcel(1, 2, { load: 9 })], 0],
      [[parcel(50, 50)], 0],
    ]) {
      expect((await lns(onALine(requests, { fleet: { vehicles: 3 } }))).solution.profit).to.be.closeTo(
        profit,
        1e-9,
      );
    }
  });

  it('goes through several stations in a row', async () => {
    const far = onALine([parcel(21, 22)], {
      fleet: { tank: 8, consumption: 1 },
      stations: [7, 14, 20],
      rules: { serveAll: true },
    });
    expect((await lns(far)).solution.routes[0].nodes).to.deep.equal([0, -1, -2, -3, 1, 2, -3, -2, -1, 0]);
  });

  it('never ends below the solution it starts from', async () => {
    for (const { file, solutionFile, optimum } of SOLVED) {
      const solved = await readInstance(file);
      const { solution } = await lns(solved, {
        evaluations: 4,
        start: await readSolution(solutionFile, solved),
      });
      expect(solution.profit).to.be.closeTo(optimum, 1e-6);
    }
  });

  it("starts from the file that the paper's search wrote, and may save over it", async () => {
    const profitOf = async (...flags) =>
      JSON.parse(
        (await cli('solve', EXAMPLE, '--json', '--threads', 1, '--out', 'warm.json', ...flags)).stdout,
      ).profit;
    const first = await profitOf('--evaluations', 5000);
    expect(
      await profitOf('--algorithm', 'lns-ma', '--evaluations', 4, '--start', 'warm.json'),
    ).to.be.at.least(first - 1e-9);
  });

  for (const [options, complaint] of [
    [{ start: { routes: [{ nodes: [0, 26, 1, 0] }] } }, 'start: the solution breaks rule'],
    [{ start: { routes: [] }, algorithm: 'sac-ma' }, 'only lns-ma starts from a solution'],
    [{ stationChoice: 'nearest' }, "stationChoice: belongs to the paper's search"],
    [{ cooling: 0.5 }, "cooling: belongs to the paper's search"],
  ]) {
    it(`refuses with "${complaint}"`, async () => {
      const error = await rejection(lns(instance, options));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(complaint);
    });
  }

  it('is what sac-ma points to when it finds no feasible answer', async () => {
    const file = scratch('hard.json', generate({ requests: 30, vehicles: 2, serveAll: true }));
    const { code, stderr } = await cli('solve', file, '--evaluations', 100, '--agents', 2, '--threads', 1);
    expect(code).to.equal(1);
    expect(stderr).to.include('try --algorithm lns-ma');
  });
});
