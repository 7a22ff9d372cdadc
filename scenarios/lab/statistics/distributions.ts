import { createRequire } from 'node:module';

/** The part of jStat that we use. It ships no types. */
interface Distributions {
  normal: { cdf(x: number, mean: number, deviation: number): number };
  chisquare: { cdf(x: number, freedom: number): number };
  studentt: { inv(probability: number, freedom: number): number };
}

export const { normal, chisquare, studentt } = createRequire(import.meta.url)('jstat') as Distributions;
