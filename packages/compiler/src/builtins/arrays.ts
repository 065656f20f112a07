import { type Arguments, argumentAt, asArray, restOf } from '../lower/arguments.ts';
import { call } from '../lower/calls.ts';
import type { Context } from '../lower/context.ts';
import { checkIterable, eachOwnArray, readLength } from '../lower/elements.ts';
import { readMember } from '../lower/members.ts';
import { ARRAY_METHODS, reduce, reduceFromFirst, splice, VARIADIC_METHODS } from '../prelude/arrays.ts';
import { arrayFrom, arrayFromLength, walkList } from '../prelude/iteration.ts';
import { mergeSort } from '../prelude/sort.ts';
import { notInLanguage } from '../source/outside.ts';
import { type AnyFunction, parseFunction } from '../source/parse-function.ts';
import { ARRAY_TYPES, append, makeArrayOf, makeBlankArray } from '../values/arrays.ts';
import { present, toNumber } from '../values/convert.ts';
import type { ArrayType } from '../values/shape.ts';
import { booleanTerm, isConstant, known, type Term, UNDEFINED } from '../values/terms.ts';
import {
  canBe,
  eachGroup,
  isAlways,
  isArray,
  isNumber,
  isPlainArray,
  isPresent,
  passes,
  require,
  split,
} from '../values/variants.ts';
import { callLibrary, type Native, type Natives, taking } from './natives.ts';

export const ARRAY_ITERATOR: object = Object.getPrototypeOf([].values());
const TYPED_PROTOTYPE = Object.getPrototypeOf(Float64Array.prototype);

/** What the prelude's `like` takes for each type of array. */
const SPECIMENS = new Map<unknown, unknown>();

function specimenOf(type: ArrayType): Term {
  if (!SPECIMENS.has(type)) SPECIMENS.set(type, new type(0));
  return known(SPECIMENS.get(type));
}

function arraysOf(cx: Context, receiver: Term): Term {
  if (!canBe(receiver, isArray)) throw notInLanguage();
  return require(cx, receiver, isArray);
}

function method(fn: AnyFunction): Native {
  const count = (parseFunction(fn)?.root.params.length ?? 1) - 1;
  const lower = taking(count, (cx, args, receiver) => callLibrary(cx, fn, [arraysOf(cx, receiver), ...args]));
  return (cx, args, receiver) => {
    // Such as a `this` for the callback.
    if (Array.isArray(args) && args.length > count) throw notInLanguage();
    return lower(cx, args, receiver);
  };
}

function variadic(fn: AnyFunction): Native {
  return (cx, args, receiver) => callLibrary(cx, fn, [arraysOf(cx, receiver), asArray(cx, args)]);
}

function reducer(backwards: boolean): Native {
  return (cx, args, receiver) => {
    if (!Array.isArray(args)) throw notInLanguage();
    return callLibrary(cx, args.length > 1 ? reduce : reduceFromFirst, [
      arraysOf(cx, receiver),
      known(backwards),
      ...args,
    ]);
  };
}

const push: Native = (cx, args, receiver) => {
  if (!Array.isArray(args)) return variadic(VARIADIC_METHODS.push)(cx, args, receiver);
  const arrays = arraysOf(cx, receiver);
  eachOwnArray(cx, arrays, (array) => {
    for (const item of args) append(cx, array, item);
  });
  return readLength(cx, arrays);
};

function spliceInto(cx: Context, list: Term, args: Arguments, keepsResult: boolean): Term {
  const count =
    Array.isArray(args) && args.length < 2
      ? known(args.length === 0 ? 0 : Infinity)
      : argumentAt(cx, args, 1);
  if (!Array.isArray(args))
    cx.build.check(cx.code.op('lt', 1, cx.code.op('toInt', toNumber(cx, readLength(cx, args)))));
  return callLibrary(cx, splice, [
    list,
    argumentAt(cx, args, 0),
    count,
    restOf(cx, args, 2),
    known(keepsResult),
  ]);
}

const toSpliced: Native = (cx, args, receiver) => {
  const copy = callLibrary(cx, arrayFromLength, [UNDEFINED, arraysOf(cx, receiver)]);
  spliceInto(cx, copy, args, false);
  return copy;
};

