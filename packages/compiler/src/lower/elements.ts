// Reading and writing arrays by index, whether the model made them or they came from outside.

import type { Bail, Value } from '../ir/types.ts';
import { f64 } from '../ir/values.ts';
import { LONGEST_ARRAY } from '../memory/arena.ts';
import { changesShared, Outside } from '../source/outside.ts';
import { checkOutsideMethod } from '../source/outside-data.ts';
import { isList } from '../source/plain-data.ts';
import type { Expectation } from '../source/reads.ts';
import {
  append,
  countOf,
  getElement,
  lengthOf,
  reserve,
  setCount,
  setElement,
  typeOfArray,
} from '../values/arrays.ts';
import { allOf, indexConditions, toNumber } from '../values/convert.ts';
import { either } from '../values/merge.ts';
import { Shape } from '../values/shape.ts';
import {
  ABSENT,
  HOLE,
  type Known,
  mapKnown,
  type ObjectTerm,
  oneOf,
  type Term,
  UNDEFINED,
  zipKnown,
} from '../values/terms.ts';
import {
  canBe,
  eachGroup,
  isAbsent,
  measureKnown,
  not,
  require,
  samplesOf,
  withoutHoles,
} from '../values/variants.ts';
import type { Context } from './context.ts';

/**
 * Besides what the code expects: `within` and `stored` are for an index that is in range, where a hole gives undefined
 * and a hole. With `raw` an index out of range gives a hole too. `own` is for a field that a record is known to have.
 */
export type Reading = Expectation | 'within' | 'stored' | 'raw' | 'own' | undefined;

const byShape = (sample: unknown): unknown => (sample instanceof Shape ? sample : 'known');

export function readLength(cx: Context, arrays: Term): Term {
  return eachGroup(cx, arrays, byShape, (array) =>
    array.kind === 'object'
      ? lengthOf(cx, array)
      : mapKnown(array as Known, (list) => cx.options.linker.note(list as unknown[]).length),
  );
}

export function checkIterable(cx: Context, arrays: Term): void {
  for (const list of samplesOf(arrays))
    if (isList(list)) checkOutsideMethod(cx.options.linker.note(list), Symbol.iterator);
}

/** An element of a known array or text: they are laid end to end, as the options of the result. */
function knownElement(cx: Context, lists: Known, position: Value): Term {
  const starts = new Map<unknown, number>();
  const parts: (readonly unknown[])[] = [];
  let count = 0;
  for (const list of samplesOf(lists) as ArrayLike<unknown>[]) {
    starts.set(list, count);
    parts.push(cx.options.linker.elementsOf(list));
    count += list.length;
  }
  if (count === 0) cx.build.fail();
  const start = measureKnown(cx, lists, (list) => starts.get(list) as number, 'i32');
  return oneOf(parts.length === 1 ? parts[0] : parts.flat(), cx.code.op('add', start, position));
}

/** How a kernel gives up at a read that finds nothing. Undefined if it goes on with undefined. */
function bailOf(cx: Context, reading: Reading): Bail | undefined {
  if (reading === 'tested' || reading === 'raw') return undefined;
  if (reading === 'needed' || cx.frame.code.library) return 'fault';
  cx.mayMiss = true;
  return cx.options.misses === 'none' ? 'miss' : undefined;
}

/** Lowers `read` for an index that may be out of range. */
export function atIndex(
  cx: Context,
  index: Term,
  length: Term,
  reading: Reading,
  read: (position: Value) => Term,
): Term {
  const number = toNumber(cx, index);
  const element = (): Term => read(cx.code.op('toInt', number));
  if (reading === 'stored') return element();
  if (reading === 'within') return withoutHoles(cx, element());
  const conditions = indexConditions(cx, number, toNumber(cx, length));
  const bail = bailOf(cx, reading);
  if (reading === 'raw') return either(cx, allOf(cx, conditions), element, () => HOLE);
  if (!bail)
    return either(
      cx,
      allOf(cx, conditions),
      () => withoutHoles(cx, element()),
      () => UNDEFINED,
    );
  for (const condition of conditions) cx.build.check(condition, bail);
  return require(cx, element(), not(isAbsent), bail);
}

