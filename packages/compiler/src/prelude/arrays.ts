// JavaScript's array methods. Each takes the array first. The js back end calls the engine's own, but for `sort`.

import { $, type List, prelude, type Visitor } from './intrinsics.ts';
import { mergeSort } from './sort.ts';

type Reducer = (total: unknown, item: unknown, index: number, list: List) => unknown;

/** A position as `slice` and `fill` read it: negative ones count from the end. */
function position(given: number | undefined, length: number, fallback: number): number {
  if (given === undefined) return fallback;
  const whole = (Math.trunc(given) || 0) + 0;
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

function itemOrNothing(list: List, index: number): unknown {
  return index in list ? list[index] : undefined;
}

/** As `index in list`, for a whole index that is not negative. */
function isThere(list: List, index: number): boolean {
  return index < list.length && $.has(list, index);
}

/** An element of an array that a callback may have shortened, in which case js takes over. */
function visited(list: List, index: number): unknown {
  if (index >= list.length) throw new RangeError();
  return $.item(list, index);
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

/** Moves the elements from `from` on by so many places, and changes the length to match. */
function moveTail(list: List, from: number, by: number): void {
  const { length } = list;
  if (by > 0) {
    $.resize(list, length + by);
    for (let i = length - 1; i >= from; i--) list[i + by] = $.raw(list, i);
  } else if (by < 0) {
    for (let i = from; i < length; i++) list[i + by] = $.raw(list, i);
    $.shorten(list, length + by);
  }
}

function appendFlat(into: List, item: unknown, depth: number): void {
  if (!(depth > 0 && Array.isArray(item))) $.append(into, depth > 0 ? $.single(item) : item);
  else {
    const inner = $.list(item);
    for (let i = 0; i < inner.length; i++) if (isThere(inner, i)) appendFlat(into, inner[i], depth - 1);
  }
}

function copyOf(list: List): List {
  return $.tabulate(list, list.length, (i) => $.item(list, i));
}

export const ARRAY_METHODS = prelude(
  {
    at(list: List, index: number): unknown {
      const whole = Math.trunc(index) || 0;
      return itemOrNothing(list, whole < 0 ? list.length + whole : whole);
    },
    copyWithin(list: List, target: number, start?: number, end?: number): List {
      const to = position(target, list.length, 0);
      const from = position(start, list.length, 0);
      const count = Math.min(position(end, list.length, list.length) - from, list.length - to);
      for (let i = 0; i < count; i++) {
        const offset = from < to ? count - 1 - i : i;
        list[to + offset] = $.raw(list, from + offset);
      }
      return list;
    },
    every(list: List, test: Visitor<unknown>): boolean {
      const { length } = list;
      for (let i = 0; i < length; i++) if (isThere(list, i) && !test($.get(list, i), i, list)) return false;
      return true;
    },
    fill(list: List, item: unknown, start?: number, end?: number): List {
      const stop = position(end, list.length, list.length);
      for (let i = position(start, list.length, 0); i < stop; i++) list[i] = item;
      return list;
    },
    filter(list: List, test: Visitor<unknown>): List {
      const { length } = list;
      const kept = $.blank(list, length);
      for (let i = 0; i < length; i++) {
        if (!isThere(list, i)) continue;
        const item = $.get(list, i);
        if (test(item, i, list)) $.append(kept, item);
      }
      return kept;
    },
    find(list: List, test: Visitor<unknown>): unknown {
      const { length } = list;
      for (let i = 0; i < length; i++) {
        const item = visited(list, i);
        if (test(item, i, list)) return item;
      }
      return undefined;
    },
    findIndex(list: List, test: Visitor<unknown>): number {
      const { length } = list;
      for (let i = 0; i < length; i++) if (test(visited(list, i), i, list)) return i;
      return -1;
    },
    findLast(list: List, test: Visitor<unknown>): unknown {
      for (let i = list.length - 1; i >= 0; i--) {
        const item = visited(list, i);
        if (test(item, i, list)) return item;
      }
      return undefined;
    },
    findLastIndex(list: List, test: Visitor<unknown>): number {
      for (let i = list.length - 1; i >= 0; i--) if (test(visited(list, i), i, list)) return i;
      return -1;
    },
    flat(list: List, depth = 1): List {
      const all = $.blank(undefined, 0);
      for (let i = 0; i < list.length; i++) if (isThere(list, i)) appendFlat(all, list[i], Math.trunc(depth));
      return all;
    },
    flatMap(list: List, change: Visitor<unknown>): List {
      const { length } = list;
      const all = $.blank(undefined, 0);
      for (let i = 0; i < length; i++)
        if (isThere(list, i)) appendFlat(all, change($.get(list, i), i, list), 1);
      return all;
    },
    forEach(list: List, visit: Visitor<unknown>): void {
      const { length } = list;
      for (let i = 0; i < length; i++) if (isThere(list, i)) visit($.get(list, i), i, list);
    },
    includes(list: List, wanted: unknown, start?: number): boolean {
      for (let i = position(start, list.length, 0); i < list.length; i++)
        if (isSame($.item(list, i), wanted)) return true;
      return false;
    },
    indexOf(list: List, wanted: unknown, start?: number): number {
      for (let i = position(start, list.length, 0); i < list.length; i++)
        if (isThere(list, i) && $.get(list, i) === wanted) return i;
      return -1;
    },
    join(list: List, separator = ','): string {
      // Written out, a few numbers give text that can be a key.
      const part = (i: number): unknown => list[i] ?? '';
      if (list.length === 1) return `${part(0)}`;
      if (list.length === 2) return `${part(0)}${separator}${part(1)}`;
      if (list.length === 3) return `${part(0)}${separator}${part(1)}${separator}${part(2)}`;
      if (list.length === 4)
        return `${part(0)}${separator}${part(1)}${separator}${part(2)}${separator}${part(3)}`;
      let text = '';
      for (let i = 0; i < list.length; i++) text += `${i > 0 ? separator : ''}${list[i] ?? ''}`;
      return text;
    },
    lastIndexOf(list: List, wanted: unknown): number {
      for (let i = list.length - 1; i >= 0; i--) if (isThere(list, i) && $.get(list, i) === wanted) return i;
      return -1;
    },
    map: (list: List, change: Visitor<unknown>): List =>
      $.tabulate(list, list.length, (i) => {
        if (i >= list.length) throw new RangeError();
        return $.has(list, i) ? change($.get(list, i), i, list) : $.hole();
      }),
    pop(list: List): unknown {
      const last = list.length - 1;
      if (last < 0) return undefined;
      const item = $.item(list, last);
      $.shorten(list, last);
      return item;
    },
    reverse(list: List): List {
      for (let i = 0; 2 * i < list.length - 1; i++) {
        const item = $.raw(list, i);
        list[i] = $.raw(list, list.length - 1 - i);
        list[list.length - 1 - i] = item;
      }
      return list;
    },
    set(list: List, items: List, offset = 0): void {
      // Backwards is right even when `items` is `list`.
      for (let i = items.length - 1; i >= 0; i--) list[offset + i] = items[i];
    },
    shift(list: List): unknown {
      if (list.length === 0) return undefined;
      const item = $.item(list, 0);
      $.dropFirst(list);
      return item;
    },
    slice(list: List, start?: number, end?: number): List {
      const first = position(start, list.length, 0);
      const count = Math.max(position(end, list.length, list.length) - first, 0);
      return $.tabulate(list, count, (i) => $.raw(list, first + i));
    },
    some(list: List, test: Visitor<unknown>): boolean {
      const { length } = list;
      for (let i = 0; i < length; i++) if (isThere(list, i) && test($.get(list, i), i, list)) return true;
      return false;
    },
    toReversed: (list: List): List => $.tabulate(list, list.length, (i) => $.item(list, list.length - 1 - i)),
    toSorted: (list: List, compare?: () => number): List => mergeSort(copyOf(list), compare),
    with(list: List, index: number, item: unknown): List {
      const copy = copyOf(list);
      copy[index < 0 ? list.length + index : index] = item;
      return copy;
    },
  },
  () => ({ $, position, isThere, itemOrNothing, visited, isSame, appendFlat, copyOf, mergeSort }),
);

/** These take the array, and then an array of all their arguments. */
export const VARIADIC_METHODS = prelude(
  {
    concat(list: List, others: List): List {
      const all = $.blank(undefined, list.length);
      for (let i = 0; i < list.length; i++) $.append(all, $.raw(list, i));
      for (const other of others) {
        if (!Array.isArray(other)) $.append(all, $.single(other));
        else {
          const inner = $.list(other);
          for (let i = 0; i < inner.length; i++) $.append(all, $.raw(inner, i));
        }
      }
      return all;
    },
    push(list: List, items: List): number {
      for (const item of items) $.append(list, item);
      return list.length;
    },
    unshift(list: List, items: List): number {
      moveTail(list, 0, items.length);
      for (let i = 0; i < items.length; i++) list[i] = items[i];
      return list.length;
    },
  },
  () => ({ $, moveTail }),
);

/** What stands for several methods, or for one with some number of arguments. */
export const { splice, reduce, reduceFromFirst, indexOfSame, extremeOf } = prelude(
  {
    /** `keepsResult` is false where the caller drops it. */
    splice(list: List, start: number, count: number, items: List, keepsResult: boolean): List | undefined {
      const first = position(start, list.length, 0);
      const removed = Math.min(Math.max(Math.trunc(count ?? 0) || 0, 0), list.length - first);
      const result = keepsResult ? $.tabulate(list, removed, (i) => $.raw(list, first + i)) : undefined;
      moveTail(list, first + removed, items.length - removed);
      for (let i = 0; i < items.length; i++) list[first + i] = items[i];
      return result;
    },
    reduce(list: List, backwards: boolean, combine: Reducer, start: unknown): unknown {
      const { length } = list;
      let total = start;
      for (let turn = 0; turn < length; turn++) {
        const i = backwards ? length - 1 - turn : turn;
        if (isThere(list, i)) total = combine(total, $.get(list, i), i, list);
      }
      return total;
    },
    reduceFromFirst(list: List, backwards: boolean, combine: Reducer): unknown {
      const { length } = list;
      let total = list[backwards ? length - 1 : 0];
      for (let turn = 1; turn < length; turn++) {
        const i = backwards ? length - 1 - turn : turn;
        if (isThere(list, i)) total = combine(total, $.get(list, i), i, list);
      }
      return total;
    },
    indexOfSame(list: List, wanted: unknown): number {
      for (let i = 0; i < list.length; i++) if (isSame(list[i], wanted)) return i;
      return -1;
    },
    /** `Math.max(...list)` and `Math.min(...list)`. */
    extremeOf(list: Iterable<number>, pick: (...values: number[]) => number): number {
      let extreme = pick();
      for (const value of list) extreme = pick(extreme, value);
      return extreme;
    },
  },
  () => ({ $, position, isThere, moveTail, isSame }),
);
