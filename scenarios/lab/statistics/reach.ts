// Whether a sample is large enough for any result to be significant.
import { SIGNIFICANT } from './rank-tests.js';

export const testsAmong = (rivals: number): number => (rivals * (rivals - 1)) / 2;

/** At best every pair falls the same way, which gives p = 2^(1 − pairs); Holm multiplies that by the number of tests. */
export function pairsNeeded(tests: number): number {
  let pairs = 1;
  while (tests * 2 ** (1 - pairs) >= SIGNIFICANT) pairs++;
  return pairs;
}

/** How many seeds, or instances, it takes to tell any two of so many rivals apart. */
function sampleNeeded(rivals: number): number {
  return pairsNeeded(testsAmong(rivals));
}

/** For a caption: a sentence if some of a family's tests have too few pairs, and otherwise nothing. */
export function tooFewPairsNote(tests: number, fewestPairs: number): string {
  const needed = pairsNeeded(tests);
  return fewestPairs < needed
    ? ` With under ${needed} pairs, no corrected p here can fall below ${SIGNIFICANT}.`
    : '';
}

/** A warning if neither the tests by seed nor those by instance can be significant, whatever the runs find. */
export function smallSampleWarning(rivals: number, instances: number, seeds: number): string | undefined {
  const [needed, pairs] = [sampleNeeded(rivals), Math.max(instances, seeds)];
  if (rivals < 2 || pairs >= needed) return undefined;
  let fewer = rivals;
  while (fewer > 1 && sampleNeeded(fewer) > pairs) fewer--;
  return (
    `no Holm-corrected p can fall below ${SIGNIFICANT}, whatever the runs find: ` +
    `${rivals} rivals need at least ${needed} seeds or ${needed} instances, and the plan has ${seeds} and ${instances}` +
    (fewer > 1 ? `; that suffices for at most ${fewer} rivals` : '')
  );
}
