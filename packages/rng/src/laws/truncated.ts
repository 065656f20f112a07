import { shifted } from './affine.ts';
import { constantLaw, finiteLaw } from './finite.ts';
import { integrate, integratedMoments } from './integrate.ts';
import { between, clamp, densityOf, type Law, massOf, type Tails, tailsBefore, tailsOf } from './law.ts';
import { solveTails } from './solve.ts';

/** A difference of tails that is less than this share of them has lost too many digits. */
const SLIVER = 1e-3;
/** With less, the far tails of what is left would underflow. */
const LEAST_MASS = 1e-280;

/** The probability from one value to another, given the tails there. */
function massBetween(law: Law, from: number, start: Tails, to: number, end: Tails): number {
  const difference = between(start, end);
  if (law.mass || difference > SLIVER * Math.min(end[0], start[1])) return difference;
  const ratio = densityOf(law, from) / densityOf(law, to);
  return ratio > 0.5 && ratio < 2 ? integrate((x) => densityOf(law, x), from, to) : difference;
}

/** P[low ≤ X ≤ high]. */
export function massWithin(law: Law, low: number, high: number): number {
  return massBetween(law, low, tailsBefore(law, low), high, tailsOf(law, high));
}

function conditioned(law: Law, low: number, high: number, total: number): Law {
  const [start, end] = [tailsBefore(law, low), tailsOf(law, high)];
  const inside = (x: number): boolean => x >= low && x <= high;
  const { breaks } = law;
  const result: Law = {
    low,
    high,
    tailIndex: law.tailIndex,
    tails(x) {
      const cut = tailsOf(law, x);
      const parts = [massBetween(law, low, start, x, cut), massBetween(law, x, cut, high, end)];
      return parts[0] < parts[1]
        ? [parts[0] / total, 1 - parts[0] / total]
        : [1 - parts[1] / total, parts[1] / total];
    },
    density: (x) => densityOf(law, x) / total,
    mass: law.mass && ((x) => massOf(law, x) / total),
    locate(below, above) {
      const whole = [start[0] + below * total, end[1] + above * total] as const;
      const guess = clamp(law.locate(...whole), low, high);
      const isSliver = Math.min(below, above) * total < SLIVER * Math.min(...whole);
      return isSliver && !law.mass ? solveTails(result, [below, above], low, high, guess) : guess;
    },
    moments: () => integratedMoments(result),
    breaks: breaks && (() => Array.from(breaks()).filter(inside)),
    shifted: (by) => truncated(shifted(law, by), low + by, high + by) ?? constantLaw(low + by),
    truncated: (from, to) => truncated(law, from, to),
  };
  return result;
}

/** The law of X given that low ≤ X ≤ high. Undefined if that has no probability, or too little for a double. */
export function truncated(law: Law, from: number, to: number): Law | undefined {
  const [low, high] = [Math.max(from, law.low), Math.min(to, law.high)];
  if (low === law.low && high === law.high) return law;
  if (low >= high) return low === high && massOf(law, low) > 0 ? constantLaw(low) : undefined;
  const total = massWithin(law, low, high);
  if (law.isDiscrete && total < LEAST_MASS) return undefined;
  const own = law.truncated?.(low, high);
  if (own || total < LEAST_MASS) return own;
  if (!law.isDiscrete) return conditioned(law, low, high, total);
  const values = Array.from(law.breaks?.() ?? []).filter((x) => x >= low && x <= high);
  return finiteLaw(values, (at) => massOf(law, values[at]));
}
