// Record literals, and what copies a record's fields as they do.

import type * as ES from 'estree';
import { callLibrary } from '../builtins/natives.ts';
import { copyFields } from '../prelude/objects.ts';
import { notInLanguage } from '../source/outside.ts';
import { HOLE, isConstant, known, type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { canBe, eachGroup, isAbsent, isObject, isText, only, samplesOf, split } from '../values/variants.ts';
import type { Context } from './context.ts';
import { expression, keyOf } from './expressions.ts';
import { accessorFlag } from './inheritance.ts';
import { writeMember } from './members.ts';
import { kindOfRecord, MOST_KINDS, ownFieldsOf } from './own-fields.ts';
import { hiddenKey, type Key, keyOfValue, makeRecord } from './records.ts';

/** The fields of a record that is about to be made. A field that it may lack can be a hole. */
export class Fields {
  readonly terms: Map<Key, Term> = new Map();
  #isOrdered = true;
  readonly #cx: Context;

  constructor(cx: Context) {
    this.#cx = cx;
  }

  set(key: Key, term: Term): void {
    const earlier = this.terms.get(key);
    // Its place then depends on which of the two gave it.
    if (earlier && canBe(earlier, isAbsent)) this.#isOrdered = false;
    this.terms.set(
      key,
      earlier
        ? split(
            this.#cx,
            term,
            isAbsent,
            () => earlier,
            (value) => value,
          )
        : term,
    );
  }

  /** `...source`. False, having done nothing, if its names are known only as the model runs. */
  spread(source: Term): boolean {
    const cx = this.#cx;
    if (canBe(source, isText)) throw notInLanguage();
    if (!canBe(source, isObject)) return true;
    const own = ownFieldsOf(cx, only(source, isObject));
    if (!own) return false;
    this.#isOrdered &&= own.isOrdered;
    for (const name of own.names)
      this.set(
        name,
        split(
          cx,
          source,
          isObject,
          () => own.read(name),
          () => HOLE,
        ),
      );
    return true;
  }

  make(): ObjectTerm {
    const record = makeRecord(this.#cx, this.terms);
    if (!this.#isOrdered) this.#cx.analysis.give(record.shape, 'disordered');
    return record;
  }
}

/** Assigns the fields of `source` to `target`. Where it can it names each, so that their kinds of value stay apart. */
export function copyInto(cx: Context, target: Term, source: Term): void {
  const inLoop = (part: Term): Term => {
    callLibrary(cx, copyFields, [target, part]);
    return UNDEFINED;
  };
  const sortOf = (sample: unknown): unknown => kindOfRecord(cx, sample);
  if (new Set(samplesOf(source).map(sortOf)).size > MOST_KINDS) {
    inLoop(source);
    return;
  }
  const assign = (name: string, value: Term): Term => {
    writeMember(cx, target, known(name), value);
    return UNDEFINED;
  };
  eachGroup(cx, source, sortOf, (part) => {
    const own = ownFieldsOf(cx, part);
    if (!own?.isOrdered) return inLoop(part);
    for (const name of own.names)
      split(
        cx,
        own.read(name),
        isAbsent,
        () => UNDEFINED,
        (value) => assign(name, value),
      );
    return UNDEFINED;
  });
}

export function recordLiteral(cx: Context, node: ES.ObjectExpression): Term {
  const fields = new Fields(cx);
  /** Made early, at the first part whose names are not known. */
  let record: ObjectTerm | undefined;
  const made = (): ObjectTerm => {
    record ??= cx.at(node, () => fields.make());
    return record;
  };
  for (const property of node.properties) {
    cx.at(property, () => {
      if (property.type === 'SpreadElement') {
        const source = expression(cx, property.argument);
        if (record || !fields.spread(source)) copyInto(cx, made(), source);
        return;
      }
      const key = keyOf(cx, property.key, property.computed);
      const value = expression(cx, property.value);
      const name = isConstant(key) && !record ? keyOfValue(key.options[0]) : undefined;
      if (name === '__proto__' || (property.kind !== 'init' && name === undefined)) throw notInLanguage();
      if (name === undefined) writeMember(cx, made(), key, value);
      else if (property.kind === 'init') fields.set(name, value);
      else {
        cx.analysis.set(accessorFlag(cx, name));
        fields.terms.delete(name);
        fields.set(hiddenKey(cx, property.kind, name), value);
      }
    });
  }
  return made();
}
