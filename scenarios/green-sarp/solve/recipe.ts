/** What an algorithm makes of the options: the society to run. */
export interface Recipe {
  readonly search: string;
  readonly protocol: string;
  readonly agents: number;
  readonly nonImproving: number | null;
  readonly evaluations: number | undefined;
  /** The routes of a warm start. */
  readonly start?: readonly (readonly number[])[];
  /** The search's own settings, with every default filled in. */
  readonly settings: object;
}
