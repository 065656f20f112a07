// Functions of text are worked out at compile time, for each of the values that their arguments can have.

import { f64 } from '../ir/values.ts';
import { argumentAt, firstArguments } from '../lower/arguments.ts';
import type { Context } from '../lower/context.ts';
import { derived } from '../lower/outside-members.ts';
import { printed } from '../lower/printing.ts';
import { ARRAY_METHODS } from '../prelude/arrays.ts';
import { walkList } from '../prelude/iteration.ts';
import { roundedTo } from '../prelude/numbers.ts';
import { notInLanguage, Outside } from '../source/outside.ts';
import { makeArrayOf } from '../values/arrays.ts';
import { isKnownPrimitive, isWhole, toNumber } from '../values/convert.ts';
import { familyOf } from '../values/shape.ts';
import {
  isConstant,
  type Known,
  known,
  mapKnown,
  type ObjectTerm,
  singlesOf,
  type Term,
  tagOfValue,
  UNDEFINED,
} from '../values/terms.ts';
import {
  anyText,
  givesText,
  isNumeral,
  isRounded,
  numberOfText,
  openEnded,
  outlineOf,
  roundedText,
  splitText,
  toText,
} from '../values/text.ts';
import {
  canBe,
  combineKnown,
  eachGroup,
  isAlways,
  isArray,
  isNumber,
  isObject,
  isPresent,
  isText,
  require,
  split,
} from '../values/variants.ts';
import { ARRAY_ITERATOR } from './arrays.ts';
import { callLibrary, type Native, type Natives, taking } from './natives.ts';

/** Those that give the same in every engine and country. */
const METHODS =
  'at charAt charCodeAt codePointAt concat indexOf lastIndexOf padEnd padStart repeat replace replaceAll ' +
  'search slice substring toLowerCase toString toUpperCase trim trimEnd trimStart';

/** A regular expression that keeps no position from one use to the next. */
const isPattern = (sample: unknown): boolean => sample instanceof RegExp && !sample.sticky;

const isPrimitive = (sample: unknown): boolean => isPresent(sample) && !isObject(sample);

/** Undefined unless all the terms are known. */
function fold(cx: Context, fn: (...values: never[]) => unknown, terms: readonly Term[]): Term | undefined {
  const isFixed = (single: Term): boolean => isKnownPrimitive(single) || isAlways(single, isPattern);
  if (!terms.every((term) => [...singlesOf(term)].every(isFixed))) return undefined;
  const mixed = terms.findIndex(({ kind }) => kind === 'union');
  if (mixed >= 0)
    return eachGroup(cx, terms[mixed], tagOfValue, (part) => {
      const result = fold(
        cx,
        fn,
        terms.map((term, at) => (at === mixed ? part : term)),
      );
      if (!result) throw openEnded();
      return result;
    });
  const once = (...values: unknown[]): unknown =>
    derived(cx, fn, values.map((value) => cx.options.linker.serialOf(value)).join('\0'), () => {
      try {
        return fn(...(values as never[]));
      } catch (thrown) {
        throw thrown instanceof Outside ? thrown : notInLanguage();
      }
    });
  return combineKnown(cx, terms as Known[], once);
}

/** The first arguments with which these surely do not throw. */
const SAFE_RANGES = new Map<unknown, [number, number]>([
  [String.prototype.repeat, [0, 10_000]],
  [String.prototype.padStart, [-Infinity, 10_000]],
  [String.prototype.padEnd, [-Infinity, 10_000]],
  [Number.prototype.toFixed, [0, 100]],
  [Number.prototype.toPrecision, [1, 100]],
  [Number.prototype.toString, [2, 36]],
]);

function requireSafe(cx: Context, fn: unknown, first: Term | undefined): void {
  const range = SAFE_RANGES.get(fn);
  if (!range || !first) return;
  const value = toNumber(cx, first);
  cx.build.check(cx.code.op('le', f64(range[0]), value));
  cx.build.check(cx.code.op('le', value, f64(range[1])));
}

function method(fn: (...args: never[]) => unknown, makesText: boolean): Native {
  const applied = (receiver: unknown, ...args: never[]): unknown => fn.apply(receiver, args);
  return (cx, args, receiver) => {
    const result = Array.isArray(args)
      ? fold(cx, applied, [require(cx, receiver, isPrimitive), ...args])
      : undefined;
    if (result) return canBe(result, isArray) ? callLibrary(cx, ARRAY_METHODS.slice, [result]) : result;
    // A function among the arguments would have to be called.
    if (
      makesText &&
      Array.isArray(args) &&
      args.every((arg) => isAlways(arg, (sample) => Object(sample) !== sample))
    ) {
      requireSafe(cx, fn, args[0]);
      return anyText(cx);
    }
    throw openEnded();
  };
}

/** A method that text with numbers in it has too, if it is given one fixed word. */
function searching(
  fn: (...args: never[]) => unknown,
  ofComposed: (cx: Context, text: ObjectTerm, word: string) => Term,
): Native {
  const ofKnown = method(fn, false);
  return (cx, args, receiver) =>
    eachGroup(
      cx,
      receiver,
      (sample) => familyOf(sample, 'text'),
      (text, family) => {
        if (!family) return ofKnown(cx, args, text);
        const [word, more] = firstArguments(cx, args, 2);
        if (more || !word || !isConstant(word) || !isAlways(word, isText)) throw openEnded();
        return ofComposed(cx, text as ObjectTerm, word.options[0] as string);
      },
    );
}

