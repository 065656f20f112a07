// The instructions in use, under their names in the WebAssembly 2.0 specification.
import {
  bytesOf,
  type Expression,
  type Input,
  signed,
  toExpression,
  unsigned,
  type ValueType,
} from './expression.ts';

export type Instruction = (...inputs: Input[]) => Expression;

const simd = (opcode: number): number[] => [0xfd, ...unsigned(opcode)];
const plain = (opcode: number): number[] => [opcode];

function family<Name extends string>(
  type: ValueType,
  prefix: (opcode: number) => number[],
  opcodes: Record<Name, number>,
): Record<Name, Instruction> {
  const entries = Object.entries<number>(opcodes).map(([name, opcode]) => {
    const bytes = prefix(opcode);
    return [name, (...inputs: Input[]): Expression => ({ type, inputs, bytes })];
  });
  return Object.fromEntries(entries);
}

/** An access's immediates: no promise of alignment, and a fixed offset. */
export const memoryArgument = (offset: number): number[] => [0, ...unsigned(offset)];

function load(type: ValueType, opcode: number[]): (address: Input, offset?: number) => Expression {
  return (address, offset = 0) => ({
    type,
    inputs: [address],
    bytes: opcode.concat(memoryArgument(offset)),
  });
}

function laneAccess(type: ValueType, opcode: number): (lane: number, ...inputs: Input[]) => Expression {
  return (lane, ...inputs) => ({ type, inputs, bytes: [...simd(opcode), lane] });
}

function loadLane(opcode: number): (lane: number, into: Input, address: Input, offset: number) => Expression {
  return (lane, into, address, offset) => ({
    type: 'v128',
    inputs: [address, into],
    bytes: [...simd(opcode), ...memoryArgument(offset), lane],
  });
}

export const LOADS: Record<ValueType, ReturnType<typeof load>> = {
  i32: load('i32', [0x28]),
  i64: load('i64', [0x29]),
  f32: load('f32', [0x2a]),
  f64: load('f64', [0x2b]),
  v128: load('v128', simd(0)),
};

export const STORE_OPCODES: Record<ValueType, number[]> = {
  i32: [0x36],
  i64: [0x37],
  f32: [0x38],
  f64: [0x39],
  v128: simd(11),
};

export function select(condition: Input, yes: Input, no: Input): Expression {
  return { type: toExpression(yes).type, inputs: [yes, no, condition], bytes: [0x1b] };
}

export const i32 = {
  ...family('i32', plain, { eqz: 0x45, eq: 0x46, ne: 0x47, lt_s: 0x48, lt_u: 0x49, le_s: 0x4c, ge_u: 0x4f }),
  ...family('i32', plain, { clz: 0x67, add: 0x6a, sub: 0x6b, mul: 0x6c, div_u: 0x6e, rem_u: 0x70 }),
  ...family('i32', plain, { and: 0x71, or: 0x72, xor: 0x73, shl: 0x74, shr_s: 0x75, shr_u: 0x76 }),
  ...family('i32', plain, { wrap_i64: 0xa7 }),
  load: LOADS.i32,
};

export const i64 = {
  ...family('i32', plain, { lt_s: 0x53 }),
  ...family('i64', plain, { add: 0x7c, sub: 0x7d, mul: 0x7e, rem_u: 0x82, or: 0x84, shl: 0x86, shr_u: 0x88 }),
  ...family('i64', plain, { extend_i32_u: 0xad, trunc_f64_s: 0xb0, reinterpret_f64: 0xbd }),
  const: (value: number): Expression => ({ type: 'i64', inputs: [], bytes: [0x42, ...signed(value)] }),
  load: LOADS.i64,
};

export const f32 = family('f32', plain, { demote_f64: 0xb6 });

