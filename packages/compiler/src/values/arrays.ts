// Arrays that a model makes. Those of a shape lie side by side with room for the longest, unless it is loose.

import type { Memory, Value } from '../ir/types.ts';
import { f64, i32 } from '../ir/values.ts';
import type { Context } from '../lower/context.ts';
import { forEachIndex } from '../lower/repeat.ts';
import { LONGEST_ARRAY } from '../memory/arena.ts';
import { columnsNeeded, readCell, storeCell } from './cells.ts';
import { indexConditions, toInt32, toNumber } from './convert.ts';
import { admit, allocate, readField, refuseFrozen, shapeHere, writeField, writeInto } from './objects.ts';
import { keepSums } from './running-sums.ts';
import { type ArrayType, type Cell, ELEMENTS, LENGTH } from './shape.ts';
import {
  boundsOf,
  HOLE,
  isConstant,
  type Known,
  known,
  numberTerm,
  type ObjectTerm,
  type Term,
} from './terms.ts';

/** Longer arrays are kept in an arena, whose size is found as the model runs. */
const LONGEST_FIXED = 2 ** 22;
/** The kinds of value at so many positions of a literal are told apart, as a pair of a name and a count needs. */
const TRACKED_POSITIONS = 8;
const ELSEWHERE = -1;

/** For each integer array type: its bits, and whether they are signed. */
const INTEGER_ARRAYS = new Map<unknown, [bits: number, signed: boolean]>([
  [Int8Array, [8, true]],
  [Uint8Array, [8, false]],
  [Int16Array, [16, true]],
  [Uint16Array, [16, false]],
  [Int32Array, [32, true]],
  [Uint32Array, [32, false]],
]);

export const ARRAY_TYPES = [
  Array,
  Float64Array,
  Float32Array,
  ...INTEGER_ARRAYS.keys(),
] as readonly ArrayType[];

export function typeOfArray({ shape }: ObjectTerm): ArrayType {
  return (shape.family as { type: ArrayType }).type;
}

/** What an array of this type holds after `term` is assigned to an element. */
function coerce(cx: Context, type: ArrayType, term: Term): Term {
  const { code } = cx;
  if (type === Array) return term;
  const integer = INTEGER_ARRAYS.get(type);
  if (!integer)
    return numberTerm(type === Float32Array ? code.op('fround', toNumber(cx, term)) : toNumber(cx, term));
  const [bits, signed] = integer;
  const word = toInt32(cx, term);
  if (!signed) return numberTerm(code.op('fromUnsigned', code.op('and', word, 2 ** bits - 1)));
  return numberTerm(code.op('fromInt', code.op('shr', code.op('shl', word, 32 - bits), 32 - bits)));
}

export function lengthOf(cx: Context, array: ObjectTerm): Term {
  return readField(cx, array, LENGTH);
}

/** The length, as an i32. */
export function countOf(cx: Context, array: ObjectTerm): Value {
  return toInt32(cx, lengthOf(cx, array));
}

function elementsOf(cx: Context, { shape }: ObjectTerm): Cell {
  return cx.analysis.field(shape, ELEMENTS);
}

export function addressOf(cx: Context, { shape, instance }: ObjectTerm, position: Value): Value {
  const { code } = cx;
  const start = cx.analysis.has(shape, 'loose')
    ? code.get(cx.layout.arenaOf(shape).starts, instance)
    : code.op('mul', instance, Math.max(1, shape.root.capacity));
  return code.op('add', start, position);
}

/** The element at a position that is in range. It may be a hole. */
export function getElement(cx: Context, array: ObjectTerm, position: Value): Term {
  const { analysis } = cx;
  const cell = analysis.rely(elementsOf(cx, array));
  const item = cell.assigned ? undefined : array.made?.items?.[position.constant ?? -1];
  if (item) return item;
  const { positions, traits } = analysis.rely(array.shape.root);
  const tracked = traits.has('loose') ? undefined : positions.get(position.constant ?? Number.NaN);
  const sources = tracked && [tracked, positions.get(ELSEWHERE)];
  const among =
    sources && new Set(sources.flatMap((source) => (source ? [...analysis.rely(source.root).tags] : [])));
  return readCell(cx, cell, cx.layout.columnsOf(cell), addressOf(cx, array, position), among);
}

function put(
  cx: Context,
  array: ObjectTerm,
  position: Value,
  given: Term,
  tracked: number = ELSEWHERE,
): void {
  const term = coerce(cx, typeOfArray(array), given);
  const shape = array.shape.root;
  admit(cx, cx.analysis.cellIn(shape, shape.positions, tracked), term);
  writeInto(cx, array, elementsOf(cx, array), addressOf(cx, array, position), term);
}

/** Changes the element at a position that is in range. */
export function setElement(cx: Context, array: ObjectTerm, position: Value, term: Term): void {
  refuseFrozen(cx, array);
  cx.analysis.assign(elementsOf(cx, array));
  put(cx, array, position, term);
}

