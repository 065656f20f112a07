// Telling apart, as the model runs, the kinds of value that a term may be.

import { UNREACHABLE } from '../ir/builder.ts';
import type { Bail, Value } from '../ir/types.ts';
import { bool, constantOf, i32 } from '../ir/values.ts';
import type { Context } from '../lower/context.ts';
import { Unsuited } from '../source/outside.ts';
import { isList } from '../source/plain-data.ts';
import { either, merge } from './merge.ts';
import { familyOf } from './shape.ts';
import {
  ABSENT,
  type Known,
  mapKnown,
  oneOf,
  POLICY,
  type Single,
  singlesOf,
  type Term,
  tagOfValue,
  UNDEFINED,
  unionOf,
} from './terms.ts';

/** A question about a sample. It must give one answer for all numbers, and one for both booleans. */
export type Test = (sample: unknown) => boolean;

/** The most combinations of known values that are worked out at compile time. */
const MOST_COMBINATIONS = 2 ** 16;

const distinct = new WeakMap<readonly unknown[], readonly unknown[]>();

const sampleOf = (option: unknown): unknown =>
  typeof option === 'number' ? 0 : typeof option === 'boolean' ? false : option;

export function distinctOf(options: readonly unknown[]): readonly unknown[] {
  if (options.length === 1) return [sampleOf(options[0])];
  if (!distinct.has(options)) {
    const samples = new Set<unknown>();
    for (const option of options) samples.add(sampleOf(option));
    distinct.set(options, [...samples]);
  }
  return distinct.get(options) as readonly unknown[];
}

/** One sample for each thing that a term may be: 0 for numbers, false for booleans, a root Shape, or a known value. */
export function samplesOf(term: Term): readonly unknown[] {
  if (term.kind === 'known') return distinctOf(term.options);
  if (term.kind === 'object') return [term.shape.root];
  return term.kind === 'union'
    ? [...singlesOf(term)].flatMap(samplesOf)
    : [term.kind === 'number' ? 0 : false];
}

export const isNumber: Test = (sample) => typeof sample === 'number';
export const isNullish: Test = (sample) => sample === null || sample === undefined;
export const isPresent: Test = (sample) => sample !== null && sample !== undefined;
export const isAbsent: Test = (sample) => sample === ABSENT;
export const isPlainArray: Test = (sample) =>
  Array.isArray(sample) || familyOf(sample, 'array')?.type === Array;
export const isText: Test = (sample) => typeof sample === 'string' || familyOf(sample, 'text') !== undefined;
export const isObject: Test = (sample) => Object(sample) === sample && !isText(sample);
export const isArray: Test = (sample) => isList(sample) || familyOf(sample, 'array') !== undefined;
export const isFunction: Test = (sample) =>
  typeof sample === 'function' || (familyOf(sample, 'function') ?? familyOf(sample, 'class')) !== undefined;

export function not(test: Test): Test {
  return (sample) => !test(sample);
}

export function canBe(term: Term, test: Test): boolean {
  return samplesOf(term).some(test);
}

export function isAlways(term: Term, test: Test): boolean {
  return samplesOf(term).every(test);
}

export function indexOf(cx: Context, { index = i32(0) }: Known): Value {
  return index === POLICY ? cx.build.policy() : index;
}

/** The number that `measure` gives for the option in force. */
export function measureKnown(
  cx: Context,
  term: Known,
  measure: (option: unknown) => number,
  type: 'f64' | 'i32' = 'f64',
): Value {
  if (!term.index) return constantOf(type, measure(term.options[0]));
  const measured = mapKnown(term, measure);
  const values = measured.options as number[];
  return measured.index
    ? cx.build.lookup(cx.tables.of(type, values), indexOf(cx, term))
    : constantOf(type, values[0]);
}

/** Unlike a Test, `holds` sees the option itself. */
export function testKnown(cx: Context, term: Known, holds: (option: unknown) => boolean): Value {
  return cx.code.op(
    'eq',
    measureKnown(cx, term, (option) => Number(holds(option)), 'i32'),
    1,
  );
}

/** Applies a function at compile time to every combination of the options. Undefined if there are too many. */
export function combineKnown(
  cx: Context,
  terms: readonly Known[],
  combine: (...options: never[]) => unknown,
): Known | undefined {
  const axes = terms.filter(
    (term, at) =>
      term.index &&
      at ===
        terms.findIndex(
          ({ index, options }) => index === term.index && options.length === term.options.length,
        ),
  );
  const count = axes.reduce((product, { options }) => product * options.length, 1);
  if (axes.length > 1 && count > MOST_COMBINATIONS) return undefined;
  const strides = axes.map((_, at) =>
    axes.slice(at + 1).reduce((product, { options }) => product * options.length, 1),
  );
  const pickers = terms.map(({ index, options }) => {
    const stride =
      strides[axes.findIndex((axis) => axis.index === index && axis.options.length === options.length)] ?? 1;
    return (at: number): never => options[Math.floor(at / stride) % options.length] as never;
  });
  const options = Array.from({ length: count }, (_, at) => combine(...pickers.map((pick) => pick(at))));
  if (axes.length <= 1) return oneOf(options, axes[0]?.index);
  const { code } = cx;
  return oneOf(
    options,
    axes.reduce(
      (sum, axis, at) => code.op('add', sum, code.op('mul', indexOf(cx, axis), strides[at])),
      i32(0),
    ),
  );
}

