import { fromWords, highWord, lowWord, multiplyHigh } from '@samedice/rng/portable';
import type { Operator } from '../ir/operators.ts';
import type { Value } from '../ir/types.ts';
import { f64 } from '../ir/values.ts';
import { firstArguments } from '../lower/arguments.ts';
import type { Context } from '../lower/context.ts';
import { foldStatic } from '../lower/operators.ts';
import { extremeOf } from '../prelude/arrays.ts';
import { isWhole, toAnyNumber, toBoolean, toInt32, toNumber } from '../values/convert.ts';
import { booleanTerm, known, numberTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { isNumber, split } from '../values/variants.ts';
import { callLibrary, type Native, type Natives } from './natives.ts';

type Builtin = (cx: Context, args: readonly Term[]) => Term;
type Numeric = (cx: Context, x: Value) => Value;

const first = (args: readonly Term[]): Term => args[0] ?? UNDEFINED;

function ofNumber(lower: Numeric): Builtin {
  return (cx, args) => numberTerm(lower(cx, toNumber(cx, first(args))));
}

function direct(operator: Operator): Builtin {
  return ofNumber(({ build }, x) => build.compute(operator, x));
}

function wordOf(operator: Operator): Builtin {
  return ofNumber(({ build }, x) => build.compute('fromInt', build.compute(operator, x)));
}

function ofWords(operator: Operator, count: number): Builtin {
  return (cx, args) => {
    const result = cx.build.compute(
      operator,
      ...Array.from({ length: count }, (_, at) => toInt32(cx, args[at] ?? UNDEFINED)),
    );
    return numberTerm(result.type === 'i32' ? cx.build.compute('fromInt', result) : result);
  };
}

function extreme(operator: 'min' | 'max'): Native {
  const pick = Math[operator];
  return (cx, args) => {
    if (!Array.isArray(args)) return callLibrary(cx, extremeOf, [args, known(pick)]);
    return (
      foldStatic(args, pick) ??
      numberTerm(args.map((arg) => toNumber(cx, arg)).reduce((a, b) => cx.build.compute(operator, a, b)))
    );
  };
}

const round: Numeric = ({ build }, x) => {
  const below = build.compute('floor', x);
  const up = build.compute('le', f64(0.5), build.compute('sub', x, below));
  return build.compute('select', up, build.compute('ceil', x), below);
};

const sign: Numeric = ({ build }, x) =>
  build.compute(
    'select',
    build.compute('lt', f64(0), x),
    f64(1),
    build.compute('select', build.compute('lt', x, f64(0)), f64(-1), x),
  );

const isNotANumber: Numeric = ({ build }, x) => build.compute('not', build.compute('eq', x, x));

function within(limit: number, whole: boolean): Numeric {
  return (cx, x) => {
    const { build } = cx;
    const inside = build.compute(
      'and',
      build.compute('le', f64(-limit), x),
      build.compute('le', x, f64(limit)),
    );
    return whole ? build.compute('and', inside, isWhole(cx, x)) : inside;
  };
}

function numberTest(test: Numeric): Builtin {
  return (cx, args) =>
    split(
      cx,
      first(args),
      isNumber,
      (x) => booleanTerm(test(cx, toNumber(cx, x))),
      () => known(false),
    );
}

/** Built-ins that are exact, and so can be called at compile time. */
const EXACT: [unknown, Builtin][] = [
  ...(['abs', 'ceil', 'floor', 'fround', 'sqrt', 'trunc'] as const).map((name): [unknown, Builtin] => [
    Math[name],
    direct(name),
  ]),
  [Math.round, ofNumber(round)],
  [Math.sign, ofNumber(sign)],
  [Math.imul, ofWords('mul', 2)],
  [multiplyHigh, ofWords('mulhi', 2)],
  [Math.clz32, ofWords('clz', 1)],
  [fromWords, ofWords('fromWords', 2)],
  [highWord, wordOf('highWord')],
  [lowWord, wordOf('lowWord')],
  [Number, ofNumber((_, x) => x)],
  [Boolean, (cx, args) => booleanTerm(toBoolean(cx, first(args)))],
  [Number.isNaN, numberTest(isNotANumber)],
  [Number.isFinite, numberTest(within(Number.MAX_VALUE, false))],
  [Number.isInteger, numberTest(within(Number.MAX_VALUE, true))],
  [Number.isSafeInteger, numberTest(within(Number.MAX_SAFE_INTEGER, true))],
  // biome-ignore lint/suspicious/noGlobalIsNan: models may call it
  [isNaN, (cx, args) => booleanTerm(isNotANumber(cx, toAnyNumber(cx, first(args))))],
  [
    // biome-ignore lint/suspicious/noGlobalIsFinite: models may call it
    isFinite,
    (cx, args) => booleanTerm(within(Number.MAX_VALUE, false)(cx, toAnyNumber(cx, first(args)))),
  ],
];

export function mathNatives(): Natives {
  const exact = EXACT.map(([fn, lower]): [unknown, Native] => [
    fn,
    (cx, given) => {
      const args = firstArguments(cx, given, 2);
      // A callback gets an index and an array too, which none of these takes.
      const taken = args.slice(0, Math.max(1, (fn as () => unknown).length));
      return foldStatic(taken, fn as () => unknown) ?? lower(cx, taken);
    },
  ]);
  return [...exact, [Math.min, extreme('min')], [Math.max, extreme('max')]];
}
