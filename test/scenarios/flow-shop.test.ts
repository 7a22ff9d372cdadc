import { mkdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import { runSociety } from 'sac-ma/agents';
import { InputError, Random } from 'sac-ma/platform';
import { builtInProtocols } from 'sac-ma/protocols';
import { flowShop } from '../../dist/scenarios/flow-shop/problem.js';
import { Sequence } from '../../dist/scenarios/flow-shop/search/sequence.js';
import { toSvg } from '../../dist/scenarios/lab/report/svg.js';
import { inProject, scratch, startNode } from '../support/files.js';
import { SEEDED } from '../support/instances.js';

const [greedy] = flowShop.searches;
const SMALL = {
  times: [
    [3, 1, 4],
    [2, 5, 1],
  ],
};
const TITLE = 'number of jobs, number of machines, initial seed, upper bound and lower bound :';
const FILE = `${TITLE}\n 3 2 77 9 8\nprocessing times :\n 3 1 4\n 2 5 1\n`;

const generate = (jobs, machines, seed) => flowShop.generator.generate({ jobs, machines }, undefined, seed);
const read = (text) => flowShop.read(text, 'shop.fsp');
const makespanOf = (shop, order) => flowShop.judge(shop, { order }).value;
const jobsOf = (shop) => shop.times[0].map((_, job) => job + 1);
const inserted = (order, job) =>
  Array.from({ length: order.length + 1 }, (_, position) => order.toSpliced(position, 0, job));
const swapped = (jobs, a, b) => jobs.with(a, jobs[b]).with(b, jobs[a]);
const allOrders = (shop) =>
  jobsOf(shop).reduce((orders, job) => orders.flatMap((order) => inserted(order, job)), [[]]);

/** With times that are all 0, that mostly tie, that are usual, and that add up to nearly the limit. */
const shops = (mostJobs) =>
  fc
    .tuple(
      fc.integer({ min: 1, max: mostJobs }),
      fc.integer({ min: 1, max: 5 }),
      fc.constantFrom(0, 2, 99, 1e9),
    )
    .chain(([jobs, machines, longest]) => {
      const time = fc.nat(Math.min(longest, Math.floor(1e9 / (jobs * machines))));
      const row = fc.array(time, { minLength: jobs, maxLength: jobs });
      return fc.record(
        { times: fc.array(row, { minLength: machines, maxLength: machines }) },
        { noNullPrototype: true },
      );
    });

function begin(definition, shop, budget, given = {}) {
  const random = new Random(1);
  const defaults = Object.entries(definition.parameters).map(([name, each]) => [name, each.default]);
  const [start] = definition.populate(shop, 1, random).starts;
  return definition.begin(shop, start, random, budget, { ...Object.fromEntries(defaults), ...given });
}

function finish(search) {
  let levels = 0;
  while (search.progress < 1) if (search.step()) levels++;
  return levels;
}

describe('the flow shop', () => {
  describe('judge', () => {
    it('gives the makespan', () => {
      expect(flowShop.judge(SMALL, { order: [2, 1, 3] })).to.deep.equal({ value: 9, violations: [] });
      expect(makespanOf(SMALL, [3, 1, 2])).to.equal(14);
    });

    it('names each unknown, repeated and missing job', () => {
      expect(flowShop.judge(SMALL, { order: [1, 0, 1, '2', 3] }).violations).to.deep.equal([
        'position 2 holds 0, an unknown job; the jobs are 1 to 3',
        'position 4 holds "2", an unknown job; the jobs are 1 to 3',
        'job 1 is repeated: it stands 2 times',
        'job 2 is missing',
      ]);
    });

    it('takes any JSON, and passes only orders of all jobs', () => {
      const valid = allOrders(SMALL).map((order) => JSON.stringify(order));
      const orders = fc.oneof(
        fc.jsonValue(),
        fc.array(fc.nat(4), { maxLength: 4 }),
        fc.shuffledSubarray([1, 2, 3]),
      );
      const property = fc.property(fc.oneof(fc.jsonValue(), fc.record({ order: orders })), (solution) => {
        const { value, violations } = flowShop.judge(SMALL, solution);
        expect(value).to.be.at.least(0);
        expect(violations.length === 0).to.equal(valid.includes(JSON.stringify(solution?.order)));
      });
      fc.assert(property, { ...SEEDED, numRuns: 300 });
    });
  });

  describe('files', () => {
    it('are read however they were saved', () => {
      const texts = [
        FILE,
        FILE.replaceAll('\n', '\r\n\r\n'),
        FILE.replace(/ (?=\d)/g, '\t'),
        FILE.replace(/ (\d+)/g, '"$1",'),
        FILE.replace(/ (\d+)/g, '$1,00;'),
        `Week 12\n${FILE}End\n\u001a`,
        '3 2 77 9 8\n3 1 4\n2 5 1',
        '2024-03-01\n3 lines\n3 2 7.7E+01 9 8\n# times\n３ 1.0 4\n2 5 1',
      ];
      for (const text of texts)
        expect(read(text), text).to.deep.equal({ ...SMALL, seed: 77, upperBound: 9, lowerBound: 8 });
      expect(flowShop.known(read(FILE))).to.equal(9);
    });

    it('may leave out the seed or the bounds', () => {
      const headed = (header) => read(`${header}\n3 1 4\n2 5 1`);
      for (const header of ['3 2', 'jobs machines\n3 2', `${TITLE}\n3 2`, '3 2 0 0 0'])
        expect(headed(header)).to.deep.equal(SMALL);
      expect(headed('3 2 77')).to.deep.equal({ ...SMALL, seed: 77 });
      expect(headed('jobs, machines, lower bound, upper bound\n3 2 8 9')).to.deep.equal({
        ...SMALL,
        upperBound: 9,
        lowerBound: 8,
      });
    });

    it('are refused with the line and the cause', () => {
      for (const [text, message] of [
        ['', "1: expected Taillard's format"],
        ['3\n1 2 3', '1: expected a header of 2 to 5 numbers'],
        ['3 2 9 8\n3 1 4\n2 5 1', '1: a header of 4 numbers may lack the seed or a bound'],
        ['0 2', '1: the number of jobs must be a whole number from 1 to 5000, found "0"'],
        [FILE.replace('77', '7x'), '2: the initial seed must be a whole number'],
        [FILE.replace(' 2 5', '#N/A 5'), '5: the time of job 1 on machine 2 must be a whole number'],
        [FILE.replace('5', '-5'), '5: the time of job 2 on machine 2 must be a whole number'],
        [FILE.replace('5', '5.5'), '5: the time of job 2 on machine 2 must be a whole number'],
        [FILE.replace('5', '5,000'), '5: the time of job 2 on machine 2 must be a whole number'],
        [FILE.replace('5', '999999999'), '5: the times may add up to at most 1000000000'],
        [FILE.replace(' 5', ''), '5: expected 3 times for machine 2, found 2'],
        ['3 2\n3 2\n1 5\n4 1', '2: expected 3 times for machine 1, found 2; each row must be a machine'],
        ['3 2\n3 1 4', '2: the file ends after 1 of 2 rows of times'],
        [`${FILE}1 1 1`, '6: expected 2 rows of times, one for each machine, found more'],
        [FILE + FILE, '6: a second instance begins here'],
        ['3 2\n3 1 4\n2 5 1\n'.repeat(2), '4: a second instance begins here'],
      ])
        expect(() => read(text), text).to.throw(InputError, `shop.fsp:${message}`);
    });

    it('read back as they were written', () => {
      const property = fc.property(
        shops(8),
        fc.constantFrom({}, { seed: 5 }, { upperBound: 7 }),
        (shop, more) => {
          expect(read(flowShop.write({ ...shop, ...more }))).to.deep.equal({ ...shop, ...more });
        },
      );
      fc.assert(property, SEEDED);
    });
  });

  describe('generator', () => {
    it("makes Taillard's first instance from its seed, whose optimum of 1278 the search finds", () => {
      const shop = generate(20, 5, 873654221);
      expect(shop.times[0].slice(0, 5)).to.deep.equal([54, 83, 15, 71, 77]);
      const search = begin(greedy, shop, { evaluations: 50_000 });
      finish(search);
      expect(makespanOf(shop, search.best.solution.order)).to.equal(1278);
    });

    it('refuses a seed from which every time would be 1', () => {
      for (const seed of [0, 2147483647])
        expect(() => generate(3, 2, seed)).to.throw(InputError, `found ${seed}`);
    });
  });

  it("finds by Taillard's acceleration what the judge finds by trying every position", () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(2)), { maxLength: 30, size: 'max' });
    const property = fc.property(shops(9), changes, fc.boolean(), (shop, moves, byIdleTime) => {
      const sequence = new Sequence(shop);
      const order = () => Array.from(sequence.jobs.subarray(0, sequence.length), (job) => job + 1);
      const insertBest = (job, bound) => {
        const choices = inserted(order(), job + 1);
        const makespans = choices.map((each) => makespanOf(shop, each));
        const least = Math.min(...makespans);
        expect(sequence.insertBest(job, byIdleTime, bound)).to.equal(least);
        const best = choices.filter((_, index) => makespans[index] === least);
        expect(byIdleTime ? best : [best[0]]).to.deep.include(order());
      };
      for (const job of jobsOf(shop)) insertBest(job - 1);
      for (const [draw, kind] of moves) {
        const position = draw % sequence.length;
        const before = makespanOf(shop, order());
        if (kind === 0) insertBest(sequence.remove(position), before);
        if (kind === 1) sequence.load(swapped(sequence.jobs, position, (draw >> 8) % sequence.length));
        if (kind === 2) sequence.insert(sequence.remove(position), (draw >> 8) % (sequence.length + 1));
        if (draw % 2 === 0) expect(sequence.makespan()).to.equal(makespanOf(shop, order()));
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 150 });
  });

  it('starts iterated greedy with NEH', () => {
    const shop = generate(20, 5, 873654221);
    const search = begin(greedy, shop, { evaluations: 20 }, { ties: 'first' });
    finish(search);
    expect(search.bestScore).to.equal(-1286);
  });

  it('measures the distance of two orders by their reversed pairs', () => {
    const from = (order) => greedy.distance({ order: order.toSorted() }, { order });
    expect([[1], [1, 2, 3], [2, 3, 1], [3, 2, 1]].map(from)).to.deep.equal([0, 0, 2 / 3, 1]);
  });

  for (const definition of flowShop.searches) {
    describe(definition.name, () => {
      const shop = generate(20, 10, 12345);

      it('finds the optimum of tiny shops', () => {
        const property = fc.property(shops(5), (tiny) => {
          const search = begin(definition, tiny, { evaluations: 2000 }, { temperature: 10 });
          finish(search);
          const optimum = Math.min(...allOrders(tiny).map((order) => makespanOf(tiny, order)));
          expect(flowShop.judge(tiny, search.best.solution)).to.deep.equal({
            value: optimum,
            violations: [],
          });
          expect(search.bestScore + optimum).to.equal(0);
        });
        const examples = [[[0]], [[4, 0, 2]], [[4], [0], [2]]].map((times) => [{ times }]);
        fc.assert(property, { ...SEEDED, numRuns: 60, examples });
      });

      it('spends exactly its evaluations, in 100 levels', () => {
        for (const evaluations of [0, 1, 19, 21, 1234]) {
          const search = begin(definition, shop, { evaluations });
          const levels = finish(search);
          expect(search.evaluations).to.equal(evaluations);
          expect(levels).to.equal(Math.min(100, evaluations));
          for (const { solution, score } of [search.best, search.current])
            expect(flowShop.judge(shop, solution)).to.deep.equal({ value: -score, violations: [] });
        }
      });

      it('ends under a time limit, and under no limit', () => {
        expect(finish(begin(definition, shop, { seconds: 0.02 }))).to.be.within(1, 100);
        const search = begin(definition, SMALL, {});
        finish(search);
        expect(search.evaluations).to.equal(definition.usualEvaluations(SMALL));
      });

      it('takes worse orders only with heat', () => {
        const worsenings = (heat) => {
          const search = begin(definition, shop, { evaluations: 10_000 });
          search.heat = heat;
          let count = 0;
          while (search.progress < 1) {
            const before = search.current.score;
            search.step();
            if (search.current.score < before) count++;
          }
          return count;
        };
        expect(worsenings(0)).to.equal(0);
        expect(worsenings(100)).to.be.above(5);
      });

      it('adopts an order at any moment, and never moves onto one that it avoids', () => {
        const search = begin(definition, SMALL, { evaluations: 100 });
        search.adopt({ order: [3, 1, 2] });
        const best = allOrders(SMALL).filter((order) => makespanOf(SMALL, order) === 9);
        for (const order of best) search.avoid({ order });
        while (search.progress < 1) {
          search.step();
          expect(search.current.score).to.equal(-makespanOf(SMALL, search.current.solution.order));
          expect(search.current.score).to.be.below(-9);
          search.adopt({ order: [3, 1, 2] });
          expect(search.current).to.deep.equal({ solution: { order: [3, 1, 2] }, score: -14 });
        }
      });

      it('refuses what is no order of its jobs, and stays where it was', () => {
        const search = begin(definition, SMALL, { evaluations: 1 });
        const before = search.current;
        for (const [solution, cause] of [
          [null, 'needs "order"'],
          [[1, 2, 3], 'needs "order"'],
          [{ order: [1, 2] }, 'must hold 3 jobs, found 2'],
          [{ order: [0, 1, 2] }, 'the jobs 1 to 3, found 0'],
          [{ order: [3, 1, 3] }, 'found job 3 twice'],
        ]) {
          expect(() => search.adopt(solution)).to.throw(cause);
          expect(() => search.avoid(solution)).to.throw(cause);
        }
        expect(search.current).to.deep.equal(before);
      });

      it('runs under every protocol, and repeats on two threads', async () => {
        const options = { search: definition, setup: shop, agents: 3, evaluations: 3001, seed: 4 };
        const found = {};
        for (const { name } of builtInProtocols) {
          const { best, evaluations, failures, warnings } = await runSociety({ ...options, protocol: name });
          expect([evaluations, failures, warnings], name).to.deep.equal([3001, [], undefined]);
          expect(flowShop.judge(shop, best.solution)).to.deep.equal({ value: -best.score, violations: [] });
          found[name] = best;
        }
        const search = pathToFileURL(inProject(`dist/scenarios/flow-shop/search/${definition.name}.js`));
        const again = await runSociety({ ...options, search, protocol: 'adopt-best', threads: 2 });
        expect([again.threads, again.best]).to.deep.equal([2, found['adopt-best']]);
      });
    });
  }

  it('draws each operation from its start to its end, as plain data', () => {
    const [figure] = flowShop.figures(SMALL, { order: [2, 1, 3] });
    expect(JSON.parse(JSON.stringify(figure))).to.deep.equal(figure);
    const bars = figure.option.series.slice(0, 3).map(({ data }) => data.join(' '));
    expect(bars).to.deep.equal([
      '0,0 1,0 -,0 1,1 6,1 -,1',
      '1,0 4,0 -,0 6,1 8,1 -,1',
      '4,0 8,0 -,0 8,1 9,1 -,1',
    ]);
    expect(toSvg(figure)).to.include('Machine').and.not.include('NaN');
  });

  it('has a benchmark that prints the gaps to the upper bounds', async () => {
    mkdirSync(scratch('flow-shops'));
    scratch('flow-shops/one.fsp', '1 2 0 8 0\n4\n6\n');
    const script = inProject('dist/scenarios/benchmarks/flow-shop.js');
    const { stdout } = await startNode([script, 'flow-shops', '--seconds', '0.02']).ended;
    expect(stdout).to.include('| All | 1 | 25.00% | 25.00% | 0 of 1 |');
  });
});
