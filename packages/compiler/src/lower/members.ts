// `holder[key]` for every kind of holder: reading, writing, deleting and `in`.

import { changesShared, notInLanguage, Unsuited } from '../source/outside.ts';
import { isList } from '../source/plain-data.ts';
import type { Expectation } from '../source/reads.ts';
import { lengthOf, setElement } from '../values/arrays.ts';
import { present, toInt32 } from '../values/convert.ts';
import { readField, writeField } from '../values/objects.ts';
import { CLASS, familyOf, Shape } from '../values/shape.ts';
import {
  booleanTerm,
  HOLE,
  type Known,
  known,
  type ObjectTerm,
  type Term,
  UNDEFINED,
} from '../values/terms.ts';
import {
  givesText,
  isNumeral,
  numberOfText,
  openEnded,
  searchesText,
  textOfBoolean,
} from '../values/text.ts';
import {
  canBe,
  eachGroup,
  eachOption,
  isAbsent,
  isAlways,
  isArray,
  isNullish,
  isNumber,
  isObject,
  not,
  passes,
  require,
  split,
} from '../values/variants.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { isStream, streamMethod } from './draws.ts';
import { eachOwnArray, type Reading, readElement, writeElement, writeLength } from './elements.ts';
import {
  accessorFlag,
  accessorsOf,
  type Inherited,
  inherit,
  mayIntercept,
  prototypeOf,
  valueOfInherited,
} from './inheritance.ts';
import { hasOutside, readOutsideMember } from './outside-members.ts';
import {
  deleteEntry,
  deleteOwn,
  isDictionary,
  type Key,
  keyOfValue,
  readEntry,
  readOwn,
  writeEntry,
  writeOwn,
} from './records.ts';

/** With more names than this, one access of a record by name makes it a dictionary. */
const MOST_NAMES = 24;

/** What to do for each kind of holder and key. */
interface Access {
  element(arrays: Term, index: Term): Term;
  /** A field of a record or a class that the model made. */
  named(holder: ObjectTerm, key: Key): Term;
  entry(record: ObjectTerm, key: Term): Term;
  /** Of anything else that the model made, or of a number or a boolean. */
  other(holder: Term, key: string | symbol): Term;
  outside(holder: Known, key: Term): Term;
}

function sortOfHolder(sample: unknown): unknown {
  if (sample instanceof Shape) return sample;
  if (isList(sample) || typeof sample === 'string') return 'list';
  return typeof sample === 'number' || typeof sample === 'boolean'
    ? typeof sample
    : isStream(sample)
      ? 'stream'
      : 'outside';
}

function sortOfKey(sample: unknown): unknown {
  if (sample instanceof Shape || isNullish(sample)) return sample;
  return typeof sample === 'number' || typeof sample === 'boolean' ? typeof sample : 'name';
}

function access(cx: Context, object: Term, given: Term, how: Access): Term {
  return eachGroup(cx, present(cx, object), sortOfHolder, (holder, sort) => {
    const isIndexed = sort === 'list' || isArray(sort);
    // Where an index may be missing, it hardly ever is.
    const keys = isIndexed && canBe(given, isNumber) ? require(cx, given, not(isNullish)) : given;
    return eachGroup(cx, keys, sortOfKey, (part, keySort) => {
      if (keySort instanceof Shape && !familyOf(keySort, 'text')) keyOfValue(keySort);
      if (isIndexed && keySort === 'boolean')
        throw new Unsuited('has an index that is not a number', 'Convert it with Number(…)');
      const key =
        keySort === 'boolean'
          ? textOfBoolean(cx, part)
          : isNumeral(keySort)
            ? numberOfText(cx, part as ObjectTerm)
            : part;
      if (isIndexed && isAlways(key, isNumber)) return how.element(holder, key);
      if (sort === 'list' || sort === 'outside') return how.outside(holder as Known, key);
      const isRecord = familyOf(sort, 'record') !== undefined;
      if (
        isRecord &&
        (key.kind !== 'known' ||
          (key.index && (isDictionary(cx, holder as ObjectTerm) || new Set(key.options).size > MOST_NAMES)))
      )
        return how.entry(holder as ObjectTerm, key);
      if (key.kind !== 'known') throw familyOf(sort, 'text') ? openEnded() : notInLanguage();
      return eachOption(cx, key, (option) => {
        const name = keyOfValue(option);
        if (isIndexed && typeof name === 'string' && String(Number(name)) === name)
          return how.element(holder, known(Number(name)));
        return isRecord || familyOf(sort, 'class')
          ? how.named(holder as ObjectTerm, name)
          : how.other(holder, name);
      });
    });
  });
}

