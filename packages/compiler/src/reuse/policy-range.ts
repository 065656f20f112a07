// The policies that one compilation can serve. What varies among them is data to the kernel, and the rest is constant.

import { contains, type Fact, factOfConstant, wholeRange, widen } from '../facts/fact.ts';
import { isRecord } from '../source/plain-data.ts';
import { sameData } from './same-data.ts';

/** Past so many values, a field that is no number is not worth a table. */
const MOST_CHOICES = 256;
/** What a number is first taken to be, so that the next few need no new compilation. */
const USUAL: Fact = wholeRange(0, 2 ** 16);

export type PolicyRange =
  /** One of some values. With one alone, it is a constant. */
  | { readonly kind: 'choice'; readonly options: readonly unknown[] }
  | { readonly kind: 'number'; readonly fact: Fact }
  | { readonly kind: 'parts'; readonly isArray: boolean; readonly parts: ReadonlyMap<string, PolicyRange> };

function constant(value: unknown): PolicyRange {
  return { kind: 'choice', options: [value] };
}

/** The fields of a record or the elements of an array. Undefined for anything else. */
function partsOf(value: unknown): [string, unknown][] | undefined {
  if (!Array.isArray(value)) return isRecord(value) ? Object.entries(value) : undefined;
  const entries = Object.entries(value);
  return entries.length === value.length ? entries : undefined;
}

function withNumber(range: PolicyRange & { kind: 'number' }, value: number): PolicyRange {
  const fact = factOfConstant(value);
  return contains(range.fact, fact) ? range : { kind: 'number', fact: widen(range.fact, fact) };
}

function withParts(range: PolicyRange & { kind: 'parts' }, value: unknown): PolicyRange | undefined {
  const given = partsOf(value);
  const names = [...range.parts.keys()];
  if (Array.isArray(value) !== range.isArray || given?.length !== names.length) return undefined;
  let parts: Map<string, PolicyRange> | undefined;
  for (const [at, [name, item]] of given.entries()) {
    const part = name === names[at] ? range.parts.get(name) : undefined;
    const wider = part && including(part, item);
    if (!wider) return undefined;
    if (wider !== part) parts = (parts ?? new Map(range.parts)).set(name, wider);
  }
  return parts ? { ...range, parts } : range;
}

/** A constant as a range of its own kind, which can take other values. */
function opened(value: unknown): PolicyRange | undefined {
  if (typeof value === 'number') return withNumber({ kind: 'number', fact: USUAL }, value);
  const parts = partsOf(value)?.map(([name, item]) => [name, constant(item)] as const);
  return parts && { kind: 'parts', isArray: Array.isArray(value), parts: new Map(parts) };
}

/** The range itself if it holds the value, or else a wider one, if there is any. */
function including(range: PolicyRange, value: unknown): PolicyRange | undefined {
  if (range.kind === 'parts') return withParts(range, value);
  if (range.kind === 'number') return typeof value === 'number' ? withNumber(range, value) : undefined;
  const { options } = range;
  if (options.some((option) => sameData(option, value))) return range;
  const open = options.length === 1 ? opened(options[0]) : undefined;
  const wider = open && including(open, value);
  return (
    wider ?? (options.length < MOST_CHOICES ? { kind: 'choice', options: [...options, value] } : undefined)
  );
}

/** The range of some policies, and of an earlier range too. Undefined if they are too unlike. */
export function rangeOf(policies: readonly unknown[], earlier?: PolicyRange): PolicyRange | undefined {
  let range: PolicyRange | undefined = earlier ?? constant(policies[0]);
  for (const policy of policies) range &&= including(range, policy);
  return range;
}

export function holdsAll(range: PolicyRange, policies: readonly unknown[]): boolean {
  return policies.every((policy) => including(range, policy) === range);
}

export function isConstantRange(range: PolicyRange): range is PolicyRange & { kind: 'choice' } {
  return range.kind === 'choice' && range.options.length === 1;
}

/** Whether something that varies in the range is the same in all these policies. */
export function hasConstants(range: PolicyRange, policies: readonly unknown[]): boolean {
  if (range.kind !== 'parts')
    return !isConstantRange(range) && policies.every((policy) => sameData(policy, policies[0]));
  return [...range.parts].some(([name, part]) =>
    hasConstants(
      part,
      policies.map((policy) => Object(policy)[name]),
    ),
  );
}
