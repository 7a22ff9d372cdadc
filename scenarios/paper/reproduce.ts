import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText, warn } from '../files/read-text.js';
import { InputError } from '../../platform/support/errors.js';
import { unknownName } from '../../platform/support/nearest-name.js';
import { VERSION } from '../../platform/support/version.js';
import { inFolder, keepReplaced, saveFiles } from '../lab/experiment/result-files.js';
import { Interrupted, RunningBench } from './running-bench.js';
import { STUDIES } from './studies.js';
import { STUDY_NAMES, type StudyName } from './study-names.js';
import type { Finding, ReproduceOptions } from './study.js';
import { FINDINGS_FILE, ranBy, reproductionFiles, reproductionOf, type Reproduction } from './write-up.js';

/** Runs the studies and writes what they found. Undefined if it was aborted; the same call then resumes. */
export async function reproduce(
  options: ReproduceOptions,
  studies: readonly StudyName[] = STUDY_NAMES,
): Promise<Reproduction | undefined> {
  const stranger = studies.find((name) => !STUDY_NAMES.includes(name));
  if (stranger !== undefined) throw new InputError(unknownName('study', stranger, STUDY_NAMES));
  const { out, onNotice = warn, quick, seeds = quick ? 2 : 10, iterations = quick ? 25 : 1000 } = options;
  const scale = { seeds, iterations };
  for (const [name, count] of Object.entries(scale)) {
    if (!Number.isInteger(count) || count < 1)
      throw new InputError(`${name} must be a whole number from 1, found ${count}`);
  }
  inFolder(out, () => mkdirSync(out, { recursive: true }));

  const bench = new RunningBench(options, scale);
  const findings: Finding[] = [];
  try {
    for (const name of studies) findings.push(await STUDIES[name](bench));
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  } finally {
    bench.close();
  }
  const reproduction = reproductionOf(findings, bench.analyses, scale, VERSION);
  const files = await reproductionFiles(reproduction);
  // Another version's findings cannot be had again by running this one.
  const earlier = await readText(join(out, FINDINGS_FILE), { onNotice }).catch(() => '');
  if (!earlier.includes(ranBy(VERSION))) keepReplaced(out, files, FINDINGS_FILE, onNotice);
  saveFiles(out, files);
  return reproduction;
}
