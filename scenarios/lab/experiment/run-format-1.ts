// The first format of a stored run knew only Green-SARP, and kept its figures inside the solution.
import { z } from 'zod';
import type { Source } from '../../files/source.js';
import { validate } from '../../files/validate.js';
import { RUN_FORMAT, type FinishedRun, type Subject } from './stored-run.js';

export const RUN_FORMAT_1 = 'sac-ma-run/1';
export const SUBJECT_OF_FORMAT_1: Subject = {
  kind: 'problem',
  name: 'green-sarp',
  measures: { profit: 'more' },
};

const amount = z.number().min(0);
const finishedSchema = z.object({
  solution: z.object({
    feasible: z.boolean(),
    profit: z.number(),
    distance: amount,
    routes: z.array(z.object({ nodes: z.array(z.int()), times: z.array(z.number()) })),
    unserved: z.array(z.object({})),
    run: z.object({
      protocol: z.string(),
      evaluations: amount,
      messages: z.object({ total: amount, cooperation: amount }),
      failures: z.array(z.object({ agent: z.string(), reason: z.string() })),
    }),
  }),
});

function figuresOf(source: Source): Partial<FinishedRun> {
  const { feasible, profit, distance, routes, unserved, run } = validate(finishedSchema, source).solution;
  const refuels = routes.flatMap(({ nodes }) => nodes).filter((node) => node < 0).length;
  return {
    feasible,
    measures: { profit, distance, unserved: unserved.length, refuels },
    ...run,
    warnings: [],
  };
}

/** The same run in today's format. Nothing of it is left out. */
export function upgradeRun(source: Source): object {
  const stored = source.data as { status?: unknown };
  return {
    ...stored,
    format: RUN_FORMAT,
    subject: SUBJECT_OF_FORMAT_1,
    ...(stored.status === 'done' && figuresOf(source)),
  };
}
