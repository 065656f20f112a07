import { finiteLaw, wholeNumbers } from './finite.ts';
import { between, exactRecipe, firstWith, type Law, type Tails, tailsOf } from './law.ts';

/** Less than this much of a law's tail is left out of a list of its values. No uniform is so near to 0 or 1. */
const NEGLIGIBLE = 1e-19;

interface Counts<Args extends number[]> extends Pick<Law, 'low' | 'high' | 'moments'> {
  /** For whole numbers within the support. */
  tails(k: number): Tails;
  mass(k: number): number;
  /** Portable. */
  quantile(u: number, ...args: Args): number;
  readonly args: Args;
}

/** A law on whole numbers that is drawn by a search or a formula, since it may have too many values to list. */
export function countLaw<Args extends number[]>(counts: Counts<Args>): Law {
  const { low, high, quantile, args } = counts;
  /** The whole numbers within the bounds that have all but a negligible part of the probability there. */
  function listed(from: number, to: number): Float64Array {
    const first = Math.max(low, Math.ceil(from));
    const count = Math.min(high, Math.floor(to), Number.MAX_SAFE_INTEGER) - first + 1;
    const cut = (at: number): Tails => tailsOf(law, first + at);
    const [start, end] = [cut(-1), cut(count - 1)];
    const least = NEGLIGIBLE * between(start, end);
    return wholeNumbers(
      first + firstWith(count - 1, (at) => between(start, cut(at)) > least),
      first + firstWith(count - 1, (at) => between(cut(at), end) <= least),
    );
  }
  const law: Law = {
    low,
    high,
    isDiscrete: true,
    tails: (x) => counts.tails(Math.floor(x)),
    mass: (x) => (Number.isInteger(x) ? counts.mass(x) : 0),
    locate: (below) => quantile(below, ...args),
    moments: counts.moments,
    breaks: () => listed(low, high),
    recipe: () => exactRecipe(quantile, args, true),
    truncated(from, to) {
      const values = listed(from, to);
      const kept = finiteLaw(values, (at) => counts.mass(values[at]));
      // The list leaves out the far tails, but the ends are still those that were asked for.
      return { ...kept, low: Math.max(low, Math.ceil(from)), high: Math.min(high, Math.floor(to)) };
    },
  };
  return law;
}
