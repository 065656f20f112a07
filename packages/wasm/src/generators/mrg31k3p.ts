// Its coefficients are sums of powers of two, so it steps faster in words than in doubles (L'Ecuyer and Touzin, 2000):
// x(n) = 2^22·x(n−2) + (2^7 + 1)·x(n−3), and y(n) = 2^15·y(n−1) + (2^15 + 1)·y(n−3).
import { MRG31K3P_COMPONENTS } from '@samedice/rng/generators';
import type { Expression, Input } from '../assembler/expression.ts';
import type { FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { i32x4, v128 } from '../assembler/instructions.ts';
import { VECTOR_BYTES } from '../assembler/lanes.ts';
import { combinedMrg } from './combined-mrg.ts';
import type { LaneGenerator } from './lane-generator.ts';

const [M1, M2] = [2 ** 31 - 1, 2 ** 31 - 21_069];

/** The remainder of a number below twice the modulus. */
function trim(f: FunctionBuilder, value: Input, modulus: number): Local {
  const whole = f.let(value);
  return f.let(i32x4.min_u(whole, i32x4.sub(whole, f.ints(modulus))));
}

/** Multiplies by 2^count modulo 2^31 − 1. */
function rotate(f: FunctionBuilder, value: Local, count: number): Expression {
  return v128.or(v128.and(i32x4.shl(value, count), f.ints(M1)), i32x4.shr_u(value, 31 - count));
}

/** 2^15 times any word, modulo the second modulus. */
function scale(f: FunctionBuilder, value: Local): Local {
  const low = i32x4.shr_u(i32x4.shl(value, 16), 1);
  return trim(f, i32x4.add(low, i32x4.mul(i32x4.shr_u(value, 16), f.ints(2 ** 31 - M2))), M2);
}

export function mrg31k3p(): LaneGenerator {
  return {
    ...combinedMrg(MRG31K3P_COMPONENTS),
    generate(f, state, to, end) {
      const [x3, x2, x1, y3, y2, y1] = state;
      // What the two older values will add, and the newest before it is trimmed. Only that one holds up the next step.
      const [due3, due2] = [y3, y2].map((y) => trim(f, i32x4.add(scale(f, y), y), M2));
      const untrimmed = f.let(y1);
      f.for(to, end, VECTOR_BYTES, (address) => {
        const x = trim(f, i32x4.add(trim(f, i32x4.add(rotate(f, x2, 22), rotate(f, x3, 7)), M1), x3), M1);
        const scaled = scale(f, untrimmed);
        const sum = f.let(i32x4.add(scaled, due3));
        const y = trim(f, sum, M2);
        const due = trim(f, i32x4.add(scaled, y1), M2);
        f.store(address, 0, i32x4.add(i32x4.sub(x, y), v128.andnot(f.ints(M1), i32x4.lt_s(y, x))));
        f.setAll([...state, due3, due2, untrimmed], [x2, x1, x, y2, y1, y, due2, due, sum]);
      });
      return state;
    },
  };
}
