// Checks plans, stored runs and jobs, with Zod. What every run reads has shapes instead.
import { z } from 'zod';
import { unknownName } from '../../platform/support/nearest-name.js';
import { errorOf, show, tooManyFaults, unmet } from './complaints.js';
import type { Source } from './source.js';

const TYPE_NAMES: Record<string, string | undefined> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

function causeOf(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  switch (issue.code) {
    case 'invalid_type':
      return unmet(`must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`, input);
    case 'invalid_value':
      return unmet(`must be ${issue.values.map(show).join(' or ')}`, input);
    case 'too_small':
      if (issue.origin === 'array') return unmet(`must hold at least ${issue.minimum}`, input);
      return unmet(`must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`, input);
    case 'too_big':
      if (issue.origin === 'array') return unmet(`may hold at most ${issue.maximum}`, input);
      return unmet(`must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`, input);
    default:
      return input === undefined ? 'is missing' : undefined;
  }
}

/** An object schema that refuses an unknown key and names the nearest known one. */
export function closedObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? unknownName('key', issue.keys[0], Object.keys(shape)) : undefined,
  });
}

function parse<Schema extends z.ZodType>(
  schema: Schema,
  source: Source,
): z.ZodSafeParseResult<z.output<Schema>> {
  try {
    return schema.safeParse(source.data, { error: causeOf });
  } catch (error) {
    // Zod passes its list of problems as arguments, and runs out of stack at about a hundred thousand.
    if (error instanceof RangeError) throw tooManyFaults(source);
    throw error;
  }
}

/** The source's data as the schema reads it. Otherwise an InputError with a line for each problem. */
export function validate<Schema extends z.ZodType>(schema: Schema, source: Source): z.output<Schema> {
  const result = parse(schema, source);
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) => {
    const isUnknownKey = issue.code === 'unrecognized_keys';
    return {
      path: isUnknownKey ? [...issue.path, issue.keys[0]] : issue.path,
      cause: issue.message,
      isUnknownKey,
    };
  });
  throw errorOf(faults, source);
}
