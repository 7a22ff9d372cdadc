import { InputError } from '../platform/index.js';
import { unknownName } from '../platform/support/nearest-name.js';

export type ParameterValue = number | boolean | string;

/** A setting of a protocol, a search, a generator or a model. Its type is that of its default. */
export interface Parameter<Value extends ParameterValue = ParameterValue> {
  readonly default: Value;
  readonly description?: string;
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  readonly choices?: readonly string[];
}

export type Parameters = Readonly<Record<string, Parameter>>;

type Widen<Value> = Value extends number ? number : Value extends boolean ? boolean : string;

export type ValuesOf<Declared extends Parameters> = {
  readonly [Name in keyof Declared]: Declared[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : Widen<Declared[Name]['default']>;
};

/** A flag gives text, whatever the parameter's type. */
function fromText(value: unknown, type: string): unknown {
  if (typeof value !== 'string') return value;
  if (type === 'number' && value.trim() !== '' && Number.isFinite(Number(value))) return Number(value);
  if (type === 'boolean' && (value === 'true' || value === 'false')) return value === 'true';
  return value;
}

function demandOn(
  value: unknown,
  { default: usual, min, max, integer, choices }: Parameter,
): string | undefined {
  if (typeof usual === 'boolean') return typeof value === 'boolean' ? undefined : 'true or false';
  if (typeof usual === 'string') {
    if (choices && !choices.includes(value as string)) return `one of ${choices.join(', ')}`;
    return typeof value === 'string' ? undefined : 'text';
  }
  if (typeof value !== 'number' || !Number.isFinite(value)) return 'a number';
  if (integer && !Number.isInteger(value)) return 'a whole number';
  if (min !== undefined && value < min) return `at least ${min}`;
  return max !== undefined && value > max ? `at most ${max}` : undefined;
}

function lacksDefault(owner: string, name: string): InputError {
  return new InputError(`${owner}: parameter ${name} needs a default, as in { default: 10 }`);
}

/** Refuses a declaration unless each parameter has a default that it allows. */
export function assertParameters(owner: string, declared: unknown): asserts declared is Parameters {
  if (typeof declared !== 'object' || declared === null || Array.isArray(declared))
    throw new InputError(`${owner}: parameters must be an object`);
  for (const [name, parameter] of Object.entries(declared) as [string, Partial<Parameter> | null][]) {
    if (!['number', 'boolean', 'string'].includes(typeof parameter?.default)) throw lacksDefault(owner, name);
  }
  resolveParameters(owner, declared as Parameters, {});
}

/** The given values, checked, and the defaults of the rest. */
export function resolveParameters(
  /** Such as `protocol gossip`. */
  owner: string,
  declared: Parameters,
  given: Readonly<Record<string, unknown>>,
): Record<string, ParameterValue> {
  const stranger = Object.keys(given).find((name) => !Object.hasOwn(declared, name));
  if (stranger !== undefined) {
    throw new InputError(`${owner}: ${unknownName('parameter', stranger, Object.keys(declared))}`);
  }
  const entries = Object.entries(declared).map(([name, parameter]): [string, ParameterValue] => {
    // A protocol may lack a default, as long as every run gives a number for it.
    const usual = (parameter as Partial<Parameter> | null)?.default;
    if (usual === undefined && typeof given[name] !== 'number') throw lacksDefault(owner, name);
    const value = fromText(given[name] ?? usual, typeof usual);
    const demand = demandOn(value, parameter);
    if (demand) throw new InputError(`${owner}: ${name} must be ${demand}, found ${JSON.stringify(value)}`);
    return [name, value as ParameterValue];
  });
  return Object.fromEntries(entries);
}

/** A parameter that counts something, from 1. */
export function count(usual: number, description: string): Parameter<number> {
  return { default: usual, description, min: 1, integer: true };
}

export const TIMEOUT = count(10, 'Rounds to wait for an answer.');
