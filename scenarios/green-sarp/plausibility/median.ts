/** One of the values, also where their count is even. NaN if there are none. */
export function lowerMedian(values: readonly number[]): number {
  return Float64Array.from(values).sort()[(values.length - 1) >> 1] ?? NaN;
}
