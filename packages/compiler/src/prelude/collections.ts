// Map and Set: a hash table whose entries are also linked in the order of their insertion.

import { $, type List, prelude } from './intrinsics.ts';
import type { Entry } from './iteration.ts';

interface Table {
  size: number;
  first: Entry | null;
  last: Entry | null;
  /** A hash's bucket is its bits above these. */
  shift: number;
  readonly buckets: (Entry | null)[];
}

type Visit = (value: unknown, key: unknown, table: unknown) => void;

function bucketOf(table: Table, hash: number): number {
  return hash >>> table.shift;
}

function find(table: Table, key: unknown, hash: number): Entry | null {
  let entry = table.buckets[bucketOf(table, hash)];
  while (
    entry !== null &&
    !(entry.hash === hash && (entry.key === key || (Number.isNaN(key) && Number.isNaN(entry.key))))
  )
    entry = entry.chain;
  return entry;
}

function rehash(table: Table, shift: number): void {
  const { buckets } = table;
  table.shift = shift;
  $.resize(buckets, 1 << (32 - shift));
  for (let i = 0; i < buckets.length; i++) buckets[i] = null;
  for (let entry = table.first; entry !== null; entry = entry.after) {
    const bucket = bucketOf(table, entry.hash);
    entry.chain = buckets[bucket];
    buckets[bucket] = entry;
  }
}

export const { newTable, setEntry, getEntry, hasEntry, removeEntry, clearTable, entryOrHole } = prelude(
  {
    newTable: (prototype: object): Table =>
      $.create(prototype, {
        size: 0,
        first: null,
        last: null,
        shift: 29,
        buckets: $.tabulate(undefined, 8, () => null) as null[],
      }),
    setEntry(table: Table, key: unknown, value: unknown): Table {
      const hash = $.hash(key);
      const found = find(table, key, hash);
      if (found !== null) {
        found.value = value;
        return table;
      }
      const { buckets, last } = table;
      const bucket = bucketOf(table, hash);
      // A Map turns −0 into 0.
      const entry = {
        key: key === 0 ? 0 : key,
        value,
        hash,
        chain: buckets[bucket],
        before: last,
        after: null,
        removed: false,
      };
      buckets[bucket] = entry;
      if (last === null) table.first = entry;
      else last.after = entry;
      table.last = entry;
      if (++table.size > buckets.length) rehash(table, table.shift - 2);
      return table;
    },
    getEntry: (table: Table, key: unknown): unknown => find(table, key, $.hash(key))?.value,
    entryOrHole(table: Table, key: unknown): unknown {
      const entry = find(table, key, $.hash(key));
      return entry === null ? $.hole() : entry.value;
    },
    hasEntry: (table: Table, key: unknown): boolean => find(table, key, $.hash(key)) !== null,
    removeEntry(table: Table, key: unknown): boolean {
      const entry = find(table, key, $.hash(key));
      if (entry === null) return false;
      const bucket = bucketOf(table, entry.hash);
      let previous = table.buckets[bucket] as Entry;
      if (previous === entry) table.buckets[bucket] = entry.chain;
      else {
        while (previous.chain !== entry) previous = previous.chain as Entry;
        previous.chain = entry.chain;
      }
      const { before, after } = entry;
      if (before === null) table.first = after;
      else before.after = after;
      if (after === null) table.last = before;
      else after.before = before;
      entry.removed = true;
      entry.chain = null;
      entry.after = null;
      table.size--;
      return true;
    },
    clearTable(table: Table): void {
      for (let entry = table.first; entry !== null; entry = entry.after) {
        entry.removed = true;
        entry.before = null;
      }
      table.first = null;
      table.last = null;
      table.size = 0;
      rehash(table, 29);
    },
  },
  () => ({ $, bucketOf, find, rehash }),
);

export const { fillMap, fillSet, visitMap, visitSet, newDictionary, namesIn } = prelude(
  {
    fillMap(map: Map<unknown, unknown>, pairs?: Iterable<List> | null): unknown {
      if (pairs !== undefined && pairs !== null) for (const pair of pairs) map.set(pair[0], pair[1]);
      return map;
    },
    fillSet(set: Set<unknown>, items?: Iterable<unknown> | null): unknown {
      if (items !== undefined && items !== null) for (const item of items) set.add(item);
      return set;
    },
    visitMap(map: Map<unknown, unknown>, visit: Visit): void {
      for (const [key, value] of map) visit(value, key, map);
    },
    visitSet(set: Set<unknown>, visit: Visit): void {
      for (const item of set) visit(item, item, set);
    },
    newDictionary: (): unknown => new Map(),
    /** The names of a dictionary. As in any object, those that could be the indices of an array come first, in rising order. */
    namesIn(entries: Map<unknown, unknown>): List {
      const isIndex = (key: unknown): boolean =>
        typeof key === 'number' && $.number(key) >>> 0 === key && key !== 0xffffffff;
      const indices = $.blank(undefined, 0) as number[];
      const names = $.blank(undefined, entries.size);
      for (const key of entries.keys()) if (isIndex(key)) $.append(indices, $.number(key));
      for (const index of indices.sort((a, b) => a - b)) $.append(names, `${index}`);
      for (const key of entries.keys()) if (!isIndex(key)) $.append(names, `${key}`);
      return names;
    },
  },
  () => ({ $ }),
);