/** `type.from(source, change)`. */
function from(cx: Context, type: ArrayType, given: Term, change: Term): Term {
  const like = specimenOf(type);
  const changes = canBe(change, isPresent);
  const fromIterable = (source: Term): Term =>
    type === Array
      ? callLibrary(cx, arrayFrom, [source, change])
      : callLibrary(cx, arrayFromLength, [like, callLibrary(cx, arrayFrom, [source]), change]);
  const fromRecord = (source: Term): Term => {
    if (isAlways(readMember(cx, source, known(0)), (sample) => sample === undefined))
      return callLibrary(cx, arrayFromLength, [like, source, change]);
    throw notInLanguage();
  };
  return eachGroup(cx, present(cx, given), isArray, (source, isList) => {
    if (!isList)
      return split(
        cx,
        readMember(cx, source, known(Symbol.iterator)),
        isPresent,
        () => fromIterable(source),
        () => fromRecord(source),
      );
    checkIterable(cx, source);
    // A typed array takes all the elements before it calls a function that might change them.
    const copy =
      type !== Array && changes && source.kind !== 'known'
        ? callLibrary(cx, ARRAY_METHODS.slice, [source])
        : source;
    return callLibrary(cx, arrayFromLength, [like, copy, change]);
  });
}

function constructArray(type: ArrayType): Native {
  return (cx, args) => {
    if (!Array.isArray(args) || (type !== Array && args.length > 1)) throw notInLanguage();
    if (type === Array && args.length !== 1) return makeArrayOf(cx, type, args);
    const withLength = (size: Term): Term =>
      type === Array
        ? makeBlankArray(cx, type, size)
        : makeBlankArray(cx, type, call(cx, known(Math.trunc), UNDEFINED, [size]));
    const withItems = (items: Term): Term =>
      type === Array ? makeArrayOf(cx, type, [items]) : from(cx, type, items, UNDEFINED);
    const [size = known(0)] = args;
    return canBe(size, isNumber) ? withLength(require(cx, size, isNumber)) : withItems(size);
  };
}

function typeOf(receiver: Term): ArrayType {
  if (!isConstant(receiver) || !ARRAY_TYPES.includes(receiver.options[0] as ArrayType)) throw notInLanguage();
  return receiver.options[0] as ArrayType;
}

export function arrayConstructors(): Natives {
  return ARRAY_TYPES.map((type) => [type, constructArray(type)]);
}

export function arrayNatives(): Natives {
  const walk =
    (view: string): Native =>
    (cx, _, receiver) =>
      callLibrary(cx, walkList, [arraysOf(cx, receiver), known(view), known(ARRAY_ITERATOR)]);
  const methods: Record<string, Native> = {
    ...Object.fromEntries(Object.entries(ARRAY_METHODS).map(([name, fn]) => [name, method(fn)])),
    concat: variadic(VARIADIC_METHODS.concat),
    unshift: variadic(VARIADIC_METHODS.unshift),
    push,
    sort: method(mergeSort),
    reduce: reducer(false),
    reduceRight: reducer(true),
    splice: (cx, args, receiver) => spliceInto(cx, arraysOf(cx, receiver), args, !cx.dropped.has(cx.node)),
    toSpliced,
    keys: walk('keys'),
    values: walk('values'),
    entries: walk('entries'),
  };
  const asked = (test: (sample: unknown) => boolean): Native =>
    taking(1, (cx, [value]) => booleanTerm(passes(cx, value, test)));
  const copy = taking(2, (cx, [source, change], receiver) => from(cx, typeOf(receiver), source, change));
  const of: Native = (cx, args, receiver) =>
    Array.isArray(args)
      ? makeArrayOf(cx, typeOf(receiver), args)
      : from(cx, typeOf(receiver), args, UNDEFINED);
  return [
    ...[Array.prototype, TYPED_PROTOTYPE].flatMap((prototype) =>
      Object.entries(methods).flatMap(
        ([name, lower]): Natives => (name in prototype ? [[prototype[name], lower]] : []),
      ),
    ),
    [Array, constructArray(Array)],
    [Array.isArray, asked(isPlainArray)],
    [ArrayBuffer.isView, asked((sample) => isArray(sample) && !isPlainArray(sample))],
    [Array.from, copy],
    [Float64Array.from, copy],
    [Array.of, of],
    [Float64Array.of, of],
  ];
}
