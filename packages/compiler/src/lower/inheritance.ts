// What an object finds through its class, where it lacks a field of its own.

import { bool } from '../ir/values.ts';
import { notInLanguage } from '../source/outside.ts';
import { findProperty } from '../source/outside-data.ts';
import { Flag } from '../values/analysis.ts';
import { strictlyEqual } from '../values/equality.ts';
import { either } from '../values/merge.ts';
import { readField } from '../values/objects.ts';
import { CLASS, familyOf, Shape } from '../values/shape.ts';
import { ABSENT, booleanTerm, HOLE, known, type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { anyText } from '../values/text.ts';
import { eachSample, isAbsent, isAlways, isFunction, require, samplesOf, split } from '../values/variants.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { hiddenKey, type Key, readOwn } from './records.ts';

/** A method or other value, or accessors, or nothing. */
export type Inherited = { readonly value?: Term; readonly get?: Term; readonly set?: Term };

const GENERATOR_PROTOTYPE: object = Object.getPrototypeOf(function* () {}).prototype;

export { GENERATOR_PROTOTYPE };

/** The prototype of the objects of a shape that is not a record. */
export function prototypeOf({ family }: Shape): object {
  if (family.kind === 'array') return family.type.prototype;
  if (family.kind === 'builtin') return family.prototype;
  if (family.kind === 'generator') return GENERATOR_PROTOTYPE;
  if (family.kind === 'text') return String.prototype;
  return family.kind === 'record' ? Object.prototype : Function.prototype;
}

/** Set once some class or record inside the model has an accessor of this name. */
export function accessorFlag(cx: Context, key: Key): Flag {
  return cx.analysis.root.entry('accessor', key, () => new Flag());
}

function onPrototype(cx: Context, prototype: object | null, key: Key): Inherited {
  if (key === '__proto__') throw notInLanguage();
  const { linker } = cx.options;
  const found = findProperty(linker.noteClasses(prototype), key as PropertyKey)?.descriptor;
  if (!found || 'value' in found) return found ? { value: known(found.value) } : {};
  return { get: found.get ? known(found.get) : undefined, set: found.set ? known(found.set) : undefined };
}

export function accessorsOf(
  cx: Context,
  holder: ObjectTerm,
  key: Key,
  prefix: string = '',
): { get: Term; set: Term } {
  return {
    get: readField(cx, holder, hiddenKey(cx, `${prefix}get`, key)),
    set: readField(cx, holder, hiddenKey(cx, `${prefix}set`, key)),
  };
}

/** Lowers `use` for what each of the classes gives to its instances or, if `isStatic`, has itself. */
export function inherit(
  cx: Context,
  classes: Term,
  key: Key,
  isStatic: boolean,
  use: (found: Inherited) => Term,
): Term {
  return eachSample(cx, classes, (type, sample) => {
    if (typeof sample === 'function') return use(onPrototype(cx, isStatic ? sample : sample.prototype, key));
    if (sample === null) return use({});
    if (!familyOf(sample, 'class'))
      return use(onPrototype(cx, isStatic ? Function.prototype : Object.prototype, key));
    const own = type as ObjectTerm;
    if (
      key === (isStatic ? 'name' : 'constructor') &&
      isAlways(isStatic ? readOwn(cx, own, key) : HOLE, isAbsent)
    )
      return use({ value: isStatic ? anyText(cx) : own });
    if (isStatic && (key === 'prototype' || key === 'length')) throw notInLanguage();
    const { get, set } = accessorsOf(cx, own, key, isStatic ? 'static ' : 'instance ');
    const [getter, setter] = [get, set].map((term) => (isAlways(term, isAbsent) ? undefined : term));
    if (getter || setter) return use({ get: getter, set: setter });
    const value = isStatic ? readOwn(cx, own, key) : readField(cx, own, hiddenKey(cx, 'method', key));
    return split(
      cx,
      value,
      isAbsent,
      () => inherit(cx, readField(cx, own, CLASS), key, isStatic, use),
      (found) => use({ value: found }),
    );
  });
}

export function valueOfInherited(cx: Context, { value, get }: Inherited, receiver: Term): Term {
  return get ? call(cx, get, receiver, []) : (value ?? UNDEFINED);
}

/** Whether writing this key to an instance of one of the classes may do other than set a field. */
export function mayIntercept(cx: Context, classes: Term, key: Key): boolean {
  const hasAccessor = (sample: unknown): boolean => {
    if (sample instanceof Shape)
      return (
        [...(sample.fields.get(CLASS)?.root.members ?? [])].some(hasAccessor) ||
        [...(sample.fields.get(CLASS)?.root.shapes.values() ?? [])].some(
          ({ root }) => root !== sample && hasAccessor(root),
        )
      );
    const found =
      typeof sample === 'function'
        ? findProperty(sample.prototype, key as PropertyKey)?.descriptor
        : undefined;
    return found !== undefined && !found.writable;
  };
  return (
    key === '__proto__' || cx.analysis.isSet(accessorFlag(cx, key)) || samplesOf(classes).some(hasAccessor)
  );
}

export function instanceOf(cx: Context, value: Term, types: Term): Term {
  return eachSample(cx, require(cx, types, isFunction), (type, wanted) => {
    const isKnown = typeof wanted === 'function';
    if (isKnown && wanted[Symbol.hasInstance] !== Function.prototype[Symbol.hasInstance])
      throw notInLanguage();
    if (isKnown) cx.options.linker.noteClasses(wanted);
    const descends = (prototype: object): Term =>
      known(isKnown && Object.create(prototype) instanceof wanted);
    const extending = (classes: Term): Term =>
      eachSample(cx, classes, (own, sample) => {
        if (sample === null) return known(false);
        if (sample === ABSENT || typeof sample === 'function')
          return descends(sample === ABSENT ? Object.prototype : sample.prototype);
        return either(
          cx,
          isKnown ? bool(false) : strictlyEqual(cx, own, type),
          () => known(true),
          () => extending(readField(cx, own as ObjectTerm, CLASS)),
        );
      });
    return eachSample(cx, value, (part, sample) => {
      if (!(sample instanceof Shape)) return known(isKnown && sample instanceof wanted);
      if (sample.family.kind === 'record') return extending(readField(cx, part as ObjectTerm, CLASS));
      return sample.family.kind === 'text' ? booleanTerm(bool(false)) : descends(prototypeOf(sample));
    });
  });
}