/** An array whose elements the caller must write before anything reads them. */
function makeArray(cx: Context, type: ArrayType, length: Term): ObjectTerm {
  const { analysis } = cx;
  const size = toNumber(cx, length);
  for (const condition of indexConditions(cx, size, f64(LONGEST_ARRAY))) cx.build.check(condition);
  const shape = shapeHere(
    cx,
    analysis.family(type, () => ({ kind: 'array', type })),
  );
  const longest = Math.floor(boundsOf(length)?.[1] ?? Infinity);
  if (!(longest <= LONGEST_FIXED)) analysis.give(shape, 'loose');
  else if (longest > shape.capacity) {
    shape.capacity = longest;
    analysis.grow(shape);
  }
  if (longest === 0) analysis.give(shape, 'startsEmpty');
  const array = allocate(cx, shape, new Map([[LENGTH, length]]));
  if (analysis.has(shape, 'loose')) cx.layout.arenaOf(shape).open(cx, array.instance, toInt32(cx, length));
  return array;
}

function columnsInUse(cx: Context, array: ObjectTerm): Memory[] {
  const cell = elementsOf(cx, array);
  return columnsNeeded(cx, cell).map((column) => cx.layout.columnsOf(cell)[column]);
}

/** An array of what `element` gives for each index. */
export function tabulate(
  cx: Context,
  type: ArrayType,
  length: Term,
  element: (index: Term) => Term,
): ObjectTerm {
  const array = makeArray(cx, type, length);
  const cell = cx.analysis.rely(elementsOf(cx, array));
  if (cell.shapes.size > 0) {
    // `element` may start a collection, which reads all the elements.
    cx.ledger.ifCollected(cx.build, () =>
      cx.code.each(0, toInt32(cx, length), (position) =>
        storeCell(cx, cell, cx.layout.columnsOf(cell), addressOf(cx, array, position), HOLE),
      ),
    );
  }
  forEachIndex(cx, length, (index) => put(cx, array, toInt32(cx, index), element(index)));
  keepSums(cx, array);
  return array;
}

/** What `new type(length)` gives: zeros, or holes in a plain array. */
export function makeBlankArray(cx: Context, type: ArrayType, length: Term): ObjectTerm {
  return tabulate(cx, type, length, () => (type === Array ? HOLE : known(0)));
}

export function makeArrayOf(cx: Context, type: ArrayType, items: readonly Term[]): ObjectTerm {
  const array = makeArray(cx, type, known(items.length));
  for (const [at, item] of items.entries())
    put(cx, array, i32(at), item, at < TRACKED_POSITIONS ? at : ELSEWHERE);
  keepSums(cx, array);
  if (type === Array && array.made) array.made.items = items;
  return array;
}

/** The elements of a literal that is made of constants and never changes. */
export function constantsOf(cx: Context, term: Term): unknown[] | undefined {
  const isNumeral = (item: Term): boolean => isConstant(item) && typeof item.options[0] === 'number';
  if (term.kind !== 'object' || !term.made?.items?.every(isNumeral)) return undefined;
  return itemsOf(cx, term)?.map((item) => (item as Known).options[0]);
}

/** The items of an array literal that never changes. */
export function itemsOf(cx: Context, array: ObjectTerm): readonly Term[] | undefined {
  const items = array.made?.items;
  if (!items || cx.analysis.rely(elementsOf(cx, array)).assigned || cx.analysis.has(array.shape, 'loose'))
    return undefined;
  return items;
}

function loosen(cx: Context, array: ObjectTerm): void {
  refuseFrozen(cx, array);
  cx.analysis.give(array.shape, 'loose');
  cx.analysis.assign(elementsOf(cx, array));
  cx.analysis.assign(cx.analysis.field(array.shape, LENGTH));
  cx.analysis.vary(cx.analysis.field(array.shape, LENGTH));
}

/** Makes room for `count` elements in all. */
export function reserve(cx: Context, array: ObjectTerm, count: Value): void {
  loosen(cx, array);
  cx.layout
    .arenaOf(array.shape)
    .reserve(cx, array.instance, countOf(cx, array), count, columnsInUse(cx, array));
}

/** Sets the length to a count that there is room for. The caller must write any new elements at once. */
export function setCount(cx: Context, array: ObjectTerm, count: Value): void {
  loosen(cx, array);
  writeField(cx, array, LENGTH, numberTerm(cx.code.op('fromInt', count)));
}

export function append(cx: Context, array: ObjectTerm, term: Term): void {
  loosen(cx, array);
  const position = countOf(cx, array);
  const count = cx.code.op('add', position, 1);
  cx.layout.arenaOf(array.shape).reserve(cx, array.instance, position, count, columnsInUse(cx, array));
  put(cx, array, position, term);
  setCount(cx, array, count);
}

/** Removes the first element of an array that has one, in constant time. */
export function dropFirst(cx: Context, array: ObjectTerm): void {
  const { code } = cx;
  loosen(cx, array);
  const { starts } = cx.layout.arenaOf(array.shape);
  code.set(starts, code.op('add', code.get(starts, array.instance), 1), array.instance);
  setCount(cx, array, code.op('sub', countOf(cx, array), 1));
}
