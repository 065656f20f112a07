// What a template or `String` makes of an object.

import { callLibrary } from '../builtins/natives.ts';
import { ARRAY_METHODS } from '../prelude/arrays.ts';
import { isNative } from '../source/outside-data.ts';
import { familyOf, Shape } from '../values/shape.ts';
import { known, type Term } from '../values/terms.ts';
import { canBe, eachGroup, isNullish, isText, require } from '../values/variants.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { readMember } from './members.ts';

/** The term, with text in place of an array, or of a record that has a `toString` of the model's. */
export function printed(cx: Context, term: Term): Term {
  const sortOf = (sample: unknown): unknown =>
    sample instanceof Shape ? !isText(sample) && sample : typeof sample === 'object' && sample !== null;
  return eachGroup(cx, term, sortOf, (part, sort) => {
    if (familyOf(sort, 'array')) return callLibrary(cx, ARRAY_METHODS.join, [part]);
    if (sort !== true && !familyOf(sort, 'record')) return part;
    const method = readMember(cx, part, known('toString'));
    if (canBe(method, (sample) => typeof sample === 'function' && isNative(sample))) return part;
    require(cx, readMember(cx, part, known(Symbol.toPrimitive)), isNullish);
    return require(cx, call(cx, method, part, []), isText);
  });
}