function readNamed(cx: Context, holder: ObjectTerm, key: Key): Term {
  const use = (found: Inherited): Term => valueOfInherited(cx, found, holder);
  if (familyOf(holder.shape, 'class')) return inherit(cx, holder, key, true, use);
  const inherited = (): Term => inherit(cx, readField(cx, holder, CLASS), key, false, use);
  const otherwise = (): Term => {
    if (!cx.analysis.isSet(accessorFlag(cx, key))) return inherited();
    return split(cx, accessorsOf(cx, holder, key).get, isAbsent, inherited, (get) => use({ get }));
  };
  return split(cx, readOwn(cx, holder, key), isAbsent, otherwise, (value) => value);
}

function readOther(cx: Context, holder: Term, key: string | symbol): Term {
  if (isAlways(holder, isStream)) return streamMethod(key);
  if (holder.kind !== 'object')
    return known((isAlways(holder, isNumber) ? Number : Boolean).prototype[key as never]);
  const { family, fields } = cx.analysis.rely(holder.shape.root);
  if (family.kind === 'array' && key === 'length') return lengthOf(cx, holder);
  if (family.kind === 'builtin' && fields.has(key) && (cx.frame.code.library || key === 'size'))
    return readField(cx, holder, key);
  if (family.kind === 'text') {
    if (typeof key !== 'string' || !(searchesText(key) || givesText(key))) throw openEnded();
    return known(String.prototype[key as never]);
  }
  const prototype = prototypeOf(holder.shape);
  if (!(key in prototype) && key !== 'prototype') return UNDEFINED;
  const method =
    family.kind === 'function' && !['call', 'apply', 'bind'].includes(key as string)
      ? undefined
      : safely(prototype, key);
  if (typeof method !== 'function') throw notInLanguage();
  return known(method);
}

/** The getters of a prototype fail on the prototype itself. */
function safely(prototype: object, key: string | symbol): unknown {
  try {
    return Reflect.get(prototype, key);
  } catch {
    return undefined;
  }
}

export function readMember(cx: Context, object: Term, key: Term, reading?: Reading): Term {
  return access(cx, object, key, {
    element: (arrays, index) => readElement(cx, arrays, index, reading),
    named: (holder, name) =>
      reading === 'own' ? require(cx, readOwn(cx, holder, name), not(isAbsent)) : readNamed(cx, holder, name),
    entry(record, name) {
      if (reading === 'own') return require(cx, readEntry(cx, record, name), not(isAbsent));
      const inherited = (): Term => {
        const isInherited = (option: unknown): boolean => keyOfValue(option) in Object.prototype;
        const isPlain = isAlways(readField(cx, record, CLASS), isAbsent);
        if (name.kind !== 'known' || (isPlain && !name.options.some(isInherited))) return UNDEFINED;
        return eachOption(cx, name, (option) => readNamed(cx, record, keyOfValue(option)));
      };
      return split(cx, readEntry(cx, record, name), isAbsent, inherited, (value) => value);
    },
    other: (holder, name) => readOther(cx, holder, name),
    outside: (holder, name) => readOutsideMember(cx, holder, name),
  });
}

function writeNamed(cx: Context, holder: ObjectTerm, key: Key, term: Term, isFirst: boolean): Term {
  const isClass = familyOf(holder.shape, 'class') !== undefined;
  const classes = isClass ? holder : readField(cx, holder, CLASS);
  const write = (first: boolean): Term => {
    writeOwn(cx, holder, key, term, first);
    return UNDEFINED;
  };
  if (!mayIntercept(cx, classes, key)) return write(isFirst);
  const use = ({ get, set }: Inherited): Term => {
    if (set) return call(cx, set, holder, [term]);
    return get ? cx.build.fail() : write(false);
  };
  const own = accessorsOf(cx, holder, key);
  const inherited = (): Term =>
    split(
      cx,
      own.get,
      isAbsent,
      () => inherit(cx, classes, key, isClass, use),
      () => cx.build.fail(),
    );
  return split(
    cx,
    readOwn(cx, holder, key),
    isAbsent,
    () => split(cx, own.set, isAbsent, inherited, (set) => use({ set })),
    () => write(false),
  );
}

