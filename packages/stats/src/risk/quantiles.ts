// Quantiles and tail means. They have no interval when replications come in groups. These formulas are frozen.

import { formatPercent } from '@samedice/base';
import { distributions } from '@samedice/rng/distributions';
import { finiteOrNull, studentBound } from '../intervals.ts';
import { addToSketch, emptySketch, type QuantileSketch, sketchSize } from './quantile-sketch.ts';
import { between, SortedSample } from './sorted-sample.ts';
import { type Bounded, NO_INTERVAL, type Replications, type Statistic } from './statistic.ts';

export interface Quantile extends Bounded {
  readonly probability: number;
  readonly value: number;
  /** The most by which `value` can differ from that of the whole sorted sample. 0 if it is exact. */
  readonly error: number;
}

/** The mean of the values beyond the quantile at `level`. */
export interface Cvar extends Bounded {
  readonly level: number;
  readonly tail: 'lower' | 'upper';
  readonly value: number;
  /** As for a quantile. */
  readonly error: number;
}

/** Fewer values than this in a tail give a CVaR no interval. */
const LEAST_IN_TAIL = 50;

/** The interval is between two order statistics, chosen by the binomial law of the count below the quantile. */
export function quantile(
  sample: SortedSample,
  probability: number,
  { count, confidence, groupSize }: Replications,
): Quantile {
  const position = (count - 1) * probability;
  const [below, above] = [sample.at(Math.floor(position)), sample.at(Math.ceil(position))];
  const [value, min, max] = (['value', 'min', 'max'] as const).map((key) =>
    between(below[key], above[key], position % 1),
  );
  const error = min === max ? 0 : Math.max(value - min, max - value);
  if (groupSize > 1) return { probability, value, ...NO_INTERVAL, error };
  const fewest = (chance: number): number =>
    distributions.binomial.quantile((1 - confidence) / 2, count, chance);
  const [under, over] = [fewest(probability), fewest(1 - probability)];
  return {
    probability,
    value,
    low: under > 0 ? sample.at(under - 1).min : null,
    high: over > 0 ? sample.at(count - over).max : null,
    error,
  };
}

/** The mean of the tail, with the normal limit that Hong, Hu and Liu (2014) review. */
export function cvar(
  sample: SortedSample,
  level: number,
  { count, confidence, groupSize }: Replications,
): Cvar {
  const side = level < 0.5 ? -1 : 1;
  const tail = side > 0 ? 'upper' : 'lower';
  const mass = side > 0 ? count - count * level : count * level;
  const depth = Math.min(count - 1, Math.floor(mass));
  const edge = sample.at(side > 0 ? count - 1 - depth : depth).value;
  const outermost = sample.at(side > 0 ? count - 1 : 0).value;
  const infinite = [outermost, edge].find((value) => !Number.isFinite(value));
  if (infinite !== undefined) return { level, tail, value: infinite, ...NO_INTERVAL, error: 0 };
  const { sum, squares, slack } = sample.beyond(edge, mass, side);
  const value = edge + (side * sum) / mass;
  const error = slack / mass;
  if (groupSize > 1 || Math.round(mass) < LEAST_IN_TAIL || sum === 0) {
    return { level, tail, value, ...NO_INTERVAL, error };
  }
  const variance = (squares - (sum * sum) / count) / (count - 1);
  const bound = studentBound((1 - confidence) / 2, Math.round(mass) - 1);
  const reach = (bound * Math.sqrt(variance * count)) / mass + error;
  return { level, tail, value, low: finiteOrNull(value - reach), high: finiteOrNull(value + reach), error };
}

const percent = (share: number): string => formatPercent(share, 10);

export const quantilesAndCvar: Statistic<
  { readonly quantiles?: readonly number[]; readonly cvar?: readonly number[] },
  QuantileSketch,
  { readonly quantiles?: readonly Quantile[]; readonly cvar?: readonly Cvar[] }
> = {
  isAsked: (options) => Boolean(options.quantiles ?? options.cvar),
  size: ({ quantiles = [], cvar: levels = [] }, count) => ({
    kept: sketchSize(count),
    reported: 5 * (quantiles.length + levels.length),
  }),
  empty: emptySketch,
  add: addToSketch,
  report(sketch, { quantiles, cvar: levels }, replications) {
    const sample = new SortedSample(sketch);
    return {
      ...(quantiles && { quantiles: quantiles.map((at) => quantile(sample, at, replications)) }),
      ...(levels && { cvar: levels.map((level) => cvar(sample, level, replications)) }),
    };
  },
  figures: ({ quantiles = [], cvar: means = [] }) => [
    ...quantiles.map((one) => ({
      ...one,
      heading: `quantile ${one.probability}`,
      label: `${percent(one.probability)} quantile`,
    })),
    ...means.map((one) => {
      const tail =
        one.tail === 'lower' ? `lowest ${percent(one.level)}` : `highest ${percent(1 - one.level)}`;
      return { ...one, heading: `cvar ${one.level}`, label: `CVaR, mean of the ${tail}` };
    }),
  ],
};
