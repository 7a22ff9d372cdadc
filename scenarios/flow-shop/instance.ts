export interface FlowShop {
  /** `times[machine][job]`, both counted from 0. They are whole numbers. */
  readonly times: readonly (readonly number[])[];
  /** From which Taillard's generator makes the times. */
  readonly seed?: number;
  readonly upperBound?: number;
  readonly lowerBound?: number;
}

export interface Schedule {
  /** The jobs, counted from 1, in the order in which every machine takes them. */
  readonly order: readonly number[];
}

export const MOST_JOBS = 5000;
export const MOST_MACHINES = 500;
/** Of all times together, so that the searches can count in 32 bits. */
export const MOST_WORK = 1_000_000_000;