/** What it gives is not copied, since a match has fields besides its elements. */
function matching(fn: (...args: never[]) => unknown): Native {
  const applied = (receiver: unknown, ...args: never[]): unknown => {
    if (receiver instanceof RegExp && receiver.global)
      throw new Outside('goes on from where its regular expression last matched', 'Leave out the flag g');
    return fn.apply(receiver, args);
  };
  return taking(1, (cx, args, receiver) => {
    const result = fold(cx, applied, [require(cx, receiver, isPresent), ...args]);
    if (!result) throw openEnded();
    return result;
  });
}

/** `localeCompare`, where it agrees with the plain order of the letters, and so gives the same wherever it compiles. */
function compareWords(this: string, other: string): number {
  const [a, b] = [this, String(other)].map((text) => text.toLowerCase());
  const order = this.localeCompare(other);
  if (order === (a < b ? -1 : a > b ? 1 : 0)) return order;
  throw new Outside(
    `orders "${this}" and "${other}" by the language of the machine`,
    'Compare with a < b ? -1 : 1',
  );
}

const toAnyFixed = method(Number.prototype.toFixed, true);
/** The powers of ten that are exact doubles. */
const SCALES = Array.from({ length: 23 }, (_, digits) => Number(`1e${digits}`));

const toFixed: Native = (cx, args, receiver) => {
  const digits = argumentAt(cx, args, 0);
  const scale = isKnownPrimitive(digits)
    ? mapKnown(digits, (count) => SCALES[Number(count ?? 0)])
    : UNDEFINED;
  if (receiver.kind === 'known' || !isAlways(scale, isNumber)) return toAnyFixed(cx, args, receiver);
  return roundedText(cx, callLibrary(cx, roundedTo, [require(cx, receiver, isNumber), scale]));
};

/** `parseInt` and `parseFloat`, which give back a whole number that was made into text. */
function parsing(fn: (text: string) => number): Native {
  return taking(2, (cx, [text, radix]) =>
    split(
      cx,
      text,
      isNumeral,
      (numeral) => {
        if (
          !(radix.kind === 'known' && radix.options.every((option) => option === undefined || option === 10))
        )
          throw notInLanguage();
        const number = numberOfText(cx, numeral as ObjectTerm);
        const value = toNumber(cx, number);
        cx.build.check(
          cx.code.op('and', isWhole(cx, value), cx.code.op('lt', cx.code.op('abs', value), f64(1e21))),
        );
        return number;
      },
      (other) => {
        if (fn === Number.parseFloat && isAlways(other, isRounded))
          return numberOfText(cx, other as ObjectTerm);
        return eachGroup(cx, other, tagOfValue, (part) => {
          const folded = fold(cx, fn, [part, radix]);
          if (!folded) throw openEnded();
          return folded;
        });
      },
    ),
  );
}

export function textNatives(): Natives {
  const strings = String.prototype as unknown as Record<string, (...args: never[]) => unknown>;
  const letters = (text: string): string[] => [...text];
  const iterate: Native = (cx, _, receiver) => {
    const list = fold(cx, letters, [require(cx, receiver, isText)]);
    if (!list) throw openEnded();
    return callLibrary(cx, walkList, [list, known('values'), known(ARRAY_ITERATOR)]);
  };
  const compareKnown = method(compareWords, false);
  const inRadix = method(Number.prototype.toString, true);
  return [
    ...METHODS.split(' ').map((name): [unknown, Native] => [
      strings[name],
      method(strings[name], givesText(name)),
    ]),
    [
      strings.split,
      searching(strings.split, (cx, text, word) => makeArrayOf(cx, Array, splitText(cx, text, word))),
    ],
    ...(['startsWith', 'endsWith', 'includes'] as const).map((name): [unknown, Native] => [
      strings[name],
      searching(strings[name], (cx, text, word) => known(outlineOf(cx, text, word).join('0')[name](word))),
    ]),
    ...[String.prototype.match, RegExp.prototype.exec, RegExp.prototype.test].map((fn): [unknown, Native] => [
      fn,
      matching(fn),
    ]),
    [
      String.prototype.localeCompare,
      (cx, args, receiver) => {
        if (!Array.isArray(args) || args.length !== 1) throw notInLanguage();
        return compareKnown(cx, args, receiver);
      },
    ],
    [String.prototype[Symbol.iterator], iterate],
    [
      String,
      (cx, args) =>
        Array.isArray(args) && args.length === 0
          ? known('')
          : taking(1, (_, [value]) => toText(cx, printed(cx, value)))(cx, args, known(String)),
    ],
    [
      Number.prototype.toString,
      (cx, args, receiver) =>
        Array.isArray(args) && args.length === 0 ? toText(cx, receiver) : inRadix(cx, args, receiver),
    ],
    [Number.prototype.toFixed, toFixed],
    [Number.prototype.toPrecision, method(Number.prototype.toPrecision, true)],
    [Number.parseInt, parsing(Number.parseInt)],
    [Number.parseFloat, parsing(Number.parseFloat)],
  ];
}
