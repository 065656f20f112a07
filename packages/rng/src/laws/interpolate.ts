// Reading a table of a quantile function. `tabulate.ts` makes the tables.
import { highWord } from '../portable/bits.ts';
import { portable } from '../portable/portable.ts';

/** 2^−33. No generator's word gives a uniform nearer to 0 or to 1. */
export const MARGIN = 1.1641532182693481e-10;

/** From `MARGIN` to ½ there are 32 octaves of 8 cells. As many mirror them above ½. */
export const CELLS = 512;

/** A piece is its first u, the inverse of its width, and the 8 coefficients of a polynomial, highest power first. */
export const PIECE = 10;

/**
 * The cell comes from the exponent and three bits of the nearer tail, so cells narrow towards 0 and 1, where quantile functions
 * are singular. With a `reach` of 0 each cell is one piece. Otherwise a search of fixed length starts from `guide`. After the
 * last piece comes one that holds only the last value.
 */
export const interpolate = /* @__PURE__ */ portable(
  (u: number, pieces: Float64Array, guide: Int32Array, reach: number): number => {
    const depth = Math.min(Math.max((highWord(Math.min(u, 1 - u)) >> 17) - 7920, 0), CELLS / 2 - 1);
    const last = pieces.length / PIECE - 2;
    let piece = u < 0.5 ? depth : CELLS - 1 - depth;
    if (reach > 0) {
      piece = guide[piece];
      for (let step = reach; step > 0; step >>= 1) {
        const ahead = Math.min(Math.max(piece + step, 0), last) | 0;
        if (u > pieces[PIECE * ahead]) piece = ahead;
      }
    }
    const at = PIECE * (Math.min(Math.max(piece, 0), last) | 0);
    const share = (u - pieces[at]) * pieces[at + 1];
    let sum = pieces[at + 2];
    // A loop keeps a shader small.
    for (let k = 3; k < PIECE; k++) sum = sum * share + pieces[at + k];
    return Math.min(sum, pieces[at + 2 * PIECE - 1]);
  },
  () => ({ CELLS, PIECE, highWord }),
);
