// Reading params, the policy and whatever else was made outside the model. It is all read as the model is compiled.

import { callLibrary } from '../builtins/natives.ts';
import { f64 } from '../ir/values.ts';
import { indexOfSame } from '../prelude/arrays.ts';
import { searchSorted } from '../prelude/lookups.ts';
import { PartialModule } from '../source/lists.ts';
import { notListed } from '../source/outside.ts';
import { checkOutsideMethod, findProperty, isNative, readOutside } from '../source/outside-data.ts';
import { isList, isRecord } from '../source/plain-data.ts';
import { allOf, indexConditions, toNumber } from '../values/convert.ts';
import {
  booleanTerm,
  isConstant,
  type Known,
  known,
  mapKnown,
  numberTerm,
  oneOf,
  type Term,
} from '../values/terms.ts';
import {
  combineKnown,
  eachGroup,
  eachOption,
  eachSample,
  isAlways,
  isNumber,
  samplesOf,
} from '../values/variants.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { readElement } from './elements.ts';
import { keyOfValue } from './records.ts';

/** Whole keys within so wide a range get a table with a row for each number. */
const WIDEST_TABLE = 4096;

/** The one array that stands for something that is worked out from known values. */
export function derived<T>(cx: Context, source: unknown, role: unknown, make: () => T): T {
  return cx.options.linker.derived.entry(source, role, make);
}

function propertyOf(cx: Context, holder: unknown, key: string | symbol): unknown {
  const { linker } = cx.options;
  if (holder instanceof PartialModule) {
    if (!holder.members.has(key as string)) throw notListed(key as string);
    return holder.members.get(key as string);
  }
  if (isList(holder) && key in Array.prototype && key !== 'length') checkOutsideMethod(holder, key);
  return linker.read(holder, key, readOutside);
}

/** The getter that an object has from its class, which is compiled like a method. */
function getterOf(cx: Context, holder: unknown, key: string | symbol): unknown {
  if (Object(holder) !== holder || isList(holder)) return undefined;
  const found = findProperty(cx.options.linker.noteClasses(holder as object), key);
  const getter = found?.descriptor.get;
  return getter && !isNative(getter) && (found.owner !== holder || typeof holder === 'function')
    ? getter
    : undefined;
}

/** Where a value is among some that are known and all different, or −1. */
export function positionAmong(cx: Context, keys: readonly unknown[], key: Term): Term {
  const { code } = cx;
  const positions = derived(cx, keys, 'positions', () => new Map(keys.map((value, at) => [value, at])));
  if (key.kind === 'known') return mapKnown(key, (option) => positions.get(option) ?? -1);
  const numbers = keys.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  if (!isAlways(key, isNumber) || numbers.some(Number.isNaN))
    return callLibrary(cx, indexOfSame, [known(keys), key]);
  if (numbers.length === 0) return known(-1);
  const [lowest, span] = [numbers[0], (numbers.at(-1) as number) - numbers[0] + 1];
  if (span > WIDEST_TABLE || !numbers.every((value) => Number.isSafeInteger(value))) {
    const [sorted, places] = derived(cx, keys, 'sorted', () => [
      numbers,
      numbers.map((value) => positions.get(value)),
    ]);
    return callLibrary(cx, searchSorted, [known(sorted), known(places), key]);
  }
  const number = toNumber(cx, key);
  const offset = code.op('sub', number, f64(lowest));
  const isThere = allOf(cx, [
    ...indexConditions(cx, offset, f64(span)),
    code.op('eq', code.op('floor', number), number),
  ]);
  const table = Array.from({ length: span + 1 }, (_, at) => positions.get(lowest + at) ?? -1);
  return oneOf(table, code.op('toInt', code.op('select', isThere, offset, f64(span))));
}

/** `values[position]`, or undefined for −1. */
export function valueAt(cx: Context, values: readonly unknown[], position: Term): Term {
  if (position.kind === 'known') return mapKnown(position, (at) => values[at as number]);
  const padded = derived(cx, values, 'padded', () => [undefined, ...values]);
  return readElement(
    cx,
    known(padded),
    numberTerm(cx.code.op('add', toNumber(cx, position), f64(1))),
    'within',
  );
}

/** The names of a record, as numbers if the key is one. */
function namesFor(cx: Context, holder: unknown, key: Term): { keys: unknown[]; values: unknown[] } {
  const byNumber = isAlways(key, isNumber);
  return derived(cx, holder, byNumber, () => {
    const names = Object.getOwnPropertyNames(cx.options.linker.note(holder)).filter(
      (name) => !byNumber || String(Number(name)) === name,
    );
    return {
      keys: byNumber ? names.map(Number) : names,
      values: names.map((name) => propertyOf(cx, holder, name)),
    };
  });
}

export function readOutsideMember(cx: Context, holders: Known, key: Term): Term {
  if (key.kind !== 'known') {
    return eachSample(cx, holders, (_, holder) => {
      const { keys, values } = namesFor(cx, holder, key);
      return valueAt(cx, values, positionAmong(cx, keys, key));
    });
  }
  const varying = cx.options.open?.member(cx, holders, key);
  if (varying) return varying;
  const read = (holder: Known, names: Known): Term =>
    combineKnown(cx, [holder, names], (from: unknown, name: unknown) =>
      propertyOf(cx, from, keyOfValue(name)),
    ) ?? eachOption(cx, names, (name) => read(holder, known(name)));
  if (!isConstant(key)) {
    const isPlain = samplesOf(holders).every((holder) => isRecord(holder) || isList(holder));
    return isPlain
      ? read(holders, key)
      : eachOption(cx, key, (name) => readOutsideMember(cx, holders, known(name)));
  }
  const name = keyOfValue(key.options[0]);
  if (typeof name === 'string' && holders.options.every((option) => isRecord(option) && !(name in option)))
    cx.noteMissingField(holders.options[0], name);
  return eachGroup(
    cx,
    holders,
    (holder) => getterOf(cx, holder, name),
    (holder, getter) => (getter ? call(cx, known(getter), holder, []) : read(holder as Known, key)),
  );
}

export function hasOutside(cx: Context, holders: Known, key: Term, ownOnly: boolean): Term {
  const has = (holder: object, name: unknown): boolean =>
    (ownOnly ? Object.hasOwn : Reflect.has)(cx.options.linker.note(holder), keyOfValue(name));
  return (
    (key.kind === 'known' ? combineKnown(cx, [holders, key], has) : undefined) ??
    eachSample(cx, holders, (_, holder) =>
      booleanTerm(
        cx.code.op('le', f64(0), toNumber(cx, positionAmong(cx, namesFor(cx, holder, key).keys, key))),
      ),
    )
  );
}
