import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { mainEffects } from '../../dist/scenarios/paper/ablation.js';
import { ROWS } from '../../dist/scenarios/paper/rows.js';
import {
  causesAtEqualEvaluations,
  causesAtPaperBudgets,
  corrected,
  higherProfit,
  lessCpuTime,
} from '../../dist/scenarios/paper/verdicts.js';
import { cli, scratch } from '../support/files.js';

describe("the verdicts on the paper's claims", () => {
  const side = ({ best, mean, cpuMinutes }) => ({
    bestProfit: best,
    meanProfit: mean,
    cpuSeconds: 60 * cpuMinutes,
  });
  const printed = ROWS.map((row) => ({
    row,
    sacMa: side(row.printed['sac-ma']),
    saCm: side(row.printed['sa-cm']),
  }));
  const swapped = printed.map(({ row, sacMa, saCm }) => ({ row, sacMa: saCm, saCm: sacMa }));
  const verdictsOn = (duels) => [higherProfit(duels).verdict, lessCpuTime(duels).verdict];

  it("hold on the paper's own figures, and fall when those are swapped, mixed or weakened", () => {
    expect(printed.reduce((minutes, { sacMa }) => minutes + sacMa.cpuSeconds / 60, 0)).to.be.closeTo(
      159.09,
      1e-9,
    );
    expect(verdictsOn(printed)).to.deep.equal(['holds', 'holds']);
    expect(verdictsOn(swapped)).to.deep.equal(['contradicted', 'contradicted']);
    expect(verdictsOn(printed.map((duel, index) => (index % 2 ? duel : swapped[index])))).to.deep.equal([
      'not shown',
      'not shown',
    ]);
    const weakened = printed.map(({ row, sacMa, saCm }) => ({
      row,
      sacMa,
      saCm: { ...sacMa, meanProfit: saCm.meanProfit, cpuSeconds: 2 * sacMa.cpuSeconds },
    }));
    expect(verdictsOn(weakened)).to.deep.equal(['holds in part', 'holds in part']);
  });

  it('count rows that share an instance once, and are corrected as a family', () => {
    expect(higherProfit(printed)).to.include({ pairs: 13, p: 2 ** -12 });
    const narrow = higherProfit(printed.slice(-6));
    expect(narrow).to.include({ verdict: 'holds', p: 1 / 32 });
    expect(corrected([narrow, narrow])[0]).to.include({ verdict: 'not shown', p: 1 / 16 });
  });

  it('gain no pairs from more seeds', async () => {
    const observations = Array.from({ length: 7 * 10 * 2 }, (_, index) => {
      const isOn = index % 2 === 1;
      const factors = {
        avoid: String(isOn),
        sharedStop: String(isOn),
        odds: `{"crossover":${Number(isOn)}}`,
      };
      return {
        instance: `i${index % 7}`,
        seed: Math.floor(index / 14),
        factors,
        profit: isOn ? 101 : 100,
        evaluations: 9,
      };
    });
    const [crossover] = await mainEffects({ analysis: async () => ({ observations }) });
    expect(crossover).to.include({ pairs: 7, p: 2 ** -6, holmP: 6 * 2 ** -6 });
  });

  it('credit cooperation and the shared stop only for significant effects in the claimed direction', () => {
    const effect = (part, measure, estimate, holmP) => ({
      part,
      measure,
      estimate,
      effect: Math.sign(estimate),
      holmP,
      pairs: 13,
    });
    const verdict = (gain, gainP, saving, savingP = 0.001) =>
      causesAtPaperBudgets([
        effect('cooperation', 'profit', gain, gainP),
        effect('shared stop', 'evaluations', saving, savingP),
      ]).verdict;
    expect([verdict(1, 0.01, -20), verdict(1, 0.3, -20), verdict(-1, 0.3, 20, 0.3)]).to.deep.equal([
      'holds',
      'holds in part',
      'not shown',
    ]);
    expect([verdict(-1, 0.01, 20), verdict(-1, 0.01, -20), verdict(1, 0.3, 20)]).to.deep.equal(
      Array(3).fill('contradicted'),
    );
    const against = (duels) =>
      causesAtEqualEvaluations(duels.map(({ row, sacMa, saCm }) => ({ row, sacMa, sac: saCm }))).verdict;
    expect([against(printed), against(swapped), against(printed.slice(0, 3))]).to.deep.equal([
      'holds',
      'contradicted',
      'not shown',
    ]);
  });
});

