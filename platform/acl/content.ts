const MAX_DEPTH = 100;
/** Content that holds one part many times is small, yet its copy could fill the memory. */
const MAX_VALUES = 10_000_000;
let valuesLeft = 0;
const shared = new WeakSet<object>();

class NotPlainData extends Error {
  readonly path: (string | number)[] = [];
}

/** JSON has no -0, and content must be the same under every transport. */
const withoutMinusZero = (value: number): number => value + 0;

function copyChild(value: unknown, key: string | number, depth: number): unknown {
  if (--valuesLeft < 0) throw new RangeError(`a message may hold at most ${MAX_VALUES} values`);
  // Most values are these.
  if (typeof value === 'string') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return withoutMinusZero(value);
  try {
    return copy(value, depth + 1);
  } catch (error) {
    if (error instanceof NotPlainData) error.path.unshift(key);
    throw error;
  }
}

/** Solutions are mostly such lists, and nobody can change one, so it needs no copy. */
function isFrozenCounts(items: readonly unknown[]): boolean {
  if (!Object.isFrozen(items)) return false;
  for (let index = 0; index < items.length; index++) {
    if (!Number.isInteger(items[index]) || Object.is(items[index], -0)) return false;
  }
  return true;
}

function copyObject(value: object, depth: number): object {
  if (depth > MAX_DEPTH) throw new NotPlainData(`is circular or nested over ${MAX_DEPTH} deep`);
  if (shared.has(value)) return value;
  return Array.isArray(value) ? copyArray(value, depth) : copyFields(value, depth);
}

function copyArray(value: readonly unknown[], depth: number): readonly unknown[] {
  if (isFrozenCounts(value)) return value;
  const items = new Array<unknown>(value.length);
  for (let index = 0; index < value.length; index++) items[index] = copyChild(value[index], index, depth);
  return Object.freeze(items);
}

function copyFields(value: object, depth: number): object {
  // Read first, since V8 then knows the object's shape, and with it the prototype.
  const { constructor } = value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) {
    throw new NotPlainData(`is an instance of ${constructor.name}`);
  }
  const fields: Record<string, unknown> = {};
  for (const key in value) {
    const field = (value as Record<string, unknown>)[key];
    if (key === '__proto__') throw new NotPlainData('has the key __proto__');
    if (field !== undefined) fields[key] = copyChild(field, key, depth);
  }
  return Object.freeze(fields);
}

function copy(value: unknown, depth: number): unknown {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      if (!Number.isFinite(value)) throw new NotPlainData(`is ${value}`);
      return withoutMinusZero(value);
    case 'object':
      return value === null ? null : copyObject(value, depth);
    default:
      throw new NotPlainData(value === undefined ? 'is undefined' : `is a ${typeof value}`);
  }
}

/** A frozen deep copy of plain data. Receivers share it, and none of them can change it. */
export function seal<T>(value: T, what: string): T {
  return value === undefined ? value : sealDefined(value, what);
}

function sealDefined<T>(value: T, what: string): T {
  valuesLeft = MAX_VALUES;
  try {
    return copy(value, 0) as T;
  } catch (error) {
    if (!(error instanceof NotPlainData)) throw error;
    const place = [what, ...error.path.slice(0, 8)].join('.');
    throw new TypeError(`${place} ${error.message}; only what JSON can hold may pass between agents`, {
      cause: error,
    });
  }
}

/** A frozen copy that is never copied again, for large content that goes into many messages. */
export function share<T>(value: T): T {
  return shareAs(value, 'content');
}

/** `what` names the value in an error. */
export function shareAs<T>(value: T, what: string): T {
  const sealed = seal(value, what);
  if (typeof sealed === 'object' && sealed !== null) shared.add(sealed);
  return sealed;
}

/** Freezes in place what a transport has just decoded. */
export function freezeDecoded(value: unknown): void {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return;
  Object.freeze(value);
  for (const child of Array.isArray(value) ? value : Object.values(value)) freezeDecoded(child);
}