/** `arrays[index]`, where the index is a number. */
export function readElement(cx: Context, arrays: Term, index: Term, reading: Reading): Term {
  return eachGroup(cx, arrays, byShape, (array) => {
    if (array.kind === 'object')
      return atIndex(cx, index, lengthOf(cx, array), reading, (position) => getElement(cx, array, position));
    const lists = array as Known;
    const varying = cx.options.open?.element(cx, lists, index, reading);
    if (varying) return varying;
    const direct = zipKnown([lists, index], (list: unknown[], at: number) => {
      const elements = cx.options.linker.elementsOf(list);
      return at in elements ? elements[at] : ABSENT;
    });
    if (direct && !canBe(direct, isAbsent)) return direct;
    return atIndex(cx, index, readLength(cx, lists), reading, (position) =>
      knownElement(cx, lists, position),
    );
  });
}

/** Lowers `change` for each shape of array. One from outside the model is refused. */
export function eachOwnArray(cx: Context, arrays: Term, change: (array: ObjectTerm) => void): Term {
  return eachGroup(cx, arrays, byShape, (array) => {
    if (array.kind !== 'object') throw changesShared();
    change(array);
    return UNDEFINED;
  });
}

/** Whether to compile a write that leaves holes. Few models make one, and all that may would be slower. */
function allowsHoles(cx: Context): boolean {
  cx.mayMiss = true;
  return cx.options.misses === 'all';
}

/** Adds holes to an array, until it has at least `count` elements. */
function pad(cx: Context, array: ObjectTerm, count: Value): void {
  const { code } = cx;
  const before = countOf(cx, array);
  code.when(code.op('lt', before, count), () => {
    reserve(cx, array, count);
    code.each(before, count, (position) => setElement(cx, array, position, HOLE));
    setCount(cx, array, count);
  });
}

export function writeElement(
  cx: Context,
  arrays: Term,
  index: Term,
  term: Term,
  expectation: Expectation | undefined,
): void {
  const { build, code } = cx;
  eachOwnArray(cx, arrays, (array) => {
    const number = toNumber(cx, index);
    const position = code.op('toInt', number);
    const length = toNumber(cx, lengthOf(cx, array));
    const mayGrow = typeOfArray(array) === Array && !cx.frame.code.library && expectation !== 'needed';
    const pads = mayGrow && (expectation === 'tested' || allowsHoles(cx));
    const appends = pads || (mayGrow && cx.analysis.has(array.shape, 'startsEmpty'));
    const limit = pads ? f64(LONGEST_ARRAY - 1) : appends ? code.op('add', length, f64(1)) : length;
    for (const condition of indexConditions(cx, number, limit))
      build.check(condition, mayGrow && !pads ? 'miss' : 'fault');
    const set = (): void => setElement(cx, array, position, term);
    if (!appends) return set();
    code.when(code.op('lt', number, length), set, () => {
      if (pads) pad(cx, array, position);
      append(cx, array, term);
    });
  });
}

export function writeLength(cx: Context, arrays: Term, length: Term): void {
  const { build, code } = cx;
  eachOwnArray(cx, arrays, (array) => {
    if (typeOfArray(array) !== Array)
      throw new Outside('sets the length of a typed array', 'Use a plain array');
    const number = toNumber(cx, length);
    for (const condition of indexConditions(cx, number, f64(LONGEST_ARRAY))) build.check(condition);
    const count = code.op('toInt', number);
    if (number.constant !== 0) {
      if (allowsHoles(cx)) pad(cx, array, count);
      else build.check(code.op('le', count, countOf(cx, array)), 'miss');
    }
    setCount(cx, array, count);
  });
}
