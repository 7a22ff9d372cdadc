/** As in 9999, 100000 or the largest integer of a machine, by which people mean "never" or "no road". */
export const isStandIn = (value: number): boolean =>
  /^(9{3,}(\.9+)?|10{3,}|\d0{6,}|32767|65535|2147483647|4294967295)$/.test(String(value));
