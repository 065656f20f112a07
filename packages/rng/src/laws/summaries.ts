// Finding a family's arguments from what people know of it: a mean and a standard deviation, or percentiles.
import { log } from '../math/log.ts';
import { show } from '../show.ts';
import type { Law } from './law.ts';
import { bisect } from './solve.ts';

/** `p10` is the 10th percentile. Any from `p0.001` to `p99.999` may be given. */
export interface Summary {
  readonly mean?: number;
  readonly sd?: number;
  readonly median?: number;
  readonly [percentile: `p${number}`]: number | undefined;
}

/** One figure of a summary. */
export interface Figure {
  readonly value: number;
  /** For a percentile, as a probability. */
  readonly share?: number;
  /** Shifting a law leaves it as it is. */
  readonly isSpread?: boolean;
  of(law: Law): number;
}

export interface Fitter {
  readonly count: 1 | 2;
  readonly isByMomentsAlone?: boolean;
  /** The figures are a mean and then a standard deviation, or ascending percentiles. Undefined if no member has them. */
  solve(figures: readonly Figure[]): number[] | undefined;
}

/** For the families of `location + scale·X`. */
export function locationAndScale(standard: () => Law): Fitter {
  return {
    count: 2,
    solve([first, second]) {
      const [a, b] = [first.of(standard()), second.of(standard())];
      const scale = second.isSpread ? second.value / b : (second.value - first.value) / (b - a);
      const location = first.value - scale * a;
      return [Math.abs(location) < 1e-14 * Math.abs(first.value) ? 0 : location, scale];
    },
  };
}

/** For the families of `scale·X`, where X is positive, and varies less as its shape rises. */
export function shapeAndScale(
  standard: (shape: number) => Law,
  toArguments: (shape: number, scale: number) => number[] = (shape, scale) => [shape, scale],
): Fitter {
  return {
    count: 2,
    solve([first, second]) {
      if (!(first.value > 0)) return undefined;
      // Where a figure is infinite or underflows, the shape is too small.
      const miss = (shape: number): number => {
        const law = standard(shape);
        const gap = log(second.value / first.value) - log(second.of(law) / first.of(law));
        return Number.isNaN(gap) ? -Infinity : gap;
      };
      const shape = bisect(miss, 1e-6, 1e15);
      if (shape === undefined || !(Math.abs(miss(shape)) < 1e-6)) return undefined;
      return toArguments(shape, first.value / first.of(standard(shape)));
    },
  };
}

function figureOf(name: string, value: number): Figure | undefined {
  if (name === 'mean') return { value, of: (law) => law.moments()[0] };
  if (name === 'sd') return { value, isSpread: true, of: (law) => Math.sqrt(law.moments()[1]) };
  const percent = name === 'median' ? 50 : Number(/^p(\d+(?:\.\d+)?)$/.exec(name)?.[1]);
  if (!(percent >= 0.001 && percent <= 99.999)) return undefined;
  return { value, share: percent / 100, of: (law) => law.locate(percent / 100, (100 - percent) / 100) };
}

/** The arguments of the member of a family that has these figures, to 13 digits. */
export function argumentsFor(
  family: string,
  { count, isByMomentsAlone, solve }: Fitter,
  summary: Summary,
): number[] {
  const entries = Object.entries(summary).filter(([, value]) => value !== undefined);
  const refuse = (problem: string): never => {
    const given = entries.map(([name, value]) => `${name}: ${show(value)}`).join(', ');
    throw new RangeError(`${family}({ ${given} }) ${problem}.`);
  };
  const forms =
    count === 1
      ? 'a mean or one percentile, as in { mean: 5 } or { p90: 12 }'
      : 'a mean and a standard deviation, or two percentiles, as in { mean: 10, sd: 3 } or { p10: 6, p90: 14 }';
  const rank = ({ share, isSpread }: Figure): number => share ?? (isSpread ? 2 : 0);
  const figures = entries
    .map(
      ([name, value]) =>
        (Number.isFinite(value) && figureOf(name, value as number)) || refuse(`needs ${forms}`),
    )
    .sort((one, other) => rank(one) - rank(other));
  const [first, last] = [figures[0], figures[figures.length - 1]];
  const arePercentiles = figures.every(({ share }) => share !== undefined);
  if (
    figures.length !== count ||
    first.isSpread ||
    (count === 2 && !arePercentiles && (first.share || last.share))
  )
    refuse(`needs ${forms}`);
  if (isByMomentsAlone && arePercentiles)
    refuse('needs a mean and a standard deviation, as in { mean: 10, sd: 4 }');
  if (last.isSpread && !(last.value > 0)) refuse('needs a standard deviation above 0');
  if (count === 2 && arePercentiles && !(first.value < last.value && first.share !== last.share))
    refuse('needs a greater value for the higher percentile');
  const found = solve(figures);
  if (!found?.every(Number.isFinite))
    return refuse('does not exist: no member of that family has such figures');
  return found.map((value) => Number(value.toPrecision(13)));
}
