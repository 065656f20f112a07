// Reading a table of a quantile function. `tabulate.ts` makes the tables.
import { highWord } from '../portable/bits.ts';
import { portable } from '../portable/portable.ts';

/** 2^−33. No generator's word gives a uniform nearer to 0 or to 1. */
export const MARGIN = 1.1641532182693481e-10;

/** The high words of `MARGIN` and of ½. */
const MARGIN_WORD = 0x3de00000;
const HALF_WORD = 0x3fe00000;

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
    // Doubles are costly in a shader, so their words are compared where that will do.
    const isLower = highWord(u) < HALF_WORD;
    const eighths = (highWord(isLower ? u : 1 - u) - MARGIN_WORD) >> 17;
    const depth = Math.min(Math.max(eighths, 0), CELLS / 2 - 1);
    const last = pieces.length / PIECE - 2;
    let piece = isLower ? depth : CELLS - 1 - depth;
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
    const next = pieces[at + 2 * PIECE - 1];
    if (sum > next) sum = next;
    return sum;
  },
  () => ({ CELLS, PIECE, HALF_WORD, MARGIN_WORD, highWord }),
);
