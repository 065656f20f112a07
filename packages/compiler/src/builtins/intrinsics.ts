import { call } from '../lower/calls.ts';
import type { Context } from '../lower/context.ts';
import { eachOwnArray, readElement } from '../lower/elements.ts';
import { readMember } from '../lower/members.ts';
import { $, type Intrinsics } from '../prelude/intrinsics.ts';
import { Outside } from '../source/outside.ts';
import { isList } from '../source/plain-data.ts';
import { append, dropFirst, makeArrayOf, reserve, setCount, tabulate } from '../values/arrays.ts';
import { toInt32 } from '../values/convert.ts';
import { hashOf } from '../values/equality.ts';
import { makeObject } from '../values/objects.ts';
import { type ArrayType, familyOf } from '../values/shape.ts';
import {
  booleanTerm,
  HOLE,
  type Known,
  known,
  type Made,
  type ObjectTerm,
  type Term,
  UNDEFINED,
} from '../values/terms.ts';
import {
  canBe,
  eachGroup,
  isAbsent,
  isNumber,
  isPlainArray,
  isText,
  not,
  only,
  passes,
  require,
} from '../values/variants.ts';
import { identityOf, kindOfData, mapFields } from './clone.ts';
import { type Natives, taking } from './natives.ts';

type Lower = (cx: Context, args: Term[]) => Term;

function byType(cx: Context, like: Term, make: (type: ArrayType) => Term): Term {
  const typeOf = (sample: unknown): ArrayType =>
    familyOf(sample, 'array')?.type ??
    (isList(sample) && !Array.isArray(sample) ? (sample.constructor as ArrayType) : Array);
  return eachGroup(cx, like, typeOf, (_, type) => make(type));
}

function lowerings(): Record<keyof Intrinsics, Lower> {
  return {
    tabulate: (cx, [like, length, element]) =>
      byType(cx, like, (type) =>
        tabulate(cx, type, length, (index) => call(cx, element, UNDEFINED, [index])),
      ),
    blank: (cx, [like, room]) =>
      byType(cx, like, (type) => {
        const array = makeArrayOf(cx, type, []);
        const count = toInt32(cx, room);
        if (count.constant !== 0) reserve(cx, array, count);
        return array;
      }),
    append: (cx, [list, item]) => eachOwnArray(cx, list, (array) => append(cx, array, item)),
    resize: (cx, [list, length]) =>
      eachOwnArray(cx, list, (array) => {
        reserve(cx, array, toInt32(cx, length));
        setCount(cx, array, toInt32(cx, length));
      }),
    shorten: (cx, [list, length]) =>
      eachOwnArray(cx, list, (array) => setCount(cx, array, toInt32(cx, length))),
    dropFirst: (cx, [list]) => eachOwnArray(cx, list, (array) => dropFirst(cx, array)),
    item: (cx, [list, index]) => readElement(cx, list, index, 'within'),
    raw: (cx, [list, index]) => readElement(cx, list, index, 'stored'),
    has: (cx, [list, index]) =>
      booleanTerm(passes(cx, readElement(cx, list, index, 'stored'), not(isAbsent))),
    get: (cx, [list, index]) => only(readElement(cx, list, index, 'stored'), not(isAbsent)),
    hole: () => HOLE,
    create(cx, [prototype, fields]) {
      const [key] = (prototype as Known).options as object[];
      const terms = [...((fields as ObjectTerm).made as Made).fields].map(
        ([name, { term }]) => [name, term] as const,
      );
      return makeObject(
        cx,
        cx.analysis.family(key, () => ({ kind: 'builtin', prototype: key })),
        new Map(terms),
      );
    },
    hash: (cx, [key]) => hashOf(cx, key),
    number: (cx, [value]) => require(cx, value, isNumber),
    text(cx, [value]) {
      if (canBe(value, isNumber))
        throw new Outside('sorts numbers as text', 'Give it a comparison, as in sort((a, b) => a - b)');
      return require(cx, value, isText);
    },
    list: (cx, [value]) => require(cx, value, isPlainArray),
    single: (cx, [value]) => require(cx, value, (sample) => !isPlainArray(sample)),
    own: (cx, [record, name]) => readMember(cx, record, name, 'own'),
    byKind: (cx, [value, use]) =>
      eachGroup(cx, value, kindOfData, (part, kind) => call(cx, use, UNDEFINED, [part, known(kind)])),
    identity: (cx, [object]) => identityOf(cx, object),
    mapFields: (cx, [record, change]) => mapFields(cx, record, change),
    giveUp: (cx) => cx.build.fail(),
  };
}

export function intrinsicNatives(): Natives {
  return Object.entries(lowerings()).map(([name, lower]) => [$[name as keyof Intrinsics], taking(3, lower)]);
}
