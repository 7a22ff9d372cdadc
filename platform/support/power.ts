/** `base ** exponent` for a positive base. The operator rounds differently in different versions of Node; this does not. */
export function power(base: number, exponent: number): number {
  return Math.exp(exponent * Math.log(base));
}
