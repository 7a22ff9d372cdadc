import { z } from 'zod';
import type { MessageCounts } from '../../../agents/index.js';
import type { Better } from '../../../agents/problem.js';
import type { ProblemOptions } from '../solve/options.js';
import type { NamedInstance } from '../solve/problem-handle.js';
import type { TeamRole } from '../solve/team-form.js';
import type { UnplannedFailure } from './failures.js';

export const RUN_FORMAT = 'sac-ma-run/2';

/** What an experiment studies. */
export interface Subject {
  readonly kind: 'problem' | 'model';
  readonly name: string;
  /** What rivals are compared by: a problem's objective, or each of a model's measures. */
  readonly measures: Readonly<Record<string, Better>>;
}

/** A model's run has only `parameters`, `faults` and `seed`. */
export type JobOptions = Omit<ProblemOptions, 'algorithm' | 'team' | 'protocol'> & {
  readonly algorithm?: string;
  readonly team?: readonly (TeamRole<string> & { readonly name: string })[];
  readonly protocol?: string;
};

/** What a runner process is sent. A problem, a model, an algorithm and a protocol are each a built-in name or a path. */
export type Job = { readonly options: JobOptions } & (
  ({ readonly problem: string } & NamedInstance) | { readonly model: string }
);

export interface FinishedRun {
  readonly status: 'done';
  readonly feasible: boolean;
  /** The subject's measures, and any further figures. An infeasible run may lack some. */
  readonly measures: Readonly<Record<string, number | undefined>>;
  /** The name that the protocol gives itself. This and the next two are a problem's. */
  readonly protocol?: string;
  readonly evaluations?: number;
  /** The solution file. */
  readonly solution?: object;
  readonly messages: Pick<MessageCounts, 'total'> & Partial<MessageCounts>;
  /** Planned crashes included. */
  readonly failures: readonly UnplannedFailure[];
  readonly warnings: readonly string[];
  /** Of the whole process, so over all its threads. */
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  /** Each feasible new best, with the evaluations and the seconds spent by then. */
  readonly curve: readonly (readonly [evaluations: number, value: number, seconds?: number])[];
  /** A model's time series. */
  readonly series?: Readonly<Record<string, readonly (readonly [round: number, value: number])[]>>;
}

export type RunOutcome =
  FinishedRun | { readonly status: 'failed'; readonly reason: string; readonly place?: string };

const amount = z.number().min(0);
const failure = { reason: z.string(), place: z.string().optional() };

export const subjectSchema = z.object({
  kind: z.enum(['problem', 'model']),
  name: z.string(),
  measures: z
    .record(z.string(), z.enum(['more', 'less']))
    .refine((each) => Object.keys(each).length > 0, 'is empty'),
});

export const outcomeSchema = z.discriminatedUnion('status', [
  z.object({ status: z.literal('failed'), ...failure }),
  z.object({
    status: z.literal('done'),
    feasible: z.boolean(),
    measures: z.record(z.string(), z.number()),
    protocol: z.string().optional(),
    evaluations: amount.optional(),
    solution: z.looseObject({}).optional(),
    messages: z.object({ total: amount, cooperation: amount.optional() }),
    failures: z.array(z.object({ agent: z.string(), ...failure })),
    warnings: z.array(z.string()),
    cpuSeconds: amount,
    wallSeconds: amount,
    curve: z.array(z.tuple([amount, z.number(), amount.optional()])),
    series: z.record(z.string(), z.array(z.tuple([amount, z.number()]))).optional(),
  }),
]);

/** The parts of a stored run that say which run it is. */
export const headSchema = z.object({
  version: z.string(),
  subject: subjectSchema,
  instance: z.object({ name: z.string(), hash: z.string() }),
  options: z.object({
    seed: z.int(),
    algorithm: z.string().optional(),
    team: z.array(z.object({ name: z.string(), agents: z.int() })).optional(),
    protocol: z.string().optional(),
    parameters: z.looseObject({}).optional(),
    faults: z.object({ crashes: z.array(z.object({ agent: z.string() })).optional() }).optional(),
  }),
});

/** The content of one file in an experiment's `runs` folder. */
export type StoredRun = RunOutcome & {
  readonly format: typeof RUN_FORMAT;
  /** A hash of the subject, the instance, the rival, the seed and the version. It names the file. */
  readonly key: string;
  readonly version: string;
  readonly subject: Subject;
  /** For a model, its own name. */
  readonly instance: { readonly name: string; readonly hash: string };
  readonly options: JobOptions & { readonly seed: number };
};
