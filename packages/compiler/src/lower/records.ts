// The own fields of records. A record whose keys are found as the model runs is a dictionary, and keeps them in a Map.

import { callLibrary } from '../builtins/natives.ts';
import { entryOrHole, namesIn, newDictionary, removeEntry, setEntry } from '../prelude/collections.ts';
import { Unsuited } from '../source/outside.ts';
import { append, makeArrayOf } from '../values/arrays.ts';
import {
  allocate,
  clearField,
  define,
  readField,
  refuseFrozen,
  seal,
  shapeHere,
  writeField,
} from '../values/objects.ts';
import { CLASS, ENTRIES, familyOf } from '../values/shape.ts';
import {
  HOLE,
  type Known,
  known,
  mapKnown,
  type ObjectTerm,
  TAG,
  type Term,
  UNDEFINED,
} from '../values/terms.ts';
import { isNumeral, numberOfText, textOfBoolean } from '../values/text.ts';
import { canBe, eachGroup, isAbsent, isObject, require, samplesOf, split } from '../values/variants.ts';
import { ERROR_TYPES } from './classes.ts';
import type { Context } from './context.ts';

/** A field's name, a symbol, or what stands for a private name or an accessor. */
export type Key = unknown;

/** The key under which an accessor or a method is kept. */
export function hiddenKey(cx: Context, role: string, key: Key): object {
  return cx.analysis.root.entry(role, key, () => ({ role }));
}

export function keyOfValue(value: unknown): string | symbol {
  if (Object(value) === value)
    throw new Unsuited('uses an object as the name of a field', 'Use a Map, whose keys can be objects');
  return typeof value === 'symbol' ? value : String(value);
}

export function isDictionary(cx: Context, { shape }: ObjectTerm): boolean {
  return cx.analysis.has(shape, 'dictionary');
}

function tableOf(cx: Context, record: ObjectTerm): Term {
  cx.analysis.give(record.shape, 'dictionary');
  return require(cx, readField(cx, record, ENTRIES), isObject);
}

/** A dictionary keeps a name that is the text of a number as that number. */
function entryKey(cx: Context, key: Term): Term {
  const normal = (option: unknown): unknown => {
    const name = keyOfValue(option);
    return typeof name === 'string' && String(Number(name)) === name ? Number(name) : name;
  };
  const sortOf = (sample: unknown): unknown =>
    familyOf(sample, 'text')
      ? sample
      : typeof sample === 'number' || typeof sample === 'boolean'
        ? typeof sample
        : isObject(sample)
          ? 'object'
          : sample === undefined || sample === null
            ? String(sample)
            : 'known';
  return eachGroup(cx, key, sortOf, (part, sort) => {
    if (sort === 'boolean') return textOfBoolean(cx, part);
    if (sort === 'object') keyOfValue({});
    if (isNumeral(sort)) return numberOfText(cx, part as ObjectTerm);
    return sort === 'number' || part.kind === 'object' ? part : mapKnown(part as Known, normal);
  });
}

/** A record that is still being built. */
export function startRecord(cx: Context, fields: ReadonlyMap<Key, Term>): ObjectTerm {
  const shape = shapeHere(
    cx,
    cx.analysis.family('record', () => ({ kind: 'record' })),
  );
  if (!cx.analysis.has(shape, 'dictionary')) return allocate(cx, shape, fields);
  const hidden = [...fields].filter(([key]) => typeof key !== 'string');
  const record = allocate(cx, shape, new Map([...hidden, [ENTRIES, callLibrary(cx, newDictionary, [])]]));
  for (const [key, term] of fields) {
    if (typeof key === 'string')
      split(
        cx,
        term,
        isAbsent,
        () => UNDEFINED,
        (value) => writeEntry(cx, record, known(key), value),
      );
  }
  return record;
}

export function makeRecord(cx: Context, fields: ReadonlyMap<Key, Term>): ObjectTerm {
  const record = startRecord(cx, fields);
  seal(cx, record);
  return record;
}

/** These three take any key, and so make the record a dictionary. */
export function readEntry(cx: Context, record: ObjectTerm, key: Term): Term {
  return callLibrary(cx, entryOrHole, [tableOf(cx, record), entryKey(cx, key)]);
}

export function writeEntry(cx: Context, record: ObjectTerm, key: Term, term: Term): Term {
  refuseFrozen(cx, record);
  callLibrary(cx, setEntry, [tableOf(cx, record), entryKey(cx, key), term]);
  return UNDEFINED;
}

export function deleteEntry(cx: Context, record: ObjectTerm, key: Term): Term {
  refuseFrozen(cx, record);
  callLibrary(cx, removeEntry, [tableOf(cx, record), entryKey(cx, key)]);
  return UNDEFINED;
}

