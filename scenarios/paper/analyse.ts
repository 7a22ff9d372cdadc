import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { warn } from '../files/read-text.js';
import { InputError } from '../../platform/support/errors.js';
import { fileProblem } from '../../platform/files/file-facts.js';
import type { Analysis } from '../lab/experiment/analysis.js';
import { rebuildFolder, type AnalysedPlan, type RebuiltFolder } from '../lab/experiment/folder/rebuild.js';
import { RunStore } from '../lab/experiment/store.js';
import { EXPERIMENT_NAME, rebuildReproduction } from './rebuild.js';
import type { Reproduction } from './write-up.js';

export interface AnalyseOptions {
  /** Hears what was left out, moved or assumed. The default is a process warning. */
  readonly onNotice?: (text: string) => void;
}

export interface AnalyseResult extends RebuiltFolder {
  /** Of the latest plan. Absent for a reproduction's folder, whose experiments are all in `plans`. */
  readonly analysis?: Analysis;
  /** For a reproduction's folder, if its experiments are complete and of one version and budget. */
  readonly reproduction?: Reproduction;
}

function hasRuns(folder: string): boolean {
  try {
    return statSync(join(folder, 'runs')).isDirectory();
  } catch {
    return false;
  }
}

function namesIn(folder: string): string[] {
  try {
    if (statSync(folder).isDirectory()) return readdirSync(folder).sort();
  } catch (error) {
    throw new InputError(`${folder}: cannot be read: ${fileProblem(error)}`, { cause: error });
  }
  throw new InputError(`${folder}: it is a file; give the folder that experiment or reproduce wrote`);
}

/** Rebuilds the tables, figures and report of what `experiment` or `reproduce` stored, in any version. It runs nothing. */
export async function analyse(
  folder: string,
  { onNotice = warn }: AnalyseOptions = {},
): Promise<AnalyseResult> {
  const names = namesIn(folder);
  if (hasRuns(folder)) {
    const rebuilt = await rebuildFolder(folder, onNotice);
    return { ...rebuilt, analysis: rebuilt.plans[0].analysis };
  }

  const below = names.filter((name) => hasRuns(join(folder, name)));
  // A reproduction that was interrupted may have begun a folder and stored nothing.
  const experiments = below.filter(
    (name) => EXPERIMENT_NAME.test(name) && new RunStore(join(folder, name)).keys().size > 0,
  );
  if (experiments.length === 0) {
    const meant =
      basename(resolve(folder)) === 'runs' ? dirname(resolve(folder)) : below[0] && join(folder, below[0]);
    throw new InputError(
      `${folder}: it holds no stored runs, which experiment and reproduce keep in a folder "runs"${meant ? `; did you mean ${meant}?` : ''}`,
    );
  }
  for (const name of below.filter((each) => !experiments.includes(each)))
    onNotice(`left out: ${join(folder, name)}, which is empty or no part of the reproduction`);
  const parts = new Map<string, RebuiltFolder>();
  for (const name of experiments) parts.set(name, await rebuildFolder(join(folder, name), onNotice));
  const latest = new Map<string, AnalysedPlan>([...parts].map(([name, { plans }]) => [name, plans[0]]));
  const { reproduction, files } = await rebuildReproduction(folder, latest, onNotice);
  const all = [...parts.values()];
  return {
    reproduction,
    plans: all.flatMap((part) => part.plans),
    files: [...files, ...all.flatMap((part) => part.files)],
    unreadable: all.flatMap((part) => part.unreadable),
  };
}
