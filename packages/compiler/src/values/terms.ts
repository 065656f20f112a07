// A term is what lowering knows about the value of a JavaScript expression.

import type { Region } from '../ir/available.ts';
import type { Value } from '../ir/types.ts';
import type { Site } from '../memory/ledger.ts';
import type { Shape } from './shape.ts';

/**
 * One of some JavaScript values that exist at compile time. Literals, params, outside data, streams and the policy
 * are all known terms: the policy is the list of policies, indexed by the policy's position.
 */
export interface Known {
  readonly kind: 'known';
  readonly options: readonly unknown[];
  /** An i32, or POLICY. Absent when there is just one option. */
  readonly index?: Value;
}

export interface NumberTerm {
  readonly kind: 'number';
  readonly value: Value;
}

export interface BooleanTerm {
  readonly kind: 'boolean';
  readonly value: Value;
}

/** Anything that the model made: an array, a record, a function, a generator. */
export interface ObjectTerm {
  readonly kind: 'object';
  readonly shape: Shape;
  /** Which object of its shape it is, as an i32. */
  readonly instance: Value;
  /** Present while the term has come straight from the place that made the object. */
  readonly made?: Made;
}

export interface Made {
  readonly site: Site;
  /** The first value of each field, which holds as long as no code assigns to that field. */
  readonly fields: Map<unknown, { readonly term: Term; readonly region: Region }>;
  /** The keys, in the order in which it got them. */
  readonly order: Set<unknown>;
  /** Fields that are undefined, unless they are given a first value while it is being built. */
  readonly promised: Set<unknown>;
  /** The first elements of an array literal, which hold likewise. */
  items?: readonly Term[];
  /** Nothing has seen the object yet, so the fields that it is given now were never missing. */
  isBuilding: boolean;
}

export type Single = Known | NumberTerm | BooleanTerm | ObjectTerm;

/** One of several kinds of value, as its tag (an i32) says. The values of the other variants mean nothing. */
export interface Union {
  readonly kind: 'union';
  readonly tag: Value;
  readonly variants: ReadonlyMap<number, Single>;
}

export type Term = Single | Union;

/** The tags of values that the model did not make. Each family of objects has one after these. */
export const TAG = { number: 0, boolean: 1, undefined: 2, null: 3, hole: 4, known: 5 } as const;

/** Stands for the running policy's position, which every routine can read. */
export const POLICY: Value = { type: 'i32' };

export function known(value: unknown): Known {
  return { kind: 'known', options: [value] };
}

/** What an absent field or a hole of an array holds. The model never sees it. */
export const ABSENT: unique symbol = Symbol('absent');
export const HOLE: Known = known(ABSENT);
export const UNDEFINED: Known = known(undefined);

export function tagOfValue(value: unknown): number {
  if (typeof value === 'number') return TAG.number;
  if (typeof value === 'boolean') return TAG.boolean;
  if (value === undefined) return TAG.undefined;
  if (value === null) return TAG.null;
  return value === ABSENT ? TAG.hole : TAG.known;
}

export function oneOf(options: readonly unknown[], index: Value | undefined): Known {
  if (index?.constant !== undefined) return known(options[index.constant]);
  return options.every((option) => Object.is(option, options[0]))
    ? known(options[0])
    : { kind: 'known', options, index };
}

export function numberTerm(value: Value): Known | NumberTerm {
  return value.constant === undefined ? { kind: 'number', value } : known(value.constant);
}

export function booleanTerm(value: Value): Known | BooleanTerm {
  return value.constant === undefined ? { kind: 'boolean', value } : known(value.constant === 1);
}

export function unionOf(tag: Value, variants: ReadonlyMap<number, Single>): Term {
  const [first] = variants.values();
  return variants.size === 1
    ? first
    : (variants.get(tag.constant as number) ?? { kind: 'union', tag, variants });
}

export function singlesOf(term: Term): Iterable<Single> {
  return term.kind === 'union' ? term.variants.values() : [term];
}

export function isConstant(term: Term): term is Known & { index: undefined } {
  return term.kind === 'known' && !term.index;
}

/** Whether a term is the same throughout a replication, and known for each policy. */
export function isStatic(term: Term): term is Known & { index: undefined | typeof POLICY } {
  return term.kind === 'known' && (!term.index || term.index === POLICY);
}

/** The options may be a million observations, so they are copied only once it is clear that they change, and differ. */
export function mapKnown({ options, index }: Known, change: (option: unknown) => unknown): Known {
  const first = options.length > 0 ? change(options[0]) : undefined;
  let isUnchanged = Object.is(first, options[0]);
  let isUniform = true;
  for (let at = 1; at < options.length; at++) {
    const value = change(options[at]);
    const staysUnchanged: boolean = isUnchanged && Object.is(value, options[at]);
    isUniform &&= Object.is(value, first);
    if (!staysUnchanged && !isUniform) {
      const before = (option: unknown): unknown => (isUnchanged ? option : first);
      return oneOf(
        options.map((option, other) => (other < at ? before(option) : other === at ? value : change(option))),
        index,
      );
    }
    isUnchanged = staysUnchanged;
  }
  return isUniform ? known(first) : oneOf(options, index);
}

/** Applies a function at compile time, if the terms are all known and vary with one index at most. */
export function zipKnown(
  terms: readonly Term[],
  combine: (...options: never[]) => unknown,
): Known | undefined {
  if (!terms.every((term) => term.kind === 'known')) return undefined;
  const varying = terms.find((term) => term.index);
  if (
    terms.some(
      (term) =>
        term.index && (term.index !== varying?.index || term.options.length !== varying.options.length),
    )
  )
    return undefined;
  const options = (varying?.options ?? [0]).map((_, at) =>
    combine(...(terms.map((term) => term.options[term.index ? at : 0]) as never[])),
  );
  return oneOf(options, varying?.index);
}

/** The least and the greatest value of a known number. */
export function boundsOf(term: Term): [number, number] | undefined {
  if (term.kind !== 'known' || !term.options.every((option) => typeof option === 'number')) return undefined;
  return [term.options.reduce((a, b) => Math.min(a, b)), term.options.reduce((a, b) => Math.max(a, b))];
}
