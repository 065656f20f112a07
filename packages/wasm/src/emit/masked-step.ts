import type { Value } from '@samedice/compiler';
import { f64x2, i32x4, v128 } from '../assembler/instructions.ts';
import { intsToDoubles } from '../assembler/lanes.ts';
import { isSameValue } from './divergence.ts';
import { type Mask, maskParts, type Operands, type Parts, zip } from './operands.ts';

/**
 * If `value` is `start` plus or minus a step, gives `parts` with that step taken in the lanes of the mask. Masking
 * the step is cheaper than a blend, and keeps the mask out of a running sum's way.
 */
export function maskedStep(
  operands: Operands,
  value: Value,
  start: Value,
  parts: Parts,
  mask: Mask,
): Parts | undefined {
  const { operator, args } = operands.computed.get(value) ?? {};
  if (!args || (operator !== 'add' && operator !== 'sub')) return undefined;
  const at = args.findIndex((arg) => isSameValue(arg, start));
  if (at < 0 || (at === 1 && operator === 'sub')) return undefined;
  const step = args[1 - at];
  if (value.type === 'i32') return [i32x4[operator](parts[0], v128.and(operands.lanes(step)[0], mask.words))];
  // Subtracting 0 changes no double, whereas adding it would change −0.
  const conversion = operands.computed.get(step);
  const taken =
    operator === 'sub' && conversion?.operator === 'fromInt'
      ? intsToDoubles(operands.f.let(v128.and(operands.lanes(conversion.args[0])[0], mask.words)))
      : zip(v128.and, [
          operands.lanes(step).map((half) => (operator === 'add' ? f64x2.neg(half) : half)),
          maskParts(mask, 'f64'),
        ]);
  return zip(f64x2.sub, [parts, taken]);
}
