import { expect } from 'chai';
import fc from 'fast-check';
import { loadProblem } from 'sac-ma';
import { Random } from 'sac-ma/platform';
import { SEEDED } from '../support/instances.js';

const problem = await loadProblem('flow-shop');
const scoreOf = (shop, { order }) => 0 - problem.definition.judge(shop, { order }).value;
const sorted = (jobs) => jobs.toSorted((a, b) => a - b);
const cases = fc.record({
  jobs: fc.integer({ min: 1, max: 14 }),
  machines: fc.integer({ min: 1, max: 5 }),
  seed: fc.integer({ min: 1, max: 1e6 }),
});

for (const definition of problem.definition.searches) {
  const { abilities } = definition;

  function begin(size, evaluations = 2000) {
    const [shop, random] = [problem.generate(size), new Random(size.seed)];
    const defaults = Object.entries(definition.parameters).map(([name, each]) => [name, each.default]);
    const [start] = definition.populate(shop, 1, random).starts;
    const search = definition.begin(shop, start, random, { evaluations }, Object.fromEntries(defaults));
    const jobs = shop.times[0].map((_, job) => job + 1);
    const charges = [];
    return {
      shop,
      search,
      jobs,
      charges,
      context: { setup: shop, search, random, charge: (count) => charges.push(count) },
      draw: () => ({ order: random.shuffled(jobs) }),
      assertSound({ solution, score }) {
        expect(sorted(solution.order)).to.deep.equal(jobs);
        expect(score).to.equal(scoreOf(shop, solution));
      },
    };
  }
  const forAll = (check) =>
    fc.assert(
      fc.property(cases, (size) => void check(begin(size))),
      { ...SEEDED, numRuns: 60 },
    );

  describe(`the abilities of the flow shop's ${definition.name}`, () => {
    it('score an order as the judge does, and a broken one as -Infinity', () =>
      forAll(({ draw, context, assertSound }) => {
        const { order } = draw();
        assertSound(abilities.score({ order }, context));
        for (const broken of [order.slice(1), [...order, 1], order.with(0, 0), order.with(0, '1')])
          expect(abilities.score({ order: broken }, context).score).to.equal(-Infinity);
      }));

    it('repair a draft, with a missing job at its best place', () =>
      forAll(({ shop, draw, context, assertSound }) => {
        const [missing, ...kept] = draw().order;
        const repaired = abilities.repair({ order: [0, ...kept, 99, ...kept, null] }, context);
        assertSound(repaired);
        expect(repaired.solution.order.filter((job) => job !== missing)).to.deep.equal(kept);
        const scores = [...kept, 0].map((_, at) => scoreOf(shop, { order: kept.toSpliced(at, 0, missing) }));
        expect(repaired.score).to.equal(Math.max(...scores));
      }));

    it('charge for each insertion of a repair', () => {
      const { context, charges, assertSound } = begin({ jobs: 12, machines: 3, seed: 1 });
      assertSound(abilities.repair({ order: [] }, context));
      expect(charges).to.deep.equal([definition.name === 'annealing' ? 23 : 11]);
    });

    it('make a child that lies between its parents, nearer to the base', () =>
      forAll(({ jobs, draw, context, assertSound }) => {
        const [base, donor] = [draw(), draw()];
        const child = abilities.recombine(base, donor, context);
        assertSound(child);
        const apart = definition.distance(base, donor);
        const [fromBase, fromDonor] = [base, donor].map((each) => definition.distance(each, child.solution));
        expect(fromBase + fromDonor).to.be.closeTo(apart, 1e-9);
        expect(fromBase > 0).to.equal(apart > 0);
        const moved = base.order.filter((job, at) => child.solution.order[at] !== job);
        expect(moved.length).to.be.at.most(Math.max(2, jobs.length / 2));
      }));

    it('move only the jobs of a window while focused, and merge to no less than the best piece', () =>
      forAll(({ shop, jobs, search, draw, context, assertSound }) => {
        search.step();
        const whole = draw();
        const windows = abilities.split(whole, 3, context);
        expect(windows.flatMap(({ from, to }) => jobs.slice(from, to))).to.deep.equal(jobs);
        const pieces = windows.map((piece) => {
          const outside = ({ order }) => order.toSpliced(piece.from, piece.to - piece.from);
          search.adopt(whole);
          abilities.focus(piece, context);
          for (let step = 0; step < 5; step++) {
            search.step();
            assertSound(search.current);
            expect(outside(search.current.solution)).to.deep.equal(outside(whole));
          }
          return { piece, improved: search.current };
        });
        for (const given of [pieces, [...pieces, { piece: windows[0], improved: search.best }]]) {
          const merged = abilities.merge(whole, given, context);
          assertSound(merged);
          const scores = given.map(({ improved }) => improved.score);
          expect(merged.score).to.be.at.least(Math.max(scoreOf(shop, whole), ...scores));
        }
      }));

    it('improve a window, and leave it at the next adopt', () => {
      const { shop, search, draw, context } = begin({ jobs: 20, machines: 5, seed: 3 });
      const shifted = ({ order }) => ({ order: order.toSpliced(5, 1).toSpliced(14, 0, order[5]) });
      // Some windows hold nothing to gain.
      const whole = Array.from({ length: 20 }, draw).find(
        (each) => scoreOf(shop, shifted(each)) > scoreOf(shop, each),
      );
      search.adopt(whole);
      abilities.focus({ from: 5, to: 15 }, context);
      for (let step = 0; step < 10; step++) search.step();
      expect(search.current.score).to.be.above(scoreOf(shop, whole));
      search.adopt(whole);
      for (let step = 0; step < 10; step++) search.step();
      expect(search.current.solution.order.slice(0, 5)).not.to.deep.equal(whole.order.slice(0, 5));
    });

    it('refuse a part or a piece that is none', () => {
      const { context } = begin({ jobs: 5, machines: 2, seed: 1 });
      expect(() => abilities.favour(['3-7'], context)).to.throw('"3-7" is no pair of jobs');
      expect(() => abilities.focus({ from: 3, to: 9 }, context)).to.throw('a piece that me.split gave');
    });

    it('draw the search towards favoured pairs', () => {
      const shared = (isFavoured) => {
        let count = 0;
        for (let seed = 1; seed <= 5; seed++) {
          const { search, draw, context } = begin({ jobs: 12, machines: 3, seed }, 20_000);
          const parts = abilities.parts(draw(), context);
          if (isFavoured) abilities.favour(parts, context);
          while (search.progress < 1) {
            search.step();
            count += abilities.parts(search.current.solution).filter((part) => parts.includes(part)).length;
          }
        }
        return count;
      };
      expect(shared(true)).to.be.above(1.15 * shared(false));
    });
  });
}
