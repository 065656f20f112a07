import { describeValue } from './describe.ts';
import { InputError } from './errors.ts';

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

const frozenLists: WeakSet<object> = /* @__PURE__ */ new WeakSet();

function frozenList(list: readonly unknown[]): readonly unknown[] {
  if (frozenLists.has(list)) return list;
  if (list.includes(undefined) || list.some((item) => typeof item === 'object'))
    return Object.freeze(list.map(frozenCopy));
  const copy = Object.freeze(list.slice());
  frozenLists.add(copy);
  return copy;
}

/** A distribution from `dist`, of whichever copy of the library. As data, it is its text. */
function isDistribution(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Symbol.for('samedice.recipe') in value;
}

/** The value itself, or a frozen copy with the text of each distribution in its place. */
export function withTexts<Value>(value: Value): Value {
  if (isDistribution(value)) return String(value) as Value;
  if (Array.isArray(value) ? frozenLists.has(value) : !isPlainObject(value)) return value;
  let copy: Record<string, unknown> | undefined;
  for (const key in value) {
    const item = withTexts(value[key]);
    if (Object.is(item, value[key])) continue;
    copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
    copy[key] = item;
  }
  return copy ? (Object.freeze(copy) as Value) : value;
}

/** Whether `frozenCopy` made it, of primitives alone. It can then never change, and needs no further copy. */
export function isFrozenCopy(value: object): value is readonly unknown[] {
  return frozenLists.has(value);
}

/** A copy whose arrays and plain objects are frozen, so that no replication can affect the next. Typed arrays cannot be. */
export function frozenCopy<Value>(value: Value): Value {
  if (Array.isArray(value)) return frozenList(value) as Value;
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, frozenCopy(item)]);
  return Object.freeze(Object.fromEntries(entries));
}

/**
 * JSON without spaces, with keys sorted by UTF-16 code unit and undefined fields left out. Frozen, since it
 * picks a policy's streams. Undefined if the value holds anything but data.
 */
export function canonicalText(value: unknown): string | undefined {
  if (typeof value === 'string' || isDistribution(value)) return JSON.stringify(value);
  if (value === null || ['number', 'boolean', 'bigint'].includes(typeof value)) return String(value);
  // The same text, without one for each of what may be a million observations.
  if (Array.isArray(value) && !value.includes(undefined) && value.every(Number.isFinite))
    return JSON.stringify(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = Array.from(value as ArrayLike<unknown>, canonicalText);
    return items.includes(undefined) ? undefined : `[${items.join(',')}]`;
  }
  if (!isPlainObject(value)) return undefined;
  const keys = Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort();
  const items = keys.map((key) => canonicalText(value[key]));
  if (items.includes(undefined)) return undefined;
  return `{${keys.map((key, index) => `${JSON.stringify(key)}:${items[index]}`).join(',')}}`;
}

export function policyText(policy: object): string {
  const text = canonicalText(policy);
  if (text !== undefined) return text;
  throw new InputError(
    `The policy ${describeValue(policy)} holds more than data. ` +
      'Use numbers, booleans, text, arrays and plain objects; an enum can choose among functions.',
  );
}

function isSequence(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Whether two values are plain data with the same canonical text. It makes no text, since data may be large. */
export function areCopies(one: unknown, other: unknown): boolean {
  if (isSequence(one) && isSequence(other)) {
    if (one.length !== other.length) return false;
    for (let at = 0; at < one.length; at++) if (!areCopies(one[at], other[at])) return false;
    return true;
  }
  if (isPlainObject(one) && isPlainObject(other)) {
    const names = new Set([...Object.keys(one), ...Object.keys(other)]);
    return [...names].every(
      (name) => (one[name] === undefined && other[name] === undefined) || areCopies(one[name], other[name]),
    );
  }
  if (typeof one === 'number' && one === other) return true;
  if ([one, other].some((value) => Object(value) === value && !isDistribution(value))) return false;
  return canonicalText(one) !== undefined && canonicalText(one) === canonicalText(other);
}