/** A hole if the record lacks it. */
export function readOwn(cx: Context, record: ObjectTerm, key: Key): Term {
  return typeof key === 'string' && isDictionary(cx, record)
    ? readEntry(cx, record, known(key))
    : readField(cx, record, key);
}

/** `isFirst` says that the write surely happens as the record is built, as in a constructor's `this.count = 0`. */
export function writeOwn(
  cx: Context,
  record: ObjectTerm,
  key: Key,
  term: Term,
  isFirst: boolean = false,
): void {
  const { analysis } = cx;
  if (typeof key === 'string' && isDictionary(cx, record)) writeEntry(cx, record, known(key), term);
  else if (isFirst && record.made?.isBuilding && !record.made.fields.has(key)) define(cx, record, key, term);
  else {
    refuseFrozen(cx, record);
    writeField(cx, record, key, term);
    if (typeof key === 'string' && analysis.rely(analysis.field(record.shape, key)).tags.has(TAG.hole))
      analysis.give(record.shape, 'disordered');
  }
}

/**
 * Declares a field with no value, as in `count: number;`. A constructor mostly sets it before anything can see that it
 * is undefined, and its type is then spared that. False if it must be set to undefined now.
 */
export function promise(cx: Context, record: ObjectTerm, key: Key): boolean {
  const { made } = record;
  if (!made?.isBuilding || made.fields.has(key) || isDictionary(cx, record)) return false;
  made.promised.add(key);
  made.order.add(key);
  clearField(cx, record, key);
  return true;
}

export function deleteOwn(cx: Context, record: ObjectTerm, key: Key): void {
  if (typeof key === 'string' && isDictionary(cx, record)) deleteEntry(cx, record, known(key));
  else writeOwn(cx, record, key, HOLE);
}

/** One order of which each of these is a part, if there is one. */
export function commonOrder(orders: readonly (readonly string[])[]): string[] | undefined {
  const common: string[] = [];
  let left = orders.filter((order) => order.length > 0);
  while (left.length > 0) {
    const lists = left;
    const next = lists.find(([name]) => lists.every((order) => order.indexOf(name) <= 0))?.[0];
    if (next === undefined) return undefined;
    common.push(next);
    left = lists.map((order) => order.filter((name) => name !== next)).filter((order) => order.length > 0);
  }
  return common;
}

/** The names that a record may have, whole numbers first, and whether every such record has them in this order. */
export function possibleNames(cx: Context, record: ObjectTerm): { names: string[]; isOrdered: boolean } {
  seal(cx, record);
  const shape = cx.analysis.rely(record.shape.root);
  const isError = (type: unknown): boolean =>
    typeof type === 'function' &&
    ERROR_TYPES.some((error) => type === error || type.prototype instanceof error);
  if (
    shape.fields.has('stack') &&
    samplesOf(readField(cx, record, CLASS)).some((type) => isError(type) || familyOf(type, 'class'))
  )
    throw new Unsuited('lists the fields of an error', 'Name the fields one by one');
  if (
    shape.family.kind !== 'record' ||
    [...shape.fields.keys()].some((key) => /^[gs]et$/.test(Object(key).role ?? '') || key === Symbol.iterator)
  )
    throw new Unsuited(
      'lists the fields of a class, or of a record with accessors or symbols',
      'Name the fields one by one',
    );
  const orders = [...shape.orders].map((order): string[] => JSON.parse(order));
  const order = orders.length === 1 ? orders[0] : commonOrder(orders);
  const names = [...(order ?? orders[0] ?? []), ...shape.fields.keys()].filter(
    (key) => typeof key === 'string',
  );
  return {
    names: Object.keys(Object.fromEntries(names.map((name) => [name, 0]))),
    isOrdered: order !== undefined && !shape.traits.has('disordered'),
  };
}

/** Each name with its value, if the record always has just these, in this order. */
export function fixedFields(cx: Context, record: ObjectTerm): [string, Term][] | undefined {
  if (isDictionary(cx, record)) return undefined;
  const { names, isOrdered } = possibleNames(cx, record);
  const fields = names.map((name): [string, Term] => [name, readField(cx, record, name)]);
  return isOrdered && !fields.some(([, term]) => canBe(term, isAbsent)) ? fields : undefined;
}

/** What `Object.keys` gives. */
export function listNames(cx: Context, record: ObjectTerm): Term {
  const fields = fixedFields(cx, record);
  if (fields)
    return makeArrayOf(
      cx,
      Array,
      fields.map(([name]) => known(name)),
    );
  const { names, isOrdered } = possibleNames(cx, record);
  if (!isOrdered || isDictionary(cx, record)) return callLibrary(cx, namesIn, [tableOf(cx, record)]);
  const list = makeArrayOf(cx, Array, []);
  for (const name of names) {
    split(
      cx,
      readField(cx, record, name),
      isAbsent,
      () => UNDEFINED,
      () => {
        append(cx, list, known(name));
        return UNDEFINED;
      },
    );
  }
  return list;
}
