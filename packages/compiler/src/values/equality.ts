import { highWord, lowWord } from '@samedice/rng/portable';
import type { Value } from '../ir/types.ts';
import { bool, f64, i32 } from '../ir/values.ts';
import type { Context } from '../lower/context.ts';
import { encode } from './cells.ts';
import { toAnyNumber, toBoolean } from './convert.ts';
import { familyOf } from './shape.ts';
import {
  booleanTerm,
  isConstant,
  type Known,
  known,
  numberTerm,
  type ObjectTerm,
  type Single,
  TAG,
  type Term,
  zipKnown,
} from './terms.ts';
import { digitRunsOf, isSameText } from './text.ts';
import {
  canBe,
  eachGroup,
  isAlways,
  isNullish,
  isText,
  measureKnown,
  passes,
  split,
  tagOf,
  variantsOf,
} from './variants.ts';

/** An odd number near 2^32 over the golden ratio (Knuth's multiplicative hashing). */
const SPREAD = 0x9e3779b1 | 0;

const isComposed = (sample: unknown): boolean => familyOf(sample, 'text') !== undefined;

/** For two values with one tag. */
function isSame(cx: Context, tag: number, a: Single, b: Single): Value {
  if (a.kind === 'object' && b.kind === 'object')
    return a.shape.root === b.shape.root ? cx.code.op('eq', a.instance, b.instance) : bool(false);
  const folded = zipKnown([a, b], (x, y) => x === y);
  if (folded) return toBoolean(cx, folded);
  const column = tag === TAG.number ? 'number' : 'code';
  return cx.code.op('eq', encode(cx, a, column), encode(cx, b, column));
}

/** Where one of the two may be text that was put together. */
function equalAsText(cx: Context, left: Term, right: Term): Value {
  const sortOf = (sample: unknown): unknown => (isComposed(sample) ? sample : typeof sample === 'string');
  const compare = (a: Term, first: unknown): Term =>
    eachGroup(cx, right, sortOf, (b, second) => {
      if (!isComposed(first) && !isComposed(second)) return booleanTerm(strictlyEqual(cx, a, b));
      if (!first || !second) return known(false);
      const [text, other] = isComposed(first) ? [a, b] : [b, a];
      return booleanTerm(isSameText(cx, text as ObjectTerm, other as ObjectTerm | Known));
    });
  return toBoolean(cx, eachGroup(cx, left, sortOf, compare));
}

export function strictlyEqual(cx: Context, left: Term, right: Term): Value {
  const { code } = cx;
  if (left.kind === 'number' && right.kind === 'number') return code.op('eq', left.value, right.value);
  const folded = zipKnown([left, right], (a, b) => a === b);
  if (folded) return toBoolean(cx, folded);
  if (canBe(left, isComposed) || canBe(right, isComposed)) return equalAsText(cx, left, right);
  const others = variantsOf(right);
  let equal = bool(false);
  for (const [tag, single] of variantsOf(left)) {
    const other = others.get(tag);
    if (!other) continue;
    const both = code.op('and', code.op('eq', tagOf(cx, left), tag), code.op('eq', tagOf(cx, right), tag));
    equal = code.op('or', equal, code.op('and', both, isSame(cx, tag, single, other)));
  }
  return equal;
}

export function looselyEqual(cx: Context, left: Term, right: Term): Value {
  if (isConstant(left) && isAlways(left, isNullish)) return passes(cx, right, isNullish);
  if (isConstant(right) && isAlways(right, isNullish)) return passes(cx, left, isNullish);
  const sortOf = (sample: unknown): string =>
    isNullish(sample) ? 'nothing' : isText(sample) ? 'text' : Object(sample) === sample ? 'object' : 'number';
  const compare = (a: Term, first: string): Term =>
    eachGroup(cx, right, sortOf, (b, second) => {
      if (first === 'nothing' || second === 'nothing') return known(first === second);
      if (first === second && first !== 'number') return booleanTerm(strictlyEqual(cx, a, b));
      return booleanTerm(cx.code.op('eq', toAnyNumber(cx, a), toAnyNumber(cx, b)));
    });
  return toBoolean(cx, eachGroup(cx, left, sortOf, compare));
}

function mixIn(cx: Context, hash: Value, number: Value): Value {
  const { code } = cx;
  // Adding 0 turns −0 into 0.
  const plain = code.op('add', number, f64(0));
  const bits = code.op(
    'select',
    code.op('eq', plain, plain),
    code.op('xor', code.op('highWord', plain), code.op('lowWord', plain)),
    0,
  );
  const mixed = code.op('xor', hash, bits);
  return code.op('mul', code.op('xor', mixed, code.op('ushr', mixed, 16)), SPREAD);
}

/** What `mixIn` gives for the runs of digits in some text. */
function hashOfRuns(runs: readonly string[]): number {
  return runs.reduce((hash, run) => {
    const mixed = hash ^ highWord(Number(run)) ^ lowWord(Number(run));
    return Math.imul(mixed ^ (mixed >>> 16), SPREAD);
  }, 0);
}

/** A whole number that is the same for values that a Map takes for one key. Its high bits are the best mixed. */
export function hashOf(cx: Context, key: Term): Term {
  const { code } = cx;
  const asTerm = (hash: Value): Term => numberTerm(code.op('fromInt', hash));
  const ofKnown = (option: unknown): number => {
    const runs = typeof option === 'string' && option.match(/\d+/g);
    return runs ? hashOfRuns(runs) : Math.imul(cx.analysis.codeOf(option), SPREAD);
  };
  const sortOf = (sample: unknown): unknown => (isComposed(sample) ? sample : typeof sample === 'string');
  return eachGroup(cx, key, sortOf, (part, sort) => {
    if (sort === true) return asTerm(measureKnown(cx, part as Known, ofKnown, 'i32'));
    if (sort)
      return asTerm(digitRunsOf(cx, part as ObjectTerm).reduce((hash, run) => mixIn(cx, hash, run), i32(0)));
    return split(
      cx,
      part,
      (sample) => typeof sample === 'number',
      (number) => asTerm(mixIn(cx, i32(0), toAnyNumber(cx, number))),
      (other) =>
        asTerm(
          code.op(
            'select',
            passes(cx, other, isNullish),
            0,
            code.op('mul', encode(cx, other, 'code'), SPREAD),
          ),
        ),
    );
  });
}
