import type { Type } from '@samedice/compiler';
import { type Input, toExpression } from '../assembler/expression.ts';
import type { FunctionBuilder } from '../assembler/function-builder.ts';
import { f64, f64x2, i32, i32x4, v128 } from '../assembler/instructions.ts';
import { blend, LANES, VECTOR_BYTES } from '../assembler/lanes.ts';
import { type Mask, maskParts, type Parts, zip } from './operands.ts';

/** One element of memory for each lane. Its address must be valid even in a lane that is off. */
export interface Place {
  readonly type: Type;
  /** An i32 for all lanes, or a v128 with one for each. */
  readonly address: Input;
  readonly offset: number;
  /** The address is that of a row, with an element for each lane. Otherwise lanes share one element. */
  readonly isRow: boolean;
}

export function elementBytes(type: Type): number {
  return type === 'f64' ? 8 : 4;
}

export function isScattered({ address }: Pick<Place, 'address'>): boolean {
  return toExpression(address).type === 'v128';
}

function laneOffset({ type, offset, isRow }: Place, lane: number): number {
  return isRow ? offset + lane * elementBytes(type) : offset;
}

/** A scalar, unless the place is a row or is scattered. */
export function read(place: Place): Parts {
  const { type, address, offset, isRow } = place;
  if (!isScattered(place)) {
    if (!isRow) return [(type === 'f64' ? f64 : i32).load(address, offset)];
    return (type === 'f64' ? [0, VECTOR_BYTES] : [0]).map((part) => v128.load(address, offset + part));
  }
  const at = (lane: number): [Input, number] => [i32x4.extract_lane(lane, address), laneOffset(place, lane)];
  if (type === 'f64')
    return [0, 2].map((lane) => v128.load64_lane(1, v128.load64_zero(...at(lane)), ...at(lane + 1)));
  const [low, high] = [0, 2].map((lane) =>
    v128.load32_lane(1, v128.load32_zero(...at(lane)), ...at(lane + 1)),
  );
  return [i32x4.shuffle(low, high, [0, 1, 4, 5])];
}

/** Takes what `read` gives. Lanes that are off keep what they had. */
export function write(f: FunctionBuilder, place: Place, value: Parts, mask?: Mask): void {
  const { type, address, offset } = place;
  const parts = mask && place.isRow ? zip(blend, [maskParts(mask, type), value, read(place)]) : value;
  const settled = parts.map((part) => f.let(part));
  if (!isScattered(place)) {
    for (const [at, part] of settled.entries()) f.store(address, offset + at * VECTOR_BYTES, part);
    return;
  }
  for (const lane of LANES) {
    const element =
      type === 'f64'
        ? f64x2.extract_lane(lane % 2, settled[lane >> 1])
        : i32x4.extract_lane(lane, settled[0]);
    f.store(i32x4.extract_lane(lane, address), laneOffset(place, lane), element);
  }
}
