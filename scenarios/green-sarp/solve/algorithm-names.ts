// Apart from the algorithms themselves, so that `--help` need not load them.
export const ALGORITHMS = ['sac-ma', 'sac', 'sa-cm', 'lns-ma'] as const;

export type Algorithm = (typeof ALGORITHMS)[number];
