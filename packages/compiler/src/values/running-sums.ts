// A long array of weights that never changes keeps its running sums, so that `choice` can bisect and need not add.

import { entryOf } from '../entry-of.ts';
import type { Memory, Value } from '../ir/types.ts';
import { f64, i32 } from '../ir/values.ts';
import type { Context } from '../lower/context.ts';
import { addressOf, countOf, getElement } from './arrays.ts';
import { toNumber } from './convert.ts';
import { ELEMENTS, type Shape } from './shape.ts';
import { type ObjectTerm, TAG, type Term } from './terms.ts';

/** With no more weights than this, adding them up is as quick. */
const FEW = 16;

function canKeepSums({ analysis }: Context, shape: Shape): boolean {
  if (shape.family.kind !== 'array' || analysis.has(shape, 'loose') || shape.root.capacity <= FEW)
    return false;
  const { assigned, tags } = analysis.rely(analysis.field(shape, ELEMENTS));
  return !assigned && tags.size === 1 && tags.has(TAG.number);
}

function sumsOf({ layout }: Context, { root }: Shape): Memory {
  return entryOf(layout.sums, root, () => ({ type: 'f64', size: 1 }));
}

/** For an array that has just been filled. From a negative weight on, the sums are NaN. */
export function keepSums(cx: Context, array: ObjectTerm): void {
  const { code } = cx;
  if (!cx.analysis.has(array.shape, 'summed') || !canKeepSums(cx, array.shape)) return;
  const total: Memory = { type: 'f64', size: 1 };
  code.set(total, f64(0));
  code.each(0, countOf(cx, array), (position) => {
    const weight = toNumber(cx, getElement(cx, array, position));
    const sum = code.op(
      'add',
      code.get(total),
      code.op('select', code.op('le', f64(0), weight), weight, f64(Number.NaN)),
    );
    code.set(total, sum);
    code.set(sumsOf(cx, array.shape), sum, addressOf(cx, array, position));
  });
}

/** What `choiceQuantile(uniform, weights)` gives, if the weights can keep their sums. */
export function chooseBySums(cx: Context, uniform: Value, weights: Term): Value | undefined {
  const { code, build } = cx;
  if (weights.kind !== 'object' || !canKeepSums(cx, weights.shape)) return undefined;
  cx.analysis.give(weights.shape, 'summed');
  const sumAt = (position: Value): Value =>
    code.get(sumsOf(cx, weights.shape), addressOf(cx, weights, position));
  const last = code.op('sub', countOf(cx, weights), 1);
  build.check(code.op('le', 0, last));
  const total = sumAt(last);
  const target = code.op('mul', uniform, total);
  // This fails for invalid weights, and for a total so small that the product rounds up to it.
  build.check(code.op('lt', target, total));
  // The first position whose sum is past the target. Its weight cannot be 0.
  let found = i32(0);
  for (let step = 1 << (31 - Math.clz32(weights.shape.root.capacity - 1)); step > 0; step >>= 1) {
    const probe = code.op('min', code.op('add', found, step - 1), last);
    found = code.op('select', code.op('le', sumAt(probe), target), code.op('add', probe, 1), found);
  }
  return code.op('fromInt', code.op('min', found, last));
}
