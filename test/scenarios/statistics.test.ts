import { expect } from 'chai';
import fc from 'fast-check';
import { compare, pairedTest, rank } from '../../dist/scenarios/lab/experiment/comparisons.js';
import { friedman, holm, wilcoxon } from '../../dist/scenarios/lab/statistics/rank-tests.js';
import { smallSampleWarning } from '../../dist/scenarios/lab/statistics/reach.js';
import { confidenceMargin, quantile } from '../../dist/scenarios/lab/statistics/summary.js';
import { pText } from '../../dist/scenarios/lab/report/table.js';
import { SEEDED } from '../support/instances.js';

const transposed = (columns) => columns[0].map((_, row) => columns.map((column) => column[row]));

describe('statistics', () => {
  it("give Hollander and Wolfe's depression example as R does: V = 40, one-sided p = 0.01953", () => {
    const before = [1.83, 0.5, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.3];
    const after = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29];
    const { statistic, p, effect, wins } = wilcoxon(before.map((value, index) => value - after[index]));
    expect([statistic, wins, effect]).to.deep.equal([40, 7, 35 / 45]);
    expect(p / 2).to.be.closeTo(0.01953, 1e-5);
  });

  it('give the exact p with ties and zeros, as counting all signs does', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: -3, max: 3 }), { maxLength: 9, size: 'max' }),
      (differences) => {
        const sizes = differences.filter(Boolean).map(Math.abs);
        const rankOf = (size) =>
          sizes.filter((other) => other < size).length +
          (sizes.filter((other) => other === size).length + 1) / 2;
        const observed = Math.abs(
          differences.reduce((sum, each) => sum + Math.sign(each) * rankOf(Math.abs(each)), 0),
        );
        const sums = sizes.reduce(
          (totals, size) => totals.flatMap((total) => [total + rankOf(size), total - rankOf(size)]),
          [0],
        );
        expect(wilcoxon(differences).p).to.be.closeTo(
          sums.filter((sum) => Math.abs(sum) >= observed).length / sums.length,
          1e-12,
        );
      },
    );
    fc.assert(property, SEEDED);
  });

  it('cannot be significant in a small sample, and take rounding for a tie', () => {
    expect(
      [[], [1e-12, -1e-13], [1], [1, 2, 3, 4, 5]].map((differences) => wilcoxon(differences).p),
    ).to.deep.equal([1, 1, 1, 0.0625]);
  });

  it('agree with SciPy on a large sample with ties', () => {
    expect(wilcoxon(Array.from({ length: 260 }, (_, index) => ((index * 37) % 101) - 45)).p).to.be.closeTo(
      0.00933976,
      1e-7,
    );
  });

  it("give the pulse example of Sprent and Smeeton as SciPy does, and correct Friedman's test for ties", () => {
    const pulse = friedman(
      transposed([
        [72, 96, 88, 92, 74, 76, 82],
        [120, 120, 132, 120, 101, 96, 112],
        [76, 95, 104, 96, 84, 72, 76],
      ]),
    );
    expect(pulse.statistic).to.be.closeTo(10.571429, 1e-6);
    expect(pulse.p).to.be.closeTo(0.00506341, 1e-7);
    const tied = friedman(
      transposed([
        [1, 2, 3, 1],
        [1, 3, 3, 2],
        [2, 3, 1, 4],
      ]),
    );
    expect(tied.meanRanks).to.deep.equal([1.5, 2.125, 2.375]);
    expect(tied.statistic).to.be.closeTo(2, 1e-9);
    expect(
      friedman([
        [1, 1],
        [2, 2],
      ]),
    ).to.include({ statistic: 0, p: 1 });
  });

  it("step down by Holm's rule, never decreasing and never above 1", () => {
    holm([0.01, 0.04, 0.03, 0.005]).forEach((p, index) =>
      expect(p).to.be.closeTo([0.03, 0.06, 0.06, 0.02][index], 1e-12),
    );
    expect(holm([0.6, 0.7])).to.deep.equal([1, 1]);
  });

  it("use Student's t for the interval, and interpolate quantiles", () => {
    expect(confidenceMargin([1, 2, 4, 5, 8])).to.be.closeTo(2.776445 * Math.sqrt(7.5 / 5), 1e-5);
    expect(confidenceMargin([3])).to.satisfy(Number.isNaN);
    expect([0, 0.25, 0.5, 1].map((share) => quantile([4, 1, 3, 2], share))).to.deep.equal([1, 1.75, 2.5, 4]);
  });
});

