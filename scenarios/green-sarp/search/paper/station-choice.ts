// Apart from the refueller, so that `--help` need not load it.
export const STATION_CHOICES = ['least-detour', 'nearest'] as const;

/** Two readings of the paper's "nearest" station: nearest to the way to the next stop, or to the vehicle. */
export type StationChoice = (typeof STATION_CHOICES)[number];