export function tagOf(cx: Context, term: Term): Value {
  if (term.kind === 'union') return term.tag;
  if (term.kind === 'object') return i32(term.shape.family.tag);
  const samples = samplesOf(term);
  if (samples.length === 1) return i32(tagOfValue(samples[0]));
  return measureKnown(cx, term as Known, tagOfValue, 'i32');
}

/** The term by tag, with each known variant holding the options of its own tag alone. */
export function variantsOf(term: Term): ReadonlyMap<number, Single> {
  if (term.kind === 'union') return term.variants;
  if (term.kind === 'object') return new Map([[term.shape.family.tag, term]]);
  const tags = new Set(samplesOf(term).map(tagOfValue));
  return new Map([...tags].map((tag) => [tag, only(term, (sample) => tagOfValue(sample) === tag) as Single]));
}

/** Whether the value passes a test. */
export function passes(cx: Context, term: Term, test: Test): Value {
  const samples = samplesOf(term);
  const passing = samples.filter(test).length;
  if (passing === 0 || passing === samples.length) return bool(passing > 0);
  if (term.kind !== 'union') return testKnown(cx, term as Known, test);
  const { code } = cx;
  const any = (ask: Test): Value =>
    [...term.variants].reduce(
      (found, [tag, single]) =>
        canBe(single, ask)
          ? code.op('or', found, code.op('and', code.op('eq', term.tag, tag), passes(cx, single, ask)))
          : found,
      bool(false),
    );
  const variants = [...singlesOf(term)].filter((single) => canBe(single, test)).length;
  return 2 * variants > term.variants.size ? code.op('not', any(not(test))) : any(test);
}

/** The term on a path where it passes a test. */
export function only(term: Term, test: Test): Term {
  if (isAlways(term, test)) return term;
  if (!canBe(term, test)) throw UNREACHABLE;
  if (term.kind === 'union') {
    const kept = [...term.variants].filter(([, single]) => canBe(single, test));
    const variants = new Map(kept.map(([tag, single]) => [tag, only(single, test) as Single]));
    return unionOf(term.tag, variants);
  }
  const standIn = (term as Known).options.find(test);
  return mapKnown(term as Known, (option) => (test(option) ? option : standIn));
}

/** Gives up the replication unless the value passes. */
export function require(cx: Context, term: Term, test: Test, bail: Bail = 'fault'): Term {
  cx.build.check(passes(cx, term, test), bail);
  return only(term, test);
}

/** `yes` for the value if it passes, and otherwise `no`. */
export function split(
  cx: Context,
  term: Term,
  test: Test,
  yes: (term: Term) => Term,
  no: (term: Term) => Term,
): Term {
  return either(
    cx,
    passes(cx, term, test),
    () => yes(only(term, test)),
    () => no(only(term, not(test))),
  );
}

/** The term with undefined in place of a hole. */
export function withoutHoles(cx: Context, term: Term): Term {
  if (term.kind === 'known')
    return canBe(term, isAbsent)
      ? mapKnown(term, (option) => (option === ABSENT ? undefined : option))
      : term;
  return split(
    cx,
    term,
    isAbsent,
    () => UNDEFINED,
    (value) => value,
  );
}

/** Lowers each action for its own condition, and the last for none of them. Those that are Unsuited give up, unless all are. */
function oneAmong(cx: Context, cases: readonly { condition: () => Value; action: () => Term }[]): Term {
  if (cases.length === 1) return cases[0].action();
  const refusals: Unsuited[] = [];
  try {
    return merge(cx, (give) => {
      for (const [at, { condition, action }] of cases.entries()) {
        const run = (): void => {
          try {
            give(action());
          } catch (thrown) {
            if (!(thrown instanceof Unsuited)) throw thrown;
            refusals.push(thrown);
            cx.build.fail();
          }
        };
        if (at === cases.length - 1) run();
        else {
          cx.block((next) => {
            cx.build.jumpIf(cx.code.op('not', condition()), next);
            run();
          });
        }
      }
    });
  } catch (thrown) {
    throw thrown === UNREACHABLE && refusals.length > 0 ? refusals[0] : thrown;
  }
}

/** Lowers `action` once for each group of samples with one key, and runs the one in force. */
export function eachGroup<Key>(
  cx: Context,
  term: Term,
  keyOf: (sample: unknown) => Key,
  action: (part: Term, key: Key) => Term,
): Term {
  const keys = [...new Set(samplesOf(term).map(keyOf))];
  if (keys.length === 1) return action(term, keys[0]);
  return oneAmong(
    cx,
    keys.map((key) => {
      const test: Test = (sample) => keyOf(sampleOf(sample)) === key;
      return { condition: () => passes(cx, term, test), action: () => action(only(term, test), key) };
    }),
  );
}

/** As `eachGroup`, for each sample on its own. */
export function eachSample(cx: Context, term: Term, action: (part: Single, sample: unknown) => Term): Term {
  return eachGroup(cx, term, (sample) => sample, action as (part: Term, sample: unknown) => Term);
}

/** As `eachSample`, but numbers and booleans are told apart too. */
export function eachOption(cx: Context, term: Known, action: (option: unknown) => Term): Term {
  return oneAmong(
    cx,
    [...new Set(term.options)].map((option) => ({
      condition: () => testKnown(cx, term, (other) => other === option || Object.is(other, option)),
      action: () => action(option),
    })),
  );
}
