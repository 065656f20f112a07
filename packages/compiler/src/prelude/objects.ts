// The functions of `Object` and `Function`, for records whose names are known only as the model runs.

import { $, type List, prelude } from './intrinsics.ts';

type Fields = Record<string, unknown>;
type Callable = (...args: unknown[]) => unknown;

export const { copyFields, valuesOf, entriesOf, entriesCopy, pairOf, fromEntries, bound, isSameValue } =
  prelude(
    {
      copyFields(target: Fields, source?: Fields | null | boolean): Fields {
        if (typeof source === 'object' && source !== null)
          for (const name of Object.keys(source)) target[name] = $.own(source, name);
        return target;
      },
      valuesOf: (record: Fields): List => Object.keys(record).map((name) => $.own(record, name)),
      entriesOf: (record: Fields): List => Object.keys(record).map((name) => [name, $.own(record, name)]),
      entriesCopy: (pairs: List[]): List => pairs.map((pair) => [pair[0], pair[1]]),
      pairOf: (name: string, value: unknown): List => [name, value],
      fromEntries(pairs: Iterable<[string, unknown]>): Fields {
        const record: Fields = {};
        for (const pair of pairs) record[pair[0]] = pair[1];
        return record;
      },
      bound:
        (fn: Callable, receiver: unknown, first: List): Callable =>
        (...later) =>
          fn.call(receiver, ...first, ...later),
      isSameValue: (a: number, b: number): boolean =>
        a === b ? a !== 0 || 1 / $.number(a) === 1 / $.number(b) : Number.isNaN(a) && Number.isNaN(b),
    },
    () => ({ $ }),
  );
