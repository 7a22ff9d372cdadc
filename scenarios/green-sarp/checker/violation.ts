/** Comparisons allow this much. */
export const TOLERANCE = 1e-6;

/** Each kind of violation, with the number of its rule in the problem's definition. */
const RULE_NUMBERS = {
  'fleet-size': 1,
  depot: 1,
  'served-once': 2,
  'serve-all': 2,
  'time-window': 3,
  'travel-time': 3,
  duration: 4,
  'depot-window': 4,
  capacity: 5,
  pooling: 6,
  'stops-per-ride': 7,
  'ride-time': 8,
  range: 9,
  'refuel-with-passenger': 10,
  'stated-profit': null,
} as const;

export type ViolationKind = keyof typeof RULE_NUMBERS;

export interface Violation {
  readonly kind: ViolationKind;
  /** Null for a wrong stated profit, which breaks no rule of the problem. */
  readonly rule: number | null;
  /** Counted from 1. Absent where the solution as a whole is at fault. */
  readonly route?: number;
  readonly message: string;
}

export type Complain = (kind: ViolationKind, message: string) => void;

export function complaintsInto(violations: Violation[], route?: number): Complain {
  return (kind, message) => violations.push({ kind, rule: RULE_NUMBERS[kind], route, message });
}

export function describeViolation({ kind, rule, route, message }: Violation): string {
  return `${rule === null ? kind : `rule ${rule} (${kind})`}: ${route ? `route ${route}: ` : ''}${message}`;
}

/** Enough digits to show a breach of the tolerance. */
export function figure(value: number): string {
  return String(Number(value.toFixed(6)));
}