describe('the interval of a difference', () => {
  const samples = (value) => fc.array(value, { minLength: 1, maxLength: 14, size: 'max' });

  it('is, for the depression example, 0.46, from 0.010 to 0.786', () => {
    const { estimate, low, high } = pairedTest([0.952, -0.147, 1.022, 0.43, 0.62, 0.59, 0.49, -0.08, 0.01]);
    expect([estimate, low, high].map((each) => each.toFixed(3))).to.deep.equal(['0.460', '0.010', '0.786']);
  });

  it('is unbounded under six pairs, and narrow where all pairs tie', () => {
    expect(pairedTest([1, 2, 3, 4, 5])).to.include({ estimate: 3, low: -Infinity, high: Infinity });
    expect(pairedTest([1, 2, 3, 4, 5, 6])).to.include({ estimate: 3.5, low: 1, high: 6 });
    expect(pairedTest(Array(13).fill(1e-12))).to.include({ estimate: 0, low: 0, high: 0, p: 1 });
  });

  it('holds exactly the shifts that the test does not reject', () => {
    const distinct = fc.uniqueArray(fc.integer({ min: -50, max: 90 }), { minLength: 6, maxLength: 14 });
    const property = fc.property(distinct, (differences) => {
      const { low, high } = pairedTest(differences);
      const rejects = (shift) => wilcoxon(differences.map((each) => each - shift)).p < 0.05;
      expect([low - 0.1, low + 0.1, high - 0.1, high + 0.1].map(rejects)).to.deep.equal([
        true,
        false,
        false,
        true,
      ]);
    });
    fc.assert(property, SEEDED);
  });

  it('lies on one side of 0 if the test is significant and holds 0 if not, with ties and zeros too', () => {
    const property = fc.property(samples(fc.integer({ min: -2, max: 4 })), (differences) => {
      const { p, effect, estimate, low, high } = pairedTest(differences);
      expect(estimate).to.be.within(low, high);
      if (p < 0.05) expect(effect > 0 ? low >= 0 : high <= 0).to.equal(true);
      else expect(0).to.be.within(low, high);
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });
});

describe('a run that is not feasible', () => {
  const standing = (value) => (value === null ? { misses: 1, value: NaN } : { misses: 0, value });
  const blocksOf = (rows) => rows.map((row) => ({ standings: row.map(standing), unit: 1 }));

  it('ranks below every feasible one, so a rival that misses 14 of 20 instances comes last', () => {
    const blocks = blocksOf(Array.from({ length: 20 }, (_, index) => [index < 14 ? null : 900, -5]));
    expect(rank('instances', blocks)).to.deep.include({ blocks: 20, meanRanks: [1.7, 1.3] });
    const [comparison] = compare(null, ['fragile', 'sturdy'], blocks);
    expect(comparison).to.include({ pairs: 20, wins: 6, losses: 14, estimate: -Infinity });
    expect(comparison.p).to.be.below(0.01);
  });

  it('never helps its rival', () => {
    const value = fc.option(fc.integer({ min: -1000, max: 1000 }));
    const property = fc.property(fc.array(fc.tuple(value, value, value), { minLength: 1 }), (rows) => {
      const spoilt = [[null, ...rows[0].slice(1)], ...rows.slice(1)];
      const [before, after] = [rows, spoilt].map(blocksOf);
      expect(rank('seeds', after).meanRanks[0]).to.be.at.least(rank('seeds', before).meanRanks[0]);
      const [[was], [is]] = [before, after].map((blocks) => compare(null, ['a', 'b', 'c'], blocks));
      expect([is.pairs, is.wins <= was.wins, is.losses >= was.losses]).to.deep.equal([
        rows.length,
        true,
        true,
      ]);
    });
    fc.assert(property, SEEDED);
  });
});

describe('a p-value', () => {
  it('is never 0, as a number or as text', () => {
    const many = Array.from({ length: 400 }, (_, index) => index + 1);
    expect(wilcoxon(many).p).to.be.within(Number.MIN_VALUE, 1e-15);
    expect(friedman(many.map(() => [1, 2, 3])).p).to.be.within(Number.MIN_VALUE, 1e-15);
    expect([0, 0.00009, 0.0001, 0.03125].map(pText)).to.deep.equal([
      'p < 0.0001',
      'p < 0.0001',
      'p = 0.0001',
      'p = 0.0313',
    ]);
  });

  it('is said to be out of reach exactly when the clearest result would not be significant', () => {
    for (let rivals = 2; rivals <= 9; rivals++) {
      for (let pairs = 1; pairs <= 12; pairs++) {
        const standings = Array.from({ length: rivals }, (_, value) => ({ misses: 0, value }));
        const [{ holmP }] = compare(null, standings.map(String), Array(pairs).fill({ standings, unit: 1 }));
        for (const warning of [smallSampleWarning(rivals, 1, pairs), smallSampleWarning(rivals, pairs, 1)])
          expect(warning === undefined, `${rivals} rivals, ${pairs} pairs`).to.equal(holmP < 0.05);
      }
    }
    expect(smallSampleWarning(1, 1, 1)).to.equal(undefined);
  });
});
