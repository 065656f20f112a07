/** P[X ≤ x] and P[X > x]. The smaller has all its digits. */
export type Tails = readonly [below: number, above: number];

/** How to turn a uniform into a variate: `offset + scale * quantile(u, ...args)`. It is all that a kernel knows of a law. */
export interface Recipe {
  /** Portable, and never decreasing in u. */
  readonly quantile: (u: number, ...args: never[]) => number;
  readonly args: readonly unknown[];
  readonly offset: number;
  readonly scale: number;
  /** `quantile` gives whole numbers. */
  readonly stepwise: boolean;
  /** It holds only for uniforms at least this far from 0 and 1. */
  readonly margin: number;
}

/**
 * A probability law, computed as exactly as doubles allow and with portable `math` alone, since tables are made from it.
 * Each released law is frozen to the bit.
 */
export interface Law {
  /** The ends of the support, which may be infinite. */
  readonly low: number;
  readonly high: number;
  /** It takes separate values alone. */
  readonly isDiscrete?: boolean;
  /** Moments of this order and above are infinite, on each side that has no end. Absent if all are finite. */
  readonly tailIndex?: number;
  /** For low ≤ x < high. `tailsOf` takes any x. */
  tails(x: number): Tails;
  /** Of the continuous part, for low ≤ x ≤ high. */
  density?(x: number): number;
  /** P[X = x], for low ≤ x ≤ high. */
  mass?(x: number): number;
  /** The smallest x with P[X ≤ x] ≥ below. The two add up to 1, and the smaller must have all its digits. */
  locate(below: number, above: number): number;
  moments(): readonly [mean: number, variance: number];
  /** Ascending: the values that have a mass, and those where the density jumps or bends. */
  breaks?(): ArrayLike<number>;
  /** Absent if draws are interpolated in a table. */
  recipe?(): Recipe;
  /** For a law that can do better than the general way. */
  shifted?(by: number): Law;
  truncated?(low: number, high: number): Law | undefined;
}

export function tailsOf(law: Law, x: number): Tails {
  if (x >= law.high) return [1, 0];
  return x < law.low || (x === law.low && !law.mass) ? [0, 1] : law.tails(x);
}

/** P[X < x] and P[X ≥ x]. */
export function tailsBefore(law: Law, x: number): Tails {
  if (x <= law.low) return [0, 1];
  const [below, above] = tailsOf(law, x);
  const mass = massOf(law, x);
  return [Math.max(0, below - mass), Math.min(1, above + mass)];
}

/** The probability between two cuts, from the side on which it keeps its digits. */
export function between(from: Tails, to: Tails): number {
  return Math.max(0, to[0] < from[1] ? to[0] - from[0] : from[1] - to[1]);
}

function isWithin({ low, high }: Law, x: number): boolean {
  return x >= low && x <= high && Number.isFinite(x);
}

export function densityOf(law: Law, x: number): number {
  return law.density && isWithin(law, x) ? law.density(x) : 0;
}

export function massOf(law: Law, x: number): number {
  return law.mass && isWithin(law, x) ? law.mass(x) : 0;
}

export function clamp(x: number, low: number, high: number): number {
  return Math.min(Math.max(x, low), high);
}

/** A recipe that holds for every uniform. */
export function exactRecipe<Args extends unknown[]>(
  quantile: (u: number, ...args: Args) => number,
  args: Args,
  stepwise: boolean,
): Recipe {
  return { quantile: quantile as never, args, offset: 0, scale: 1, stepwise, margin: 0 };
}

/** The first of `count` positions for which `holds` is true, or `count`. Once true, it must stay so. */
export function firstWith(count: number, holds: (at: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
