// Map, Set, and the iterators and generators that a model calls by hand.

import type { Context } from '../lower/context.ts';
import { type Mode, resume } from '../lower/generators.ts';
import { GENERATOR_PROTOTYPE } from '../lower/inheritance.ts';
import { binary } from '../lower/operators.ts';
import { derived, positionAmong, valueAt } from '../lower/outside-members.ts';
import { makeRecord } from '../lower/records.ts';
import { newSlot } from '../lower/variables.ts';
import {
  clearTable,
  fillMap,
  fillSet,
  getEntry,
  hasEntry,
  newTable,
  removeEntry,
  setEntry,
  visitMap,
  visitSet,
} from '../prelude/collections.ts';
import { nextOf, type View, walkList, walkTable } from '../prelude/iteration.ts';
import { changesShared, notInLanguage } from '../source/outside.ts';
import type { AnyFunction } from '../source/parse-function.ts';
import { readSlot, writeSlot } from '../values/objects.ts';
import { familyOf } from '../values/shape.ts';
import { known, type ObjectTerm, type Term } from '../values/terms.ts';
import { eachSample } from '../values/variants.ts';
import { ARRAY_ITERATOR } from './arrays.ts';
import { callLibrary, type Native, type Natives, taking } from './natives.ts';

type Collection = Map<unknown, unknown> | Set<unknown>;
type OnOutside = (cx: Context, collection: Collection, args: Term[]) => Term;

const MAP_ITERATOR: object = Object.getPrototypeOf(new Map().keys());
const SET_ITERATOR: object = Object.getPrototypeOf(new Set().keys());

function listOf(cx: Context, collection: Collection, view: 'keys' | 'values' | 'entries'): unknown[] {
  return derived(cx, collection, view, () => [...cx.options.linker.note(collection)[view]()]);
}

/** A method that is `fn` for a collection that the model made. One from outside can only be read. */
function method(
  type: MapConstructor | SetConstructor,
  count: number,
  fn: (cx: Context, table: Term, args: Term[]) => Term,
  outside?: OnOutside,
): Native {
  return taking(count, (cx, args, receiver) =>
    eachSample(cx, receiver, (table, sample) => {
      if (familyOf(sample, 'builtin')?.prototype === type.prototype) return fn(cx, table, args);
      if (!(sample instanceof type)) return cx.build.fail();
      if (!outside) throw changesShared();
      return outside(cx, sample, args);
    }),
  );
}

function methodsOf(
  type: MapConstructor | SetConstructor,
  iterator: object,
  views: Record<string, View>,
): Natives {
  const { prototype } = type;
  const by =
    (fn: AnyFunction) =>
    (cx: Context, table: Term, args: Term[]): Term =>
      callLibrary(cx, fn, [table, ...args]);
  const position: OnOutside = (cx, collection, [key]) =>
    positionAmong(cx, listOf(cx, collection, 'keys'), key);
  const visit = by(type === Map ? visitMap : visitSet);
  const walks = (['keys', 'values', 'entries'] as const).map((name): [unknown, Native] => [
    prototype[name],
    method(
      type,
      0,
      (cx, table) => callLibrary(cx, walkTable, [table, known(views[name] ?? name), known(iterator)]),
      (cx, collection) =>
        callLibrary(cx, walkList, [
          known(listOf(cx, collection, name)),
          known('values'),
          known(ARRAY_ITERATOR),
        ]),
    ),
  ]);
  const own: Natives =
    'get' in prototype
      ? [
          [
            prototype.get,
            method(type, 1, by(getEntry), (cx, map, args) =>
              valueAt(cx, listOf(cx, map, 'values'), position(cx, map, args)),
            ),
          ],
          [prototype.set, method(type, 2, by(setEntry))],
        ]
      : [[prototype.add, method(type, 1, by(setEntry))]];
  return [
    ...walks,
    ...own,
    [
      prototype.has,
      method(type, 1, by(hasEntry), (cx, collection, args) =>
        binary(cx, '>=', position(cx, collection, args), known(0)),
      ),
    ],
    [prototype.delete, method(type, 1, by(removeEntry))],
    [prototype.clear, method(type, 0, by(clearTable))],
    [prototype.forEach, method(type, 1, visit, (cx, collection, args) => visit(cx, known(collection), args))],
  ];
}

/** `generator.next(sent)` and its like. One record is made for both outcomes. */
function resuming(mode: Mode): Native {
  return taking(1, (cx, [sent], receiver) =>
    eachSample(cx, receiver, (generator, sample) => {
      if (!familyOf(sample, 'generator'))
        throw generator.kind === 'known' ? changesShared() : notInLanguage();
      const done = newSlot(cx, cx.node, known(false));
      const value = resume(cx, generator as ObjectTerm, mode, sent, (isDone, item) => {
        writeSlot(cx, done, known(isDone));
        return item;
      });
      return makeRecord(
        cx,
        new Map([
          ['value', value],
          ['done', readSlot(cx, done)],
        ]),
      );
    }),
  );
}

export function collectionNatives(): Natives {
  const next: Native = (cx, _, receiver) =>
    eachSample(cx, receiver, (walker, sample) => {
      if (!familyOf(sample, 'builtin')) throw changesShared();
      return callLibrary(cx, nextOf, [walker]);
    });
  return [
    ...methodsOf(Map, MAP_ITERATOR, {}),
    ...methodsOf(Set, SET_ITERATOR, { keys: 'keys', values: 'keys', entries: 'keyTwice' }),
    ...[ARRAY_ITERATOR, MAP_ITERATOR, SET_ITERATOR].map((iterator): [unknown, Native] => [
      Reflect.get(iterator, 'next'),
      next,
    ]),
    ...(['next', 'return', 'throw'] as const).map((mode): [unknown, Native] => [
      Reflect.get(GENERATOR_PROTOTYPE, mode),
      resuming(mode),
    ]),
    [Reflect.get(ARRAY_ITERATOR, Symbol.iterator), (_cx, _args, receiver) => receiver],
  ];
}

export function collectionConstructors(): Natives {
  const making = (prototype: object, fill: AnyFunction): Native =>
    taking(1, (cx, [items]) => callLibrary(cx, fill, [callLibrary(cx, newTable, [known(prototype)]), items]));
  return [
    [Map, making(Map.prototype, fillMap)],
    [Set, making(Set.prototype, fillSet)],
  ];
}
