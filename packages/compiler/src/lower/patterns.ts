import type * as ES from 'estree';
import { callLibrary } from '../builtins/natives.ts';
import type { Label } from '../ir/types.ts';
import { sliceFrom } from '../prelude/iteration.ts';
import { notInLanguage } from '../source/outside.ts';
import { append, makeArrayOf } from '../values/arrays.ts';
import { present, toBoolean } from '../values/convert.ts';
import { merge } from '../values/merge.ts';
import { readSlot, writeSlot } from '../values/objects.ts';
import { isConstant, known, type Term, UNDEFINED } from '../values/terms.ts';
import { isAlways, isArray, split } from '../values/variants.ts';
import type { Context } from './context.ts';
import { checkIterable, readElement } from './elements.ts';
import { expression, keyOf } from './expressions.ts';
import { openCursor } from './iteration.ts';
import { copyInto, Fields } from './literals.ts';
import { deleteMember, readMember } from './members.ts';
import { keyOfValue } from './records.ts';
import { referenceTo } from './references.ts';
import { repeat } from './repeat.ts';
import { newSlot } from './variables.ts';

/** Gives a term to a name: `declare` or `writeVariable`. */
export type Bind = (cx: Context, identifier: ES.Identifier, term: Term) => void;

/** What a rest element gets: a copy of a record without some fields. */
function without(cx: Context, record: Term, taken: readonly Term[]): Term {
  const fields = new Fields(cx);
  const isStatic = taken.every(isConstant) && fields.spread(record);
  if (isStatic) for (const key of taken.filter(isConstant)) fields.terms.delete(keyOfValue(key.options[0]));
  const copy = fields.make();
  if (isStatic) return copy;
  copyInto(cx, copy, record);
  for (const key of taken) deleteMember(cx, copy, key);
  return copy;
}

function assignFields(cx: Context, pattern: ES.ObjectPattern, given: Term, bind: Bind): void {
  const record = present(cx, given);
  const taken: Term[] = [];
  for (const property of pattern.properties) {
    if (property.type === 'RestElement') {
      assign(
        cx,
        property.argument,
        cx.at(property, () => without(cx, record, taken)),
        bind,
      );
      continue;
    }
    const key = keyOf(cx, property.key, property.computed);
    taken.push(key);
    assign(
      cx,
      property.value,
      cx.at(property.key, () => readMember(cx, record, key, 'tested')),
      bind,
    );
  }
}

function assignFromIterator(cx: Context, pattern: ES.ArrayPattern, iterable: Term, bind: Bind): void {
  const { build } = cx;
  const cursor = openCursor(cx, iterable);
  const isDone = newSlot(cx, pattern, known(false));
  const unlessDone = (action: (end: Label) => void): void =>
    cx.block((end) => {
      build.jumpIf(toBoolean(cx, readSlot(cx, isDone)), end);
      action(end);
    });
  for (const element of pattern.elements) {
    if (element?.type === 'RestElement') {
      const rest = cx.at(element, () => makeArrayOf(cx, Array, []));
      unlessDone(() => repeat(cx, false, (exit) => append(cx, rest, cursor.next(exit))));
      assign(cx, element.argument, rest, bind);
      return;
    }
    const item = merge(cx, (give) => {
      unlessDone((end) => give(cursor.next(end)));
      writeSlot(cx, isDone, known(true));
      give(UNDEFINED);
    });
    if (element) assign(cx, element, item, bind);
  }
  if (cursor.close) unlessDone(cursor.close);
}

function assignItems(cx: Context, pattern: ES.ArrayPattern, given: Term, bind: Bind): void {
  const array = present(cx, given);
  if (!isAlways(array, isArray)) {
    assignFromIterator(cx, pattern, array, bind);
    return;
  }
  checkIterable(cx, array);
  pattern.elements.forEach((element, at) => {
    if (element?.type === 'RestElement')
      assign(
        cx,
        element.argument,
        cx.at(element, () => callLibrary(cx, sliceFrom, [array, known(at)])),
        bind,
      );
    else if (element) assign(cx, element, readElement(cx, array, known(at), 'tested'), bind);
  });
}

export function assign(cx: Context, pattern: ES.Pattern, term: Term, bind: Bind): void {
  switch (pattern.type) {
    case 'Identifier':
      bind(cx, pattern, term);
      return;
    case 'MemberExpression':
      cx.at(pattern, () => referenceTo(cx, pattern).write(term));
      return;
    case 'AssignmentPattern':
      assign(
        cx,
        pattern.left,
        split(
          cx,
          term,
          (sample) => sample === undefined,
          () => expression(cx, pattern.right),
          (given) => given,
        ),
        bind,
      );
      return;
    case 'ObjectPattern':
      assignFields(cx, pattern, term, bind);
      return;
    case 'ArrayPattern':
      cx.at(pattern, () => assignItems(cx, pattern, term, bind));
      return;
    default:
      throw notInLanguage();
  }
}
