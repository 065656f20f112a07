import type { Operator, Simple } from '@samedice/compiler';
import type { Expression } from '../assembler/expression.ts';
import { f32x4, f64x2, type Instruction, i32x4, v128 } from '../assembler/instructions.ts';
import {
  blend,
  doublesToInts,
  highWords,
  interleave,
  intsToDoubles,
  lowWords,
  range,
  wideProducts,
} from '../assembler/lanes.ts';
import { maximum, minimum } from './extremes.ts';
import { maskedStep } from './masked-step.ts';
import { combineMasks, maskParts, type Operands, type Parts, zip } from './operands.ts';
import { computeScalar } from './scalar-operators.ts';

type Compute = Extract<Simple, { kind: 'compute' }>;
type Forms = Partial<Record<Operator, Instruction>>;

const BITWISE: Forms = { and: v128.and, or: v128.or, xor: v128.xor, not: v128.not };
const SHIFTS: Forms = { shl: i32x4.shl, shr: i32x4.shr_s, ushr: i32x4.shr_u };

const ON_WORDS: Forms = {
  ...BITWISE,
  add: i32x4.add,
  sub: i32x4.sub,
  mul: i32x4.mul,
  neg: i32x4.neg,
  abs: i32x4.abs,
  min: i32x4.min_s,
  max: i32x4.max_s,
  lt: i32x4.lt_s,
  le: i32x4.le_s,
  eq: i32x4.eq,
  below: i32x4.lt_u,
};

const ON_HALVES: Forms = {
  add: f64x2.add,
  sub: f64x2.sub,
  mul: f64x2.mul,
  div: f64x2.div,
  neg: f64x2.neg,
  abs: f64x2.abs,
  sqrt: f64x2.sqrt,
  floor: f64x2.floor,
  ceil: f64x2.ceil,
  trunc: f64x2.trunc,
  fround: (a) => f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(a)),
  lt: f64x2.lt,
  le: f64x2.le,
  eq: f64x2.eq,
};

/** The high word of 2^52, whose low word counts units. */
const TWO_TO_52_HIGH = 0x43300000;

/** For operators that have no vector form. */
function laneByLane(operands: Operands, { operator, args, result }: Compute): Parts {
  const [shape, width] = result.type === 'f64' ? [f64x2, 2] : [i32x4, 4];
  const inLane = (lane: number, inputs: readonly Expression[]): Expression =>
    computeScalar(
      operands.f,
      operator,
      result.type,
      inputs.map((input) => shape.extract_lane(lane, input)),
    );
  return zip(
    (...inputs) =>
      range(width).reduce((all, lane) => shape.replace_lane(lane, all, inLane(lane, inputs)), inputs[0]),
    args.map((arg) => operands.lanes(arg)),
  );
}

function computeParts(operands: Operands, instruction: Compute): Parts {
  const { operator, args } = instruction;
  const { f } = operands;
  const lanes = args.map((arg) => operands.lanes(arg));
  const [a, b, c] = lanes;
  const onDoubles = args[0].type === 'f64';

  const exponents = args.map(({ constant }) => Math.log2(constant ?? Number.NaN));
  const power = exponents.findIndex(Number.isInteger);
  if (operator === 'mul' && !onDoubles && power >= 0)
    return [i32x4.shl(lanes[1 - power][0], exponents[power])];
  if (operator === 'div' && !onDoubles && Number.isInteger(exponents[1]))
    return [i32x4.shr_u(a[0], exponents[1])];

  const direct = (onDoubles ? ON_HALVES : ON_WORDS)[operator];
  if (direct) return zip(direct, lanes);
  const shift = SHIFTS[operator];
  if (shift && !operands.varies(args[1])) return [shift(a[0], operands.scalar(args[1]))];

  switch (operator) {
    case 'select': {
      if (args[0].constant !== undefined) return args[0].constant ? b : c;
      const stepped = maskedStep(operands, args[1], args[2], c, operands.mask(args[0]));
      if (stepped) return stepped;
      const mask = maskParts(operands.mask(args[0]), args[1].type);
      if (Object.is(args[2].constant, 0)) return zip(v128.and, [b, mask]);
      return Object.is(args[1].constant, 0) ? zip(v128.andnot, [c, mask]) : zip(blend, [mask, b, c]);
    }
    case 'min':
    case 'max': {
      const form = operator === 'min' ? minimum : maximum;
      const known = args[0].constant ?? args[1].constant;
      return zip((x, y) => form(f, x, y, known), args[0].constant === undefined ? [a, b] : [b, a]);
    }
    case 'div': {
      const quotients = zip((x, y) => f64x2.trunc(f64x2.div(x, y)), [a[0], b[0]].map(intsToDoubles));
      return [doublesToInts(f, quotients)];
    }
    case 'mulhi':
      return [highWords(wideProducts(a[0], b[0]))];
    case 'fromInt':
      return intsToDoubles(a[0]);
    case 'fromUnsigned':
      return interleave(a[0], f.ints(TWO_TO_52_HIGH)).map((half) => f64x2.sub(half, f.doubles(2 ** 52)));
    case 'fromWords':
      return interleave(b[0], a[0]);
    case 'toInt':
      return [doublesToInts(f, a)];
    case 'highWord':
      return [highWords(a)];
    case 'lowWord':
      return [lowWords(a)];
    default:
      return laneByLane(operands, instruction);
  }
}

/** Defines the result of an instruction whose lanes differ. */
export function computeVector(operands: Operands, instruction: Compute): void {
  const { operator, args, result } = instruction;
  const { f } = operands;
  const logic = result.type === 'bool' && BITWISE[operator];
  if (logic) {
    operands.defineMask(
      result,
      combineMasks(
        f,
        logic,
        args.map((arg) => operands.mask(arg)),
      ),
    );
  } else if (result.type === 'bool' && args[0].type === 'f64') {
    const halves = computeParts(operands, instruction).map((half) => f.let(half));
    operands.defineMask(result, { words: lowWords(halves), halves });
  } else operands.define(result, computeParts(operands, instruction));
  operands.computed.set(result, instruction);
}
