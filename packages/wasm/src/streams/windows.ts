// Lanes that drift apart must each fetch their own draw, which is slow. But a yes or no takes one bit, so a tape of those
// can hold in each row a *window* on the rows from there on: up to 31 draws from the sign down, then a 1, and then zeros.
// A lane fetches a window, and then takes its draws by doubling it.

import type { Expression, Input } from '../assembler/expression.ts';
import type { FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { f32x4, i32, i32x4, v128 } from '../assembler/instructions.ts';
import { VECTOR_BYTES } from '../assembler/lanes.ts';

export const WINDOW_ROWS = 31;
/** A window with no draws left, and the bit of a window's first draw. */
export const EMPTY_WINDOW: number = -(2 ** 31);

/** Turns rows of masks or windows into windows that reach no further than `limit`. */
export function makeWindows(f: FunctionBuilder, from: Local, limit: Input): void {
  const [row, window] = [f.let(limit), f.let(f.ints(EMPTY_WINDOW))];
  f.while(i32.lt_s(from, row), () => {
    f.set(row, i32.sub(row, VECTOR_BYTES));
    const own = v128.or(v128.and(v128.load(row), f.ints(EMPTY_WINDOW)), v128.and(window, f.ints(1)));
    f.set(window, v128.or(own, i32x4.shr_u(window, 1)));
    f.store(row, 0, window);
  });
}

/** A number that rises by 1 with each draw that is taken: the exponent of its lowest bit, as a float. */
export function placeInWindow(f: FunctionBuilder, window: Local): Expression {
  return v128.and(i32x4.shr_u(f32x4.convert_i32x4_s(v128.and(window, i32x4.neg(window))), 23), f.ints(0xff));
}
