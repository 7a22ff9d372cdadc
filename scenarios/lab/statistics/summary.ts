import { studentt } from './distributions.js';

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** NaN for no values. */
export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The largest size among the values that are numbers, or 0. */
export function largestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
}

/** Half the width of the mean's 95% confidence interval, by Student's t. NaN for under two values. */
export function confidenceMargin(values: readonly number[]): number {
  const { length } = values;
  if (length < 2) return NaN;
  const centre = mean(values);
  const variance = sum(values.map((value) => (value - centre) ** 2)) / (length - 1);
  return studentt.inv(0.975, length - 1) * Math.sqrt(variance / length);
}

/** By linear interpolation, as R and pandas do by default. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (position % 1) * (above - below);
}
