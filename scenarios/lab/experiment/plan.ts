import { z } from 'zod';
import type { Source } from '../../files/source.js';
import { closedObject, keyword, validate } from '../../files/validate.js';
import type { GenerateOptions } from '../../green-sarp/generate.js';
import type { Fleet, Instance } from '../../green-sarp/instance.js';
import type { Faults } from '../../../platform/index.js';
import type { ParameterValue } from '../../../protocols/index.js';
import { ALGORITHMS, type Algorithm } from '../../green-sarp/solve/algorithm-names.js';
import type { SolveOptions } from '../../green-sarp/solve/options.js';

export const PLAN_FORMAT = 'sac-ma-plan/1';

/** The options of `solve` that a plan may fix or vary under `settings`. */
const SETTINGS = [
  'agents',
  'iterations',
  'initialTemperature',
  'finalTemperature',
  'cooling',
  'nonImproving',
  'diversity',
  'odds',
  'stationChoice',
  'timeLimit',
  'clock',
  'roundMilliseconds',
  'maxRounds',
] as const;

/** A list in place of a value is a factor: each of its values is tried. */
type Varied<Values> = { readonly [Name in keyof Values]?: Values[Name] | readonly Values[Name][] };

/** One of `file`, `generate` and `instance`. */
export interface PlannedInstance {
  readonly file?: string;
  readonly generate?: GenerateOptions;
  readonly instance?: Instance;
  readonly name?: string;
  readonly fleet?: Partial<Fleet & Pick<Instance, 'speed'>>;
  /** The best known profit, to measure gaps from. Without it, the experiment's own best stands in. */
  readonly known?: number;
}

export interface PlannedProtocol {
  readonly protocol: string;
  readonly parameters?: Varied<Record<string, ParameterValue>>;
}

/** Every combination of these is run. A plan file's paths are relative to the file. */
export interface ExperimentPlan {
  readonly format?: typeof PLAN_FORMAT;
  readonly name?: string;
  readonly instances: readonly (string | PlannedInstance)[];
  readonly algorithms?: readonly Algorithm[];
  /** The default is each algorithm's own. */
  readonly protocols?: readonly (string | PlannedProtocol)[];
  readonly settings?: Varied<Pick<SolveOptions, (typeof SETTINGS)[number]>>;
  readonly faults?: readonly Faults[];
  /** A count, meaning 1 to it, or the seeds themselves. The default is 10. */
  readonly seeds?: number | readonly number[];
  /** Holds the rivals to one budget, or to one for each algorithm. */
  readonly evaluations?: number | Partial<Record<Algorithm, number>>;
}

const object = z.looseObject({});
const count = z.int().min(1);

/** Lets a plain value stand for an object, without a union's vague complaints. */
function orShorthand<Schema extends z.ZodType>(
  type: string,
  expand: (value: never) => unknown,
  schema: Schema,
): z.ZodPreprocess<Schema> {
  return z.preprocess((value) => (typeof value === type ? expand(value as never) : value), schema);
}

const instanceSchema = closedObject({
  file: z.string(),
  generate: object,
  instance: object,
  name: z.string(),
  fleet: object,
  known: z.number(),
})
  .partial()
  .refine(
    ({ file, generate, instance }) =>
      [file, generate, instance].filter((each) => each !== undefined).length === 1,
    'give one of file, generate and instance',
  );

const MOST_SEEDS = 10_000;

const planSchema = closedObject({
  format: z.literal(PLAN_FORMAT).optional(),
  name: z.string().optional(),
  instances: z.array(orShorthand('string', (file: string) => ({ file }), instanceSchema)).min(1),
  algorithms: z
    .array(keyword(...ALGORITHMS))
    .min(1)
    .default(['sac-ma']),
  protocols: z
    .array(
      orShorthand(
        'string',
        (protocol: string) => ({ protocol }),
        closedObject({ protocol: z.string(), parameters: object.default({}) }),
      ),
    )
    .min(1)
    .optional(),
  settings: closedObject(Object.fromEntries(SETTINGS.map((name) => [name, z.unknown().optional()]))).default(
    {},
  ),
  faults: z.array(object).min(1).default([{}]),
  seeds: z
    .union([count.max(MOST_SEEDS), z.array(z.int()).min(1).max(MOST_SEEDS)], {
      error: `must be a count up to ${MOST_SEEDS}, or a list of whole numbers`,
    })
    .default(10)
    .transform((seeds) =>
      typeof seeds === 'number' ? Array.from({ length: seeds }, (_, index) => index + 1) : seeds,
    )
    .refine((seeds) => new Set(seeds).size === seeds.length, 'a seed is repeated'),
  // What is no object is one budget for all, and is checked as such with the other options.
  evaluations: z
    .preprocess(
      (budget) =>
        typeof budget === 'object'
          ? budget
          : Object.fromEntries(ALGORITHMS.map((algorithm) => [algorithm, budget])),
      closedObject(Object.fromEntries(ALGORITHMS.map((algorithm) => [algorithm, z.unknown().optional()]))),
    )
    .default({}),
});

export type CheckedPlan = z.output<typeof planSchema>;

/** Checks a plan's form. Its instances and options are checked as they are expanded. */
export function planFrom(source: Source): CheckedPlan {
  return validate(planSchema, source);
}
