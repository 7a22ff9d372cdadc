import { z } from 'zod';
import { InputError } from '../../platform/support/errors.js';
import { unknownName } from '../../platform/support/nearest-name.js';
import { errorAt, type Source } from './source.js';

const PROBLEMS_SHOWN = 10;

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

export function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) return 'an object';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

function causeOf(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  const found = `, found ${show(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${found}`;
    case 'invalid_value':
      return `must be ${issue.values.map(show).join(' or ')}${found}`;
    case 'too_small':
      if (issue.origin === 'array') return `must hold at least ${issue.minimum}${found}`;
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}${found}`;
    case 'too_big':
      if (issue.origin === 'array') return `may hold at most ${issue.maximum}${found}`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}${found}`;
    default:
      return undefined;
  }
}

/** An object schema that refuses an unknown key and names the nearest known one. */
export function closedObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? unknownName('key', issue.keys[0], Object.keys(shape)) : undefined,
  });
}

/** One of these words, in any letter case and with stray spaces. */
export function keyword<const Word extends string>(...words: [Word, ...Word[]]): z.ZodType<Word, Word> {
  const tidy = (value: Word): unknown => (typeof value === 'string' ? value.trim().toLowerCase() : value);
  return z.preprocess(tidy, z.enum(words));
}

function parse<Schema extends z.ZodType>(
  schema: Schema,
  source: Source,
): z.ZodSafeParseResult<z.output<Schema>> {
  try {
    return schema.safeParse(source.data, { error: causeOf });
  } catch (error) {
    // Zod passes its list of problems as arguments, and runs out of stack at about a hundred thousand.
    if (error instanceof RangeError)
      throw errorAt(source, [], 'too many of its values are wrong to list them');
    throw error;
  }
}

/** The source's data as the schema reads it. Otherwise an InputError with a line for each problem. */
export function validate<Schema extends z.ZodType>(schema: Schema, source: Source): z.output<Schema> {
  const result = parse(schema, source);
  if (result.success) return result.data;
  // A misspelt key explains the missing one, so it comes first.
  const isUnknownKey = (issue: z.core.$ZodIssue): number => Number(issue.code === 'unrecognized_keys');
  const issues = result.error.issues.toSorted((a, b) => isUnknownKey(b) - isUnknownKey(a));
  const lines = issues.slice(0, PROBLEMS_SHOWN).map((issue) => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
    return `${source.place(path)}: ${issue.message}`;
  });
  if (issues.length > PROBLEMS_SHOWN) lines.push(`and ${issues.length - PROBLEMS_SHOWN} more problems`);
  throw new InputError(lines.join('\n'));
}
