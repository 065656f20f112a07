import type { Type } from '../ir/types.ts';

/** What is known of a value. Booleans are 0 and 1. A range that holds 0 always allows +0. */
export interface Fact {
  /** Bounds on the value where it is not NaN. `low > high` if it is never anything else. */
  readonly low: number;
  readonly high: number;
  /** It has no fraction. It may still be infinite or NaN. */
  readonly whole: boolean;
  readonly nan: boolean;
  readonly negativeZero: boolean;
}

export const INT_MIN: number = -(2 ** 31);
export const INT_MAX: number = 2 ** 31 - 1;

export function wholeRange(low: number, high: number): Fact {
  return { low, high, whole: true, nan: false, negativeZero: false };
}

/** The fact of a value that is never computed. */
export const NOTHING: Fact = wholeRange(Infinity, -Infinity);

export const ANYTHING: Readonly<Record<Type, Fact>> = {
  bool: wholeRange(0, 1),
  i32: wholeRange(INT_MIN, INT_MAX),
  f64: { low: -Infinity, high: Infinity, whole: false, nan: true, negativeZero: true },
};

/** The same fact, but for whether the value can be NaN, and perhaps whether it is whole. */
export function withNaN(fact: Fact, nan: boolean, whole: boolean = fact.whole): Fact {
  if (nan === fact.nan && whole === fact.whole) return fact;
  return { low: fact.low, high: fact.high, whole, nan, negativeZero: fact.negativeZero };
}

export function factOfConstant(value: number): Fact {
  if (Number.isNaN(value)) return withNaN(NOTHING, true);
  return {
    low: value,
    high: value,
    whole: Math.floor(value) === value,
    nan: false,
    negativeZero: Object.is(value, -0),
  };
}

export function hasRange(fact: Fact): boolean {
  return fact.low <= fact.high;
}

export function isNothing(fact: Fact): boolean {
  return !hasRange(fact) && !fact.nan;
}

export function holdsZero(fact: Fact): boolean {
  return fact.low <= 0 && fact.high >= 0;
}

export function magnitude(fact: Fact): number {
  return Math.max(-fact.low, fact.high);
}

/** The one value that a fact allows, if there is just one. */
export function constantIn(fact: Fact): number | undefined {
  return fact.low === fact.high && !fact.nan && !fact.negativeZero ? fact.low + 0 : undefined;
}

/** Whether an i32 can hold the value, but for the sign of zero. */
export function fitsInt(fact: Fact): boolean {
  return fact.whole && !fact.nan && fact.low >= INT_MIN && fact.high <= INT_MAX;
}

export function join(a: Fact, b: Fact): Fact {
  return {
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
    whole: a.whole && b.whole,
    nan: a.nan || b.nan,
    negativeZero: a.negativeZero || b.negativeZero,
  };
}

export function contains(outer: Fact, inner: Fact): boolean {
  if (inner.nan && !outer.nan) return false;
  if (!hasRange(inner)) return true;
  return (
    outer.low <= inner.low &&
    outer.high >= inner.high &&
    (inner.whole || !outer.whole) &&
    (outer.negativeZero || !inner.negativeZero)
  );
}

/** The part of a fact within some bounds. NaN stays as it was. */
export function clamp(fact: Fact, lowest: number, highest: number): Fact {
  const low = Math.max(fact.low, fact.whole ? Math.ceil(lowest) : lowest);
  const high = Math.min(fact.high, fact.whole ? Math.floor(highest) : highest);
  if (low > high) return withNaN(NOTHING, fact.nan);
  return {
    low,
    high,
    whole: fact.whole,
    nan: fact.nan,
    negativeZero: fact.negativeZero && low <= 0 && high >= 0,
  };
}

const LANDMARKS = [0, 1, 2 ** 8, 2 ** 16, INT_MAX, 2 ** 32, 2 ** 53, Infinity];
const FAR_LANDMARKS = [0, INT_MAX, Infinity];

/** Joins, and moves each bound that grew out to the next landmark, so that loops are analysed in few rounds. */
export function widen(before: Fact, incoming: Fact, far: boolean = false): Fact {
  const joined = join(before, incoming);
  const above = (bound: number): number =>
    (far ? FAR_LANDMARKS : LANDMARKS).find((landmark) => landmark >= bound) as number;
  const below = (bound: number): number =>
    above(-bound) === INT_MAX || bound === INT_MIN ? INT_MIN : -above(-bound);
  return {
    low: joined.low < before.low ? below(joined.low) : joined.low,
    high: joined.high > before.high ? above(joined.high) : joined.high,
    whole: joined.whole,
    nan: joined.nan,
    negativeZero: joined.negativeZero,
  };
}
