import { highWord } from '@samedice/rng/portable';
import type { Operator } from '../ir/operators.ts';
import type { Type } from '../ir/types.ts';
import {
  ANYTHING,
  clamp,
  type Fact,
  factOfConstant,
  hasRange,
  holdsZero,
  INT_MAX,
  INT_MIN,
  isNothing,
  join,
  magnitude,
  NOTHING,
  wholeRange,
  withNaN,
} from './fact.ts';

// Interval arithmetic. Rounding never reverses an order, so bounds computed in doubles bound results in doubles.

const isInfinite = (fact: Fact): boolean => magnitude(fact) === Infinity;
const canBeNegative = (fact: Fact): boolean => fact.low < 0 || fact.negativeZero;

function fromBounds(bounds: readonly number[], whole: boolean, nan: boolean, negativeZero: boolean): Fact {
  const undefinedAtBounds = bounds.some(Number.isNaN);
  const low = undefinedAtBounds ? -Infinity : Math.min(...bounds);
  const high = undefinedAtBounds ? Infinity : Math.max(...bounds);
  return { low, high, whole, nan, negativeZero: negativeZero && low <= 0 && high >= 0 };
}

function corners(a: Fact, b: Fact, combine: (x: number, y: number) => number): number[] {
  return [combine(a.low, b.low), combine(a.low, b.high), combine(a.high, b.low), combine(a.high, b.high)];
}

function signsCanDiffer(a: Fact, b: Fact): boolean {
  return (canBeNegative(a) && b.high >= 0) || (canBeNegative(b) && a.high >= 0);
}

function unsignedZero({ low, high, whole, nan }: Fact): Fact {
  return { low, high, whole, nan, negativeZero: false };
}

function negate(a: Fact): Fact {
  return { low: -a.high, high: -a.low, whole: a.whole, nan: a.nan, negativeZero: holdsZero(a) };
}

function sum(a: Fact, b: Fact): Fact {
  const nan = (a.high === Infinity && b.low === -Infinity) || (a.low === -Infinity && b.high === Infinity);
  return fromBounds(
    [a.low + b.low, a.high + b.high],
    a.whole && b.whole,
    nan,
    a.negativeZero && b.negativeZero,
  );
}

/** The range of an operator on doubles, and whether it can make a NaN of operands that are not NaN. */
function onNumbers(operator: Operator, a: Fact, b: Fact): Fact {
  switch (operator) {
    case 'add':
      return sum(a, b);
    case 'sub':
      return sum(a, negate(b));
    case 'neg':
      return negate(a);
    case 'mul': {
      const nan = (holdsZero(a) && isInfinite(b)) || (holdsZero(b) && isInfinite(a));
      const products = corners(a, b, (x, y) => (x === 0 || y === 0 ? 0 : x * y));
      return fromBounds(products, a.whole && b.whole, nan, signsCanDiffer(a, b));
    }
    case 'div':
      if (holdsZero(b)) return ANYTHING.f64;
      return fromBounds(
        corners(a, b, (x, y) => x / y),
        false,
        isInfinite(a) && isInfinite(b),
        signsCanDiffer(a, b),
      );
    case 'rem': {
      const whole = a.whole && b.whole;
      const most = Math.max(0, magnitude(b) - Number(whole));
      const bounds = [Math.max(Math.min(a.low, 0), -most), Math.min(Math.max(a.high, 0), most)];
      return fromBounds(bounds, whole, holdsZero(b) || isInfinite(a), canBeNegative(a));
    }
    case 'abs':
      return fromBounds(
        [holdsZero(a) ? 0 : Math.min(Math.abs(a.low), Math.abs(a.high)), magnitude(a)],
        a.whole,
        false,
        false,
      );
    case 'min':
    case 'max': {
      const pick = Math[operator];
      const keepsSign = (x: Fact, other: Fact): boolean =>
        x.negativeZero && (operator === 'min' || canBeNegative(other));
      return fromBounds(
        [pick(a.low, b.low), pick(a.high, b.high)],
        a.whole && b.whole,
        false,
        keepsSign(a, b) || keepsSign(b, a),
      );
    }
    case 'sqrt':
      return fromBounds(
        [Math.sqrt(Math.max(a.low, 0)), Math.sqrt(Math.max(a.high, 0))],
        false,
        a.low < 0,
        a.negativeZero,
      );
    case 'floor':
      return fromBounds([a.low, a.high].map(Math.floor), true, false, a.negativeZero);
    case 'ceil':
    case 'trunc':
      return fromBounds(
        [a.low, a.high].map(Math[operator]),
        true,
        false,
        a.whole ? a.negativeZero : canBeNegative(a),
      );
    case 'fround':
      return fromBounds(
        [a.low, a.high].map(Math.fround),
        a.whole,
        false,
        a.whole ? a.negativeZero : canBeNegative(a),
      );
    default:
      return ANYTHING.f64;
  }
}

