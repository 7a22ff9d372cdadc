// The statistics as users call them. A NaN among their numbers would give a p that looks sound and is not.
import { z } from 'zod';
import { InputError } from '../../../platform/support/errors.js';
import { valueSource } from '../../files/source.js';
import { validate } from '../../files/validate.js';
import * as rankTests from '../statistics/rank-tests.js';
import * as summary from '../statistics/summary.js';
import * as comparisons from './comparisons.js';

const numbers = z.array(z.number());
const table = z
  .array(numbers.min(2))
  .min(1)
  .refine(
    (rows) => rows.every((row) => row.length === rows[0].length),
    'each needs one value for each rival',
  );

/** Wilcoxon's signed-rank test of paired differences, with their Hodges-Lehmann estimate and its 95% interval. */
export function pairedTest(differences: readonly number[], ...rest: never[]): comparisons.PairedTest {
  if (Array.isArray(rest[0])) throw new InputError('pairedTest takes one list: the differences of the pairs');
  return comparisons.pairedTest(validate(numbers, valueSource(differences, 'the differences')));
}

/** Friedman's test. Each block holds one value for each rival, and rank 1 is the smallest. */
export function friedman(blocks: readonly (readonly number[])[]): rankTests.FriedmanTest {
  return rankTests.friedman(validate(table, valueSource(blocks, 'the blocks')));
}

/** Holm's correction for a family of p-values, in their given order. */
export function holm(pValues: readonly number[]): number[] {
  return rankTests.holm(validate(z.array(z.number().min(0).max(1)), valueSource(pValues, 'the p-values')));
}

/** Half the width of the mean's 95% confidence interval, by Student's t. NaN for under two values. */
export function confidenceMargin(values: readonly number[]): number {
  return summary.confidenceMargin(validate(numbers, valueSource(values, 'the values')));
}
