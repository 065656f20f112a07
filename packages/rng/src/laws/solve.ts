import { fromWords, highWord } from '../portable/bits.ts';
import { densityOf, type Law, tailsOf } from './law.ts';

const MOST_STEPS = 200;

/** Halves the number of doubles between the two, so that ends of unlike size meet as soon as any others. */
function midpoint(low: number, high: number): number {
  const [from, to] = [low, high].map((x) => Math.sign(x) * (highWord(x) & 0x7fffffff));
  if (to - from < 0x100000) return low + (high - low) / 2;
  const middle = Math.trunc((from + to) / 2);
  return Math.sign(middle) * fromWords(Math.abs(middle), 0) + 0;
}

/**
 * What `locate` gives, for a law that is continuous between `from` and `to` and has the answer there. Newton's method,
 * with bisection whenever that leaves the range or gains too little.
 */
export function solveTails(
  law: Law,
  [below, above]: readonly [number, number],
  from: number,
  to: number,
  guess: number = midpoint(from, to),
): number {
  let [low, high, x, lastStep] = [from, to, guess, Infinity];
  for (let count = 0; count < MOST_STEPS; count++) {
    const tails = tailsOf(law, x);
    const miss = below < above ? tails[0] - below : above - tails[1];
    if (miss < 0) low = x;
    else high = x;
    const step = miss / densityOf(law, x);
    const next = x - step;
    const isInside = next >= low && next <= high;
    const isTiny = step !== 0 && Math.abs(step) <= 2 * Number.EPSILON * Math.abs(x);
    if (isInside && (isTiny || Math.abs(miss) <= 1e-14 * Math.min(below, above))) return next;
    const isNewton = isInside && next !== x && Math.abs(step) < 0.5 * lastStep;
    lastStep = isNewton ? Math.abs(step) : Infinity;
    x = isNewton ? next : midpoint(low, high);
    if (!isNewton && !(x > low && x < high)) break;
  }
  return high;
}

/** Where a function that never decreases on [low, high] crosses 0, or undefined if it does not. */
export function bisect(f: (x: number) => number, from: number, to: number): number | undefined {
  if (!(f(from) <= 0 && f(to) >= 0)) return undefined;
  let [low, high] = [from, to];
  for (let x = midpoint(low, high); x > low && x < high; x = midpoint(low, high)) {
    if (f(x) < 0) low = x;
    else high = x;
  }
  return high;
}
