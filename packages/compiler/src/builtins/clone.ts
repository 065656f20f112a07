// The steps of `structuredClone` that the prelude cannot write.

import { f64 } from '../ir/values.ts';
import { call } from '../lower/calls.ts';
import type { Context } from '../lower/context.ts';
import { kindOfRecord, ownFieldsOf } from '../lower/own-fields.ts';
import { makeRecord } from '../lower/records.ts';
import { mapEntries } from '../prelude/clone.ts';
import type { DataKind } from '../prelude/intrinsics.ts';
import { Outside } from '../source/outside.ts';
import { isList } from '../source/plain-data.ts';
import { Path } from '../values/analysis.ts';
import { familyOf, Shape } from '../values/shape.ts';
import {
  HOLE,
  type Known,
  mapKnown,
  numberTerm,
  type ObjectTerm,
  type Term,
  UNDEFINED,
} from '../values/terms.ts';
import { eachGroup, isAbsent, isFunction, isPlainArray, isText, split } from '../values/variants.ts';
import { callLibrary } from './natives.ts';

export function kindOfData(sample: unknown): DataKind {
  if (typeof sample === 'symbol' || isFunction(sample)) return 'other';
  if (Object(sample) !== sample || isText(sample)) return 'primitive';
  if (isPlainArray(sample)) return 'array';
  // A view into a larger buffer may overlap another, and so may its copy.
  if (ArrayBuffer.isView(sample) && sample.byteLength < sample.buffer.byteLength) return 'other';
  if (familyOf(sample, 'array') || isList(sample)) return 'typed array';
  if (
    sample instanceof Shape
      ? familyOf(sample, 'record')
      : Object.prototype.toString.call(sample) === '[object Object]'
  )
    return 'record';
  const prototype = familyOf(sample, 'builtin')?.prototype ?? Object.getPrototypeOf(sample);
  if (prototype === Map.prototype) return 'map';
  if (prototype === Set.prototype) return 'set';
  throw new Outside('copies more than records, arrays, Maps and Sets', 'Copy the other parts yourself');
}

export function identityOf(cx: Context, given: Term): Term {
  const serialOf = (value: unknown): number => cx.options.linker.numberOf(value) * 2 ** 32;
  return eachGroup(
    cx,
    given,
    (sample) => sample instanceof Shape && sample,
    (part, shape) => {
      if (!shape) return mapKnown(part as Known, serialOf);
      const instance = cx.code.op('fromInt', (part as ObjectTerm).instance);
      return numberTerm(cx.code.op('add', instance, f64(serialOf(cx.analysis.rely(shape.root)))));
    },
  );
}

/** A new record with each field changed. Each field has a call of its own, so that their kinds of value stay apart. */
export function mapFields(cx: Context, given: Term, change: Term): Term {
  const { frame } = cx;
  const changed = (name: string, value: Term): Term => {
    cx.frame = { ...frame, path: frame.path.entry('field', name, () => new Path()) };
    try {
      return call(cx, change, UNDEFINED, [value]);
    } finally {
      cx.frame = frame;
    }
  };
  return eachGroup(
    cx,
    given,
    (sample) => kindOfRecord(cx, sample),
    (part) => {
      const own = ownFieldsOf(cx, part);
      if (!own?.isOrdered) return callLibrary(cx, mapEntries, [part, change]);
      const copyOf = (name: string): Term =>
        split(
          cx,
          own.read(name),
          isAbsent,
          () => HOLE,
          (value) => changed(name, value),
        );
      return makeRecord(cx, new Map(own.names.map((name) => [name, copyOf(name)])));
    },
  );
}
