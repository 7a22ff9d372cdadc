/** The paper's T0, TF, α and Iter. */
export interface Cooling {
  readonly initialTemperature: number;
  readonly finalTemperature: number;
  /** The factor on the temperature after each level. */
  readonly cooling: number;
  /** Candidates in each level. */
  readonly iterations: number;
}

/** How many temperatures lie above the final one. There is always one. */
export function levelCount({
  initialTemperature,
  finalTemperature,
  cooling,
}: Omit<Cooling, 'iterations'>): number {
  return Math.max(
    1,
    Math.ceil(Math.log(finalTemperature / initialTemperature) / Math.log(cooling) - 1e-9) || 0,
  );
}

/** A module's types are not checked as it loads, and a schedule with a misspelt key would never end. */
export function assertCooling(schedule: Cooling): void {
  for (const key of ['initialTemperature', 'finalTemperature', 'cooling', 'iterations'] as const) {
    if (!(schedule[key] >= 0))
      throw new RangeError(`the schedule's ${key} must be a number from 0, found ${schedule[key]}`);
  }
}
