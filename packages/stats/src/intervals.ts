import { distributions } from '@samedice/rng/distributions';

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The value that Student's t exceeds with probability `tail`, which keeps its precision when it is small. */
export function studentBound(tail: number, freedom: number): number {
  return freedom > 0 ? -distributions.studentT.quantile(tail, freedom) : Number.NaN;
}

/** Gives Wilson's score interval for a probability, from `hits` in `count` independent trials. */
export function wilson(confidence: number, count: number): (hits: number) => { low: number; high: number } {
  const z = -distributions.normal.quantile((1 - confidence) / 2, 0, 1);
  return (hits) => {
    const centre = hits + (z * z) / 2;
    const reach = z * Math.sqrt((hits * (count - hits)) / count + (z * z) / 4);
    return {
      low: hits === 0 ? 0 : (centre - reach) / (count + z * z),
      high: hits === count ? 1 : (centre + reach) / (count + z * z),
    };
  };
}

/** Clopper and Pearson's exact bounds on a probability. Each is wrong with a chance of at most `tail`. */
export function chanceBounds(hits: number, count: number, tail: number): { low: number; high: number } {
  const least = (seen: number): number =>
    seen === 0 ? 0 : distributions.beta.quantile(tail, seen, count - seen + 1);
  return { low: least(hits), high: 1 - least(count - hits) };
}
