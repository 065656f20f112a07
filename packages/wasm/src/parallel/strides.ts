// Neighbouring iterations mostly use evenly spaced elements, which need no gather. The spacing is guessed from the
// arithmetic, and checked at each access, since it breaks where a row ends or an index wraps round.

import { type Routine, type Value, walk } from '@samedice/compiler';
import type { FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { i32, i32x4, v128 } from '../assembler/instructions.ts';
import { anyLane, LANES } from '../assembler/lanes.ts';
import type { Divergence } from '../emit/divergence.ts';
import type { Parts } from '../emit/operands.ts';
import { elementBytes, type Place, read } from '../emit/places.ts';

/** By how much a value is likely to rise from each lane to the next. NaN where there is no guess. */
export function guessSteps(
  { params: [index], body }: Routine,
  { varying }: Divergence,
): (value: Value) => number {
  const steps = new Map([[index, 1]]);
  const stepOf = (value: Value): number => (varying.has(value) ? (steps.get(value) ?? Number.NaN) : 0);
  walk(body, (node) => {
    if (node.kind !== 'compute' || node.result.type !== 'i32') return;
    const [first, second] = node.args;
    const [a, b, c] = node.args.map(stepOf);
    const guesses: Partial<Record<typeof node.operator, number>> = {
      add: a + b,
      sub: a - b,
      mul:
        a === 0 && b === 0
          ? 0
          : second?.constant !== undefined
            ? a * second.constant
            : b * (first.constant ?? Number.NaN),
      shl: a << (second?.constant ?? 0),
      // A quotient seldom changes, and a remainder or a bound seldom interferes.
      ...Object.fromEntries(['shr', 'ushr', 'div', 'mulhi'].map((name) => [name, 0 * a])),
      ...Object.fromEntries(['and', 'min', 'max'].map((name) => [name, a + b])),
      select: b === 0 ? c : b,
    };
    steps.set(
      node.result,
      Number.isNaN(a + 0) && node.operator !== 'select' ? Number.NaN : (guesses[node.operator] ?? Number.NaN),
    );
  });
  return stepOf;
}

/** Where each lane's element lies: as an i32 and a constant to add to it. */
export type LaneAddresses = readonly (readonly [address: Local, offset: number])[];

/** Emits `even` for addresses that are `step` bytes apart, if that is a guess worth checking, and `apart` for all others. */
export function bySpacing(
  f: FunctionBuilder,
  addresses: Local,
  step: number,
  even: (lanes: LaneAddresses) => void,
  apart: (lanes: LaneAddresses) => void,
): void {
  const scattered = (): void => apart(LANES.map((lane) => [f.let(i32x4.extract_lane(lane, addresses)), 0]));
  if (!(step > 0 && step < 2 ** 20)) {
    scattered();
    return;
  }
  const expected = i32x4.add(
    i32x4.shuffle(addresses, addresses, [0, 0, 0, 0]),
    f.vector(Int32Array.from(LANES, (lane) => lane * step)),
  );
  f.if(
    i32.eq(anyLane(i32x4.eq(addresses, expected)), 0b1111),
    () => {
      const first = f.let(i32x4.extract_lane(0, addresses));
      even(LANES.map((lane) => [first, lane * step]));
    },
    scattered,
  );
}

/** Reads evenly spaced elements. Those between them may be changing, but are not used. */
export function readEvenly({ type, offset }: Pick<Place, 'type' | 'offset'>, lanes: LaneAddresses): Parts {
  const [[address], [, step]] = lanes;
  if (step === elementBytes(type)) return read({ type, address, offset, isRow: true });
  if (step === 8)
    return [i32x4.shuffle(v128.load(address, offset), v128.load(address, offset + 12), [0, 2, 5, 7])];
  const pair = (lane: number): Parts[number] =>
    type === 'f64'
      ? v128.load64_lane(
          1,
          v128.load64_zero(address, offset + lane * step),
          address,
          offset + (lane + 1) * step,
        )
      : v128.load32_lane(
          1,
          v128.load32_zero(address, offset + lane * step),
          address,
          offset + (lane + 1) * step,
        );
  return type === 'f64' ? [pair(0), pair(2)] : [i32x4.shuffle(pair(0), pair(2), [0, 1, 4, 5])];
}
