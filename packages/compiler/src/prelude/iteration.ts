// The library's iterators. Each can `advance`, and then has a current item, so a loop over one makes no records.

import { $, type List, prelude } from './intrinsics.ts';

export type View = 'keys' | 'values' | 'entries' | 'keyTwice';

export interface Entry {
  readonly key: unknown;
  value: unknown;
  readonly hash: number;
  /** The next in its bucket. */
  chain: Entry | null;
  /** Its neighbours, in the order of insertion. One that has been removed keeps `before`, for an iterator that is at it. */
  before: Entry | null;
  after: Entry | null;
  removed: boolean;
}

type Walker = { readonly view: View; isDone: boolean } & (
  | { readonly isList: true; readonly list: List; at: number }
  | { readonly isList: false; readonly table: { first: Entry | null }; entry: Entry | null }
);

export const { advance, currentOf, walkList, walkTable, nextOf } = prelude(
  {
    walkList: (list: List, view: View, prototype: object): Walker =>
      $.create(prototype, { isList: true, view, isDone: false, list, at: -1 } as const),
    walkTable: (table: { first: Entry | null }, view: View, prototype: object): Walker =>
      $.create(prototype, { isList: false, view, isDone: false, table, entry: null } as const),
    /** Says whether it has come to its end. */
    advance(walker: Walker): boolean {
      if (walker.isDone) return true;
      if (walker.isList) walker.isDone = ++walker.at >= walker.list.length;
      else {
        let { entry } = walker;
        while (entry?.removed) entry = entry.before;
        walker.entry = entry === null ? walker.table.first : entry.after;
        walker.isDone = walker.entry === null;
      }
      return walker.isDone;
    },
    currentOf(walker: Walker): unknown {
      const { view } = walker;
      const key = walker.isList ? walker.at : (walker.entry as Entry).key;
      if (view === 'keys') return key;
      if (view === 'keyTwice') return [key, key];
      const value = walker.isList ? $.item(walker.list, walker.at) : (walker.entry as Entry).value;
      return view === 'values' ? value : [key, value];
    },
    nextOf: (walker: Walker): object =>
      advance(walker) ? { value: undefined, done: true } : { value: currentOf(walker), done: false },
  },
  (): Record<string, unknown> => ({ $, advance, currentOf }),
);

export const { appendAll, itemAt, sliceFrom, arrayFrom, arrayFromLength } = prelude(
  {
    appendAll(list: List, items: Iterable<unknown>): void {
      for (const item of items) $.append(list, item);
    },
    itemAt: (list: List, index: number): unknown => (index in list ? list[index] : undefined),
    sliceFrom: (list: List, first: number): List =>
      $.tabulate(undefined, Math.max(list.length - first, 0), (i) => $.item(list, first + i)),
    arrayFrom(items: Iterable<unknown>, change?: (item: unknown, index: number) => unknown): List {
      const list = $.blank(undefined, 0);
      for (const item of items) $.append(list, change === undefined ? item : change(item, list.length));
      return list;
    },
    /** For an array, or for a record with a length. */
    arrayFromLength(like: List, source: List, change?: (item: unknown, index: number) => unknown): List {
      const length = Math.max(Math.trunc(source.length) || 0, 0);
      const isArray = Array.isArray(source) || ArrayBuffer.isView(source);
      const list = $.tabulate(like, length, (i) => {
        if (isArray && source.length !== length) throw new RangeError();
        const item = isArray ? $.item(source, i) : undefined;
        return change === undefined ? item : change(item, i);
      });
      if (isArray && source.length !== length) throw new RangeError();
      return list;
    },
  },
  () => ({ $ }),
);