/** `isFirst` is as for `writeOwn`. */
export function writeMember(
  cx: Context,
  object: Term,
  given: Term,
  term: Term,
  expectation?: Expectation,
  isFirst: boolean = false,
): void {
  const key = canBe(given, not(isNullish)) ? present(cx, given) : given;
  const done = (): Term => UNDEFINED;
  access(cx, object, key, {
    element: (arrays, index) => writeElement(cx, arrays, index, term, expectation) ?? done(),
    named: (holder, name) => writeNamed(cx, holder, name, term, isFirst) && done(),
    entry: (record, name) => writeEntry(cx, record, name, term),
    other(holder, name) {
      if (!isAlways(holder, isObject)) cx.build.fail();
      if (cx.frame.code.library && holder.kind === 'object' && familyOf(holder.shape, 'builtin'))
        return writeField(cx, holder, name, term) ?? done();
      if (name !== 'length' || !isAlways(holder, isArray))
        throw new Unsuited(
          'gives a field to an array, a function or a collection',
          'Keep the two side by side in a record',
        );
      writeLength(cx, holder, term);
      return done();
    },
    outside(holder) {
      if (!canBe(holder, isObject)) cx.build.fail();
      throw changesShared();
    },
  });
}

export function deleteMember(cx: Context, object: Term, key: Term): Term {
  access(cx, object, key, {
    element: (arrays, index) =>
      split(
        cx,
        readElement(cx, arrays, index, 'raw'),
        isAbsent,
        () => UNDEFINED,
        () =>
          eachOwnArray(cx, arrays, (array) =>
            familyOf(array.shape, 'array')?.type === Array
              ? setElement(cx, array, toInt32(cx, index), HOLE)
              : cx.build.fail(),
          ),
      ),
    named(holder, name) {
      if (Object.values(accessorsOf(cx, holder, name)).some((accessor) => !isAlways(accessor, isAbsent)))
        throw notInLanguage();
      deleteOwn(cx, holder, name);
      return UNDEFINED;
    },
    entry: (record, name) => deleteEntry(cx, record, name),
    other() {
      throw notInLanguage();
    },
    outside() {
      throw changesShared();
    },
  });
  return known(true);
}

/** `key in object`, or what `Object.hasOwn` gives. */
export function hasMember(cx: Context, object: Term, key: Term, ownOnly: boolean): Term {
  const isThere = (term: Term): Term => booleanTerm(passes(cx, term, not(isAbsent)));
  const named = (holder: ObjectTerm, name: Key): Term => {
    const { get, set } = accessorsOf(cx, holder, name);
    const inherited = (): Term =>
      ownOnly
        ? known(false)
        : inherit(
            cx,
            readField(cx, holder, CLASS),
            name,
            familyOf(holder.shape, 'class') !== undefined,
            (found) => known(Object.values(found).some(Boolean)),
          );
    return [set, get, readOwn(cx, holder, name)].reduce(
      (otherwise: () => Term, own) => () => split(cx, own, isAbsent, otherwise, () => known(true)),
      inherited,
    )();
  };
  return access(cx, require(cx, object, isObject), key, {
    element: (arrays, index) => isThere(readElement(cx, arrays, index, 'raw')),
    named,
    entry: (record, name) =>
      ownOnly ||
      name.kind !== 'known' ||
      (isAlways(readField(cx, record, CLASS), isAbsent) &&
        !name.options.some((option) => keyOfValue(option) in Object.prototype))
        ? isThere(readEntry(cx, record, name))
        : eachOption(cx, name, (option) => named(record, keyOfValue(option))),
    other(holder, name) {
      if (holder.kind !== 'object' || familyOf(holder.shape, 'function')) throw notInLanguage();
      return known(
        (name === 'length' && isArray(holder.shape)) || (!ownOnly && name in prototypeOf(holder.shape)),
      );
    },
    outside: (holder, name) => hasOutside(cx, holder, name, ownOnly),
  });
}
