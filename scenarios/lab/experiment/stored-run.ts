import { z } from 'zod';
import type { Instance } from '../../green-sarp/instance.js';
import type { SolveOptions } from '../../green-sarp/solve/options.js';
import type { SolveResult } from '../../green-sarp/solve/result.js';

export const RUN_FORMAT = 'sac-ma-run/1';

/** What a runner process is sent. */
export interface Job {
  readonly instance: Instance;
  readonly options: SolveOptions;
}

export type RunOutcome =
  | {
      readonly status: 'done';
      readonly solution: SolveResult['solution'];
      /** Of the whole process, so over all its threads. */
      readonly cpuSeconds: number;
      readonly wallSeconds: number;
      /** Each feasible new best, with the evaluations spent by then. */
      readonly curve: readonly (readonly [evaluations: number, profit: number])[];
      /** Where the user's code threw, for each of the solution's failures. The solution itself holds no paths. */
      readonly places?: readonly (string | null)[];
    }
  | { readonly status: 'failed'; readonly reason: string; readonly place?: string };

const amount = z.number().min(0);

/** The parts of an outcome that the analysis reads. */
export const outcomeSchema = z.discriminatedUnion('status', [
  z.object({ status: z.literal('failed'), reason: z.string(), place: z.string().optional() }),
  z.object({
    status: z.literal('done'),
    solution: z.object({
      feasible: z.boolean(),
      profit: z.number(),
      distance: amount,
      routes: z.array(z.object({ nodes: z.array(z.int()), times: z.array(z.number()) })),
      unserved: z.array(z.object({})),
      run: z.object({
        protocol: z.string(),
        evaluations: amount,
        rounds: amount,
        repeatable: z.boolean(),
        messages: z.object({ total: amount, cooperation: amount }),
        failures: z.array(z.object({ agent: z.string(), reason: z.string() })),
        warnings: z.array(z.string()).optional(),
      }),
    }),
    cpuSeconds: amount,
    wallSeconds: amount,
    curve: z.array(z.tuple([amount, z.number()])),
    places: z.array(z.string().nullable()).optional(),
  }),
]);

/** The parts of a stored run that say which run it is. */
export const headSchema = z.object({
  version: z.string(),
  instance: z.object({ name: z.string(), hash: z.string() }),
  options: z.object({
    seed: z.int(),
    protocol: z.string().optional(),
    parameters: z.looseObject({}).optional(),
    faults: z.object({ crashes: z.array(z.object({ agent: z.string() })).optional() }).optional(),
  }),
});

/** The content of one file in an experiment's `runs` folder. */
export type StoredRun = RunOutcome & {
  readonly format: typeof RUN_FORMAT;
  /** A hash of the instance, the rival, the seed and the version. It names the file. */
  readonly key: string;
  readonly version: string;
  readonly instance: { readonly name: string; readonly hash: string };
  readonly options: SolveOptions & { readonly seed: number };
};