export const f64 = {
  ...family('i32', plain, { eq: 0x61, lt: 0x63, le: 0x65 }),
  ...family('f64', plain, { abs: 0x99, neg: 0x9a, ceil: 0x9b, floor: 0x9c, trunc: 0x9d, sqrt: 0x9f }),
  ...family('f64', plain, { add: 0xa0, sub: 0xa1, mul: 0xa2, div: 0xa3, copysign: 0xa6 }),
  ...family('f64', plain, { convert_i32_s: 0xb7, convert_i32_u: 0xb8, convert_i64_s: 0xb9 }),
  ...family('f64', plain, { promote_f32: 0xbb, reinterpret_i64: 0xbf }),
  const: (value: number): Expression => ({
    type: 'f64',
    inputs: [],
    bytes: [0x44, ...bytesOf(Float64Array.of(value))],
  }),
  load: LOADS.f64,
};

export const v128 = {
  ...family('v128', simd, { not: 77, and: 78, andnot: 79, or: 80, xor: 81, bitselect: 82 }),
  const: (view: ArrayBufferView): Expression => ({
    type: 'v128',
    inputs: [],
    bytes: [...simd(12), ...bytesOf(view)],
  }),
  load: LOADS.v128,
  load32_splat: load('v128', simd(9)),
  load64_splat: load('v128', simd(10)),
  load32_zero: load('v128', simd(92)),
  load64_zero: load('v128', simd(93)),
  load32_lane: loadLane(86),
  load64_lane: loadLane(87),
};

const WORD_BYTES = Array.from({ length: 8 }, (_, word) => [0, 1, 2, 3].map((byte) => 4 * word + byte));

export const i32x4 = {
  ...family('v128', simd, { splat: 17, eq: 55, lt_s: 57, lt_u: 58, le_s: 61, le_u: 62, abs: 160, neg: 161 }),
  ...family('v128', simd, { shl: 171, shr_s: 172, shr_u: 173, add: 174, sub: 177, mul: 181 }),
  ...family('v128', simd, { min_s: 182, min_u: 183, max_s: 184 }),
  ...family('i32', simd, { bitmask: 164 }),
  extract_lane: laneAccess('i32', 27),
  replace_lane: laneAccess('v128', 28),
  /** Picks whole words: 0 to 3 from `a`, 4 to 7 from `b`. */
  shuffle: (a: Input, b: Input, words: readonly number[]): Expression => ({
    type: 'v128',
    inputs: [a, b],
    bytes: simd(13).concat(...words.map((word) => WORD_BYTES[word])),
  }),
};

export const i64x2 = family('v128', simd, { extmul_low_i32x4_u: 222, extmul_high_i32x4_u: 223 });

export const f32x4 = family('v128', simd, { demote_f64x2_zero: 94, convert_i32x4_s: 250 });

export const f64x2 = {
  ...family('v128', simd, { splat: 20, eq: 71, ne: 72, lt: 73, le: 75, promote_low_f32x4: 95 }),
  ...family('v128', simd, { ceil: 116, floor: 117, trunc: 122, nearest: 148, abs: 236, neg: 237, sqrt: 239 }),
  ...family('v128', simd, { add: 240, sub: 241, mul: 242, div: 243, pmin: 246, pmax: 247 }),
  ...family('v128', simd, { convert_low_i32x4_s: 254 }),
  extract_lane: laneAccess('f64', 33),
  replace_lane: laneAccess('v128', 34),
};

function atomicAccess(opcode: number): Instruction {
  // These must promise the alignment of a word.
  return (...inputs) => ({ type: 'i32', inputs, bytes: [0xfe, opcode, 2, 0] });
}

/** From the proposal for threads. Each takes the address of a word first. */
export const atomic: Record<
  'notify' | 'wait' | 'load' | 'add' | 'exchange' | 'compareExchange',
  Instruction
> = {
  notify: atomicAccess(0x00),
  wait: atomicAccess(0x01),
  load: atomicAccess(0x10),
  add: atomicAccess(0x1e),
  exchange: atomicAccess(0x41),
  compareExchange: atomicAccess(0x48),
};