function unsigned(a: Fact): Fact {
  if (a.low >= 0) return a;
  return a.high < 0 ? wholeRange(a.low + 2 ** 32, a.high + 2 ** 32) : wholeRange(0, 2 ** 32 - 1);
}

/** The range of an operator with an i32 result, before any wrapping. */
function onWords(operator: Operator, a: Fact, b: Fact): Fact {
  const shift = b && b.low === b.high ? 2 ** (b.low & 31) : undefined;
  const scaled = (fact: Fact, factor: number): Fact =>
    wholeRange(Math.floor(fact.low * factor), Math.floor(fact.high * factor));
  switch (operator) {
    case 'and':
      if (a.low < 0 && b.low < 0) return ANYTHING.i32;
      return wholeRange(0, Math.min(a.low < 0 ? INT_MAX : a.high, b.low < 0 ? INT_MAX : b.high));
    case 'or':
    case 'xor': {
      const size = 2 ** (32 - Math.clz32(Math.max(a.high, b.high, -1 - a.low, -1 - b.low, 0)));
      if (a.low < 0 || b.low < 0) return wholeRange(-size, size - 1);
      return wholeRange(operator === 'or' ? Math.max(a.low, b.low) : 0, Math.min(size - 1, a.high + b.high));
    }
    case 'shl':
      return shift ? scaled(a, shift) : ANYTHING.i32;
    case 'shr':
      return shift ? scaled(a, 1 / shift) : wholeRange(Math.min(a.low, 0), Math.max(a.high, 0));
    case 'ushr':
      return shift ? scaled(unsigned(a), 1 / shift) : wholeRange(0, unsigned(a).high);
    case 'mulhi': {
      const highest = (BigInt(unsigned(a).high) * BigInt(unsigned(b).high)) >> 32n;
      return wholeRange(0, Number(highest));
    }
    case 'clz':
      return wholeRange(0, 32);
    case 'toInt': {
      const range = hasRange(a) ? wholeRange(Math.trunc(a.low), Math.trunc(a.high)) : NOTHING;
      return a.nan ? join(range, wholeRange(0, 0)) : range;
    }
    case 'highWord':
      return canBeNegative(a) || a.nan ? ANYTHING.i32 : wholeRange(highWord(a.low + 0), highWord(a.high + 0));
    case 'lowWord':
    case 'div':
      return ANYTHING.i32;
    default:
      return unsignedZero(onNumbers(operator, a, b));
  }
}

function truth(always: boolean, never: boolean): Fact {
  return wholeRange(Number(always && !never), Number(!never));
}

function onBooleans(operator: Operator, a: Fact, b: Fact): Fact {
  if (operator === 'not') return wholeRange(1 - a.high, 1 - a.low);
  const numbers = !a.nan && !b.nan;
  const never = !hasRange(a) || !hasRange(b);
  switch (operator) {
    case 'lt':
      return truth(numbers && a.high < b.low, never || a.low >= b.high);
    case 'le':
      return truth(numbers && a.high <= b.low, never || a.low > b.high);
    case 'eq':
      return truth(
        numbers && a.low === b.high && a.high === b.low,
        never || a.low > b.high || b.low > a.high,
      );
    case 'below':
      return onBooleans('lt', unsigned(a), unsigned(b));
    case 'and':
      return wholeRange(a.low & b.low, a.high & b.high);
    case 'or':
      return wholeRange(a.low | b.low, a.high | b.high);
    default:
      return ANYTHING.bool;
  }
}

function onBits(high: Fact): Fact {
  if (high.low < 0 || high.high >= 0x7ff00000) return ANYTHING.f64;
  const power = (word: number): number => 2 ** ((word >> 20) - 1023);
  return {
    low: high.low < 0x200000 ? 0 : power(high.low) / 2,
    high: power(high.high) * 4,
    whole: false,
    nan: false,
    negativeZero: false,
  };
}

/** What is known of an operator's result, from what is known of its operands. */
export function transfer(operator: Operator, type: Type, args: readonly Fact[]): Fact {
  const { 0: a, 1: b, 2: c } = args;
  if (operator === 'select') return join(a.high >= 1 ? b : NOTHING, a.low <= 0 ? c : NOTHING);
  if (args.some(isNothing)) return NOTHING;
  if (type === 'bool') return onBooleans(operator, a, b);
  if (type === 'i32') {
    const range = onWords(operator, a, b);
    return range.low >= INT_MIN && range.high <= INT_MAX ? range : ANYTHING.i32;
  }
  if (operator === 'fromInt') return a;
  if (operator === 'fromUnsigned') return unsigned(a);
  if (operator === 'fromWords') return onBits(a);
  if (!args.every(hasRange)) return factOfConstant(Number.NaN);
  const result = onNumbers(operator, a, b);
  return args.some((arg) => arg.nan) ? withNaN(result, true) : result;
}

/** What is known of a square, which is never negative. */
export function squareOf(product: Fact): Fact {
  return unsignedZero(clamp(product, 0, Infinity));
}