describe('reproduce', () => {
  const read = (file) => readFileSync(scratch(`token/${file}`), 'utf8');

  it('runs every study at a token budget, and says that this is no verdict', async function () {
    this.timeout(600_000);
    const { code, stdout, stderr } = await cli(
      'reproduce',
      '--seeds',
      1,
      '--iterations',
      1,
      '--out',
      'token',
      // A second runner would compile every search once more.
      '--threads',
      1,
    );
    expect(code).to.equal(0);
    expect(stdout)
      .to.include('no verdict on the paper')
      .and.match(/Activated: .*\[0 .*-\d/);
    const rows = (name) => parse(readFileSync(scratch(`token/${name}.csv`)), { columns: true });
    expect(
      ['table-2', 'table-2-printed', 'claims', 'ablation', 'protocols-lns-ma'].map(
        (name) => rows(name).length,
      ),
    ).to.deep.equal([15, 15, 6, 8, 17]);
    expect(
      new Set(rows('ablation').map((row) => row.crossover + row.cooperation + row.shared_stop)).size,
    ).to.equal(8);
    const pairsIn = (name) => rows(name).flatMap(({ pairs }) => pairs || []);
    const tested = ['claims', 'effects', 'station-choice', 'protocols-sac-ma', 'protocols-lns-ma'];
    expect([...new Set(tested.flatMap(pairsIn))]).to.deep.equal(['13']);
    expect(stdout).not.to.match(/no corrected p|p = 0\.0+\b/);
    expect(stderr).to.include('equal-evaluations-100-agents, taken alone: no Holm-corrected p can fall');
    expect(rows('station-choice').map((row) => [row.station_choice, row.refuels > 1])).to.deep.equal([
      ['stationChoice=least-detour', true],
      ['stationChoice=nearest', true],
    ]);
    expect(/^## .*/m.exec(read('findings.md'))[0]).to.include('The verdicts');
    expect(/<h2>.*?<\/figcaption>/.exec(read('report.html'))[0])
      .to.include('The verdicts')
      .and.include('The paper gives SA-CM no budget');
    const proven = rows('table-2').filter(({ optimum }) => optimum !== '');
    expect(proven.map((row) => Number(row['sac-ma_best']) <= Number(row.optimum) + 1e-6)).to.deep.equal([
      true,
      true,
      true,
      true,
      true,
    ]);
    expect(rows('short-range').some((row) => row['sac-ma_refuels'] > 0)).to.equal(true);
    const pages = readFileSync(scratch('token/protocols-sac-ma/summary.tex'), 'utf8').split('\\clearpage');
    const rowsOnPages = pages.map((page) => page.match(/\\\\$/gm).length - 1);
    expect(Math.max(...rowsOnPages)).to.equal(36);
    expect(rowsOnPages.reduce((sum, count) => sum + count)).to.equal(rows('protocols-sac-ma/summary').length);
    expect(
      ['figure-6.svg', 'figure-7.svg', 'report.html', 'findings.md'].every((file) =>
        existsSync(scratch(`token/${file}`)),
      ),
    ).to.equal(true);
  });

  it('has its page rebuilt from the stored runs', async () => {
    const before = read('findings.md');
    writeFileSync(scratch('token/findings.md'), '');
    const { code } = await cli('analyse', 'token');
    expect([code, read('findings.md')]).to.deep.equal([0, before]);
  });

  it('reports an agent that failed unplanned in its output, exit code and page', async () => {
    const [name] = readdirSync(scratch('token/short-range/runs'));
    const run = JSON.parse(read(`short-range/runs/${name}`));
    run.failures.push({ agent: 'sima-2', reason: 'out of ideas' });
    scratch(`token/short-range/runs/${name}`, run);
    const { code, stdout, stderr } = await cli(
      'reproduce',
      'short-range',
      '--seeds',
      1,
      '--iterations',
      1,
      '--out',
      'token',
    );
    expect(code).to.equal(1);
    for (const text of [stdout, stderr, ...['report.html', 'findings.md', 'failures.csv'].map(read)])
      expect(text).to.include('out of ideas');
  });

  it('names the nearest study', async () => {
    const { code, stderr } = await cli('reproduce', 'table2');
    expect([code, stderr.includes('did you mean "table-2"')]).to.deep.equal([2, true]);
  });
});
