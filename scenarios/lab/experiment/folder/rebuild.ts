import { basename, join, resolve } from 'node:path';
import { InputError } from '../../../../platform/support/errors.js';
import { analysesOf, type Analysis } from '../analysis.js';
import { keysOf, runCountOf, type Design } from '../design.js';
import { hashOf } from '../hash.js';
import { keepReplaced, saveFiles } from '../result-files.js';
import { RunStore } from '../store.js';
import { inferDesigns } from './inferred-designs.js';
import { recordedPlans } from './recorded-plans.js';
import { saveIndex, withOwnRuns } from './run-index.js';

/** The runs of one plan and one version. */
export interface AnalysedPlan {
  /** Where its tables, figures and report now are. */
  readonly folder: string;
  readonly version: string;
  readonly analysis: Analysis;
  /** One for each measure of a model. `analysis` is the first. */
  readonly analyses: readonly Analysis[];
  /** How many of its runs are not stored, or cannot be read. */
  readonly missing: number;
}

export interface RebuiltFolder {
  /** The latest first. */
  readonly plans: readonly AnalysedPlan[];
  readonly files: readonly string[];
  /** For each stored run that cannot be read, its path and the cause. */
  readonly unreadable: readonly string[];
}

function sideFolder(folder: string, { name, version, keys }: Design): string {
  const title = `${name.slice(0, 40)}-${version.slice(0, 20)}`.replace(/[^\w.]+/g, '-').replace(/^[-.]+/, '');
  return join(folder, 'other-plans', `${title}-${hashOf(keys).slice(0, 8)}`);
}

/** Writes the results of every run in an experiment's folder: the latest plan's there, and each other's in a folder below. */
export async function rebuildFolder(
  folder: string,
  onNotice: (text: string) => void,
): Promise<RebuiltFolder> {
  const store = new RunStore(folder);
  const { runs, unreadable } = store.loadAll();
  if (runs.size === 0)
    throw new InputError(
      unreadable.length > 0
        ? `${store.folder}: none of its runs can be read, such as ${unreadable[0]}`
        : `${store.folder}: it holds no runs`,
    );
  for (const problem of unreadable) onNotice(`left out: ${problem}`);

  const recorded = await recordedPlans(folder, () => runs, onNotice);
  const claimed = new Set(recorded.flatMap(keysOf));
  const strays = [...runs.values()].filter(({ key }) => !claimed.has(key));
  const designs = [...withOwnRuns(recorded, runs.keys()), ...inferDesigns(basename(resolve(folder)), strays)];
  // Before the tables are replaced, since they may be the only record of their plan.
  saveIndex(folder, withOwnRuns(recorded, store.keys()));

  // The chart library is slow to load, and only this step needs it.
  const { resultFiles } = await import('../output/report.js');
  const files: string[] = [];
  const plans = designs.map((design, index): AnalysedPlan => {
    const own = index === 0 ? folder : sideFolder(folder, design);
    const analyses = analysesOf(design, runs);
    const [analysis] = analyses;
    const texts = resultFiles(analyses);
    keepReplaced(own, texts, 'runs.csv', onNotice);
    files.push(...saveFiles(own, texts));
    const count = analysis.observations.length;
    if (index > 0)
      onNotice(
        `${folder} also holds runs of another plan or version; the results of those ${count} are in ${own}`,
      );
    for (const note of analysis.notes ?? []) onNotice(`${own}: ${note}`);
    return { folder: own, version: design.version, analysis, analyses, missing: runCountOf(design) - count };
  });
  return { plans, files, unreadable };
}
