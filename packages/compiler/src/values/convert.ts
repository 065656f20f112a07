import type { Value } from '../ir/types.ts';
import { bool, f64 } from '../ir/values.ts';
import type { Context } from '../lower/context.ts';
import { Unsuited } from '../source/outside.ts';
import { familyOf, Shape } from './shape.ts';
import { type Known, mapKnown, numberTerm, type ObjectTerm, type Term } from './terms.ts';
import { isNumeral, isRounded, numberOfText, openEnded } from './text.ts';
import {
  canBe,
  eachGroup,
  isAlways,
  isNullish,
  isNumber,
  isPresent,
  measureKnown,
  require,
  type Test,
  testKnown,
} from './variants.ts';

const isPrimitive: Test = (sample) =>
  Object(sample) !== sample && typeof sample !== 'symbol' && typeof sample !== 'bigint';
const isDefined: Test = (sample) => sample !== undefined;

/** Whether a term is known, and made of numbers, booleans, text, null and undefined alone. */
export function isKnownPrimitive(term: Term): term is Known {
  return term.kind === 'known' && isAlways(term, isPrimitive);
}

/** Gives up the replication if the term is null or undefined, for which JavaScript throws. */
export function present(cx: Context, term: Term): Term {
  return require(cx, term, isPresent);
}

/** Picks a value for each variant, without a branch. */
function select(cx: Context, term: Term, pick: (single: Term) => Value): Value {
  if (term.kind !== 'union') return pick(term);
  const [[, first], ...others] = term.variants;
  return others.reduce(
    (value, [tag, single]) => cx.code.op('select', cx.code.op('eq', term.tag, tag), pick(single), value),
    pick(first),
  );
}

/**
 * Where numbers share a place with text, as among the values of one Map, adding to one seems to make text as well.
 * Such text could not be read as a number, and is left to js if it is ever there.
 */
export function ratherNumber(cx: Context, term: Term): Term {
  const isReadable: Test = (sample) => !familyOf(sample, 'text') || isNumeral(sample) || isRounded(sample);
  return term.kind === 'union' && canBe(term, isNumber) ? require(cx, term, isReadable) : term;
}

/** JavaScript's ToNumber, by which undefined is NaN. */
export function toAnyNumber(cx: Context, given: Term): Value {
  const term = ratherNumber(cx, given);
  if (term.kind === 'number') return term.value;
  if (!isAlways(term, isPrimitive)) {
    const sortOf = (sample: unknown): unknown =>
      isPrimitive(sample) ? 'primitive' : sample instanceof Shape ? sample : 'object';
    const converted = eachGroup(cx, term, sortOf, (part, sort) => {
      if (sort === 'primitive') return numberTerm(toAnyNumber(cx, part));
      if (familyOf(sort, 'text')) return numberOfText(cx, part as ObjectTerm);
      if (canBe(part, (sample) => typeof sample === 'bigint'))
        throw new Unsuited('computes with a BigInt', 'Compute with ordinary numbers');
      throw new Unsuited(
        'needs a number, but has an array, a record or a function',
        'Compute with numbers and booleans only',
      );
    });
    return toAnyNumber(cx, converted);
  }
  return select(cx, term, (single) => {
    if (single.kind === 'known') return measureKnown(cx, single, Number);
    return single.kind === 'boolean'
      ? cx.code.op('select', single.value, f64(1), f64(0))
      : toAnyNumber(cx, single);
  });
}

/** An operand of arithmetic. Undefined is most likely a mistake there, so js decides what follows from it. */
export function toNumber(cx: Context, term: Term): Value {
  return term.kind === 'number' ? term.value : toAnyNumber(cx, require(cx, term, isDefined));
}

/** As `toNumber`, but what is known stays known. */
export function asNumber(cx: Context, term: Term): Term {
  if (isAlways(term, isNumber)) return term;
  return isKnownPrimitive(term) && isAlways(term, isDefined)
    ? mapKnown(term, Number)
    : numberTerm(toNumber(cx, term));
}

/** JavaScript's ToInt32. */
export function toInt32(cx: Context, term: Term): Value {
  return cx.build.compute('toInt', toAnyNumber(cx, term));
}

/** Whether a term is truthy. */
export function toBoolean(cx: Context, term: Term): Value {
  const { code } = cx;
  if (term.kind === 'boolean') return term.value;
  if (term.kind === 'number') return code.op('lt', f64(0), code.op('abs', term.value));
  if (term.kind === 'known') return testKnown(cx, term, Boolean);
  if (term.kind === 'object') {
    const text = familyOf(term.shape, 'text');
    if (text && !text.parts) throw openEnded();
    return bool(true);
  }
  return [...term.variants].reduce(
    (truth, [tag, single]) =>
      isAlways(single, isNullish)
        ? truth
        : code.op('or', truth, code.op('and', code.op('eq', term.tag, tag), toBoolean(cx, single))),
    bool(false),
  );
}

/** Whether a number is whole or infinite. */
export function isWhole(cx: Context, value: Value): Value {
  return cx.build.compute('eq', cx.build.compute('floor', value), value);
}

/** What holds if `index` is a whole number from 0 up to, but not including, `length`. */
export function indexConditions(cx: Context, index: Value, length: Value): Value[] {
  return [cx.build.compute('le', f64(0), index), cx.build.compute('lt', index, length), isWhole(cx, index)];
}

export function allOf(cx: Context, conditions: readonly Value[]): Value {
  return conditions.reduce((all, condition) => cx.build.compute('and', all, condition), bool(true));
}
