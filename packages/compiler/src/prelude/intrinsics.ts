// The prelude is JavaScript's own library, written in the model language. These are the steps that it cannot write so.
// They have no bodies, since the compiler lowers each call itself (see builtins/intrinsics.ts).

import { LINKAGE, type Linkage, type Uses } from '@samedice/rng/portable';

export type List = unknown[];
export type Visitor<T> = (item: unknown, index: number, list: List) => T;

export type DataKind = 'primitive' | 'array' | 'typed array' | 'record' | 'map' | 'set' | 'other';

export interface Intrinsics {
  /** An array of the same type as `like`, or a plain one, with what `element` gives for each index. */
  tabulate(like: List | undefined, length: number, element: (index: number) => unknown): List;
  /** An empty array of that type, with room for so many elements. */
  blank(like: List | undefined, room: number): List;
  append(list: List, item: unknown): void;
  /** The caller must write any new elements at once. */
  resize(list: List, length: number): void;
  shorten(list: List, length: number): void;
  dropFirst(list: List): void;
  /** An element that is in range, with undefined for a hole. */
  item(list: List, index: number): unknown;
  /** An element that is in range, or what writes a hole. */
  raw(list: List, index: number): unknown;
  /** Whether an element that is in range is no hole. */
  has(list: List, index: number): boolean;
  /** An element that `has` has found. */
  get(list: List, index: number): unknown;
  hole(): unknown;
  /** An object of which the model sees only what the prototype has. */
  create<T extends object>(prototype: object, fields: T): T;
  hash(key: unknown): number;
  /** The value, where it is known to be a number. */
  number(value: unknown): number;
  /** The value, where it is known to be text. Sorting numbers as text is refused. */
  text(value: unknown): string;
  /** The value, where it is known to be an array. */
  list(value: unknown): List;
  /** The value, where it is known to be no array. */
  single(value: unknown): unknown;
  /** A field that a record is known to have. */
  own(record: object, name: string): unknown;
  /** Calls `use` once for each kind of data that the value can be. Collections and errors are refused. */
  byKind(value: unknown, use: (part: unknown, kind: DataKind) => unknown): unknown;
  /** A number that no other live object has. Keeping the objects themselves in one Set would give them all one shape. */
  identity(object: object): number;
  mapFields(record: object, change: (value: unknown) => unknown): object;
  /** Leaves the replication to js. No `catch` sees it. */
  giveUp(): never;
}

const NAMES =
  'tabulate blank append resize shorten dropFirst item raw has get hole create hash number text list single own byKind identity mapFields giveUp';

export const $ = Object.fromEntries(
  NAMES.split(' ').map((name) => [name, () => name]),
) as unknown as Intrinsics;

/** Marks functions as part of the prelude. `uses` lists the outside names of them all. */
export function prelude<T extends Record<string, (...args: never[]) => unknown>>(
  functions: T,
  uses: Uses,
): T {
  for (const fn of Object.values(functions))
    Object.defineProperty(fn, LINKAGE, { value: { uses, library: 'inlined' } satisfies Linkage });
  return functions;
}
