// Near a policy, the objective and each constraint are taken to be a sum of parabolas, one for each field. The best step
// on such a model is found field by field, given a price for each constraint, as in Svanberg's method of moving asymptotes.

import { math } from '@samedice/rng';
import type { SearchSpace } from './search-space.ts';
import { bisect } from './totals.ts';

/** One quantity near a point. Slopes and curvatures go by axis. */
export interface Surface {
  readonly level: number;
  readonly slopes: readonly number[];
  readonly curvatures: readonly number[];
}

export interface LocalModel {
  readonly anchor: readonly number[];
  /** The objective, and then each constraint's excess. */
  readonly surfaces: readonly Surface[];
}

export interface Step {
  readonly values: number[];
  /** 1 for the objective, and then what a unit of each constraint costs in it. */
  readonly prices: readonly number[];
}

/** With no curvature at all, a slope this share of the objective's is enough to take a field to its limit. */
const DAMPING = 0.25;
/** Prices are sought within this many powers of e of the one that weighs a constraint equally with the objective. */
const PRICE_RANGE = 7;
const SWEEPS = 8;

export function predict(
  { level, slopes, curvatures }: Surface,
  anchor: readonly number[],
  values: readonly number[],
): number {
  return values.reduce((sum, value, at) => {
    const move = value - anchor[at];
    return sum + move * (slopes[at] + (Math.max(0, curvatures[at]) * move) / 2);
  }, level);
}

/** The weighted mean. For true parabolas it is exact at the mean of the anchors. */
export function pool(models: readonly LocalModel[], weights: readonly number[]): LocalModel {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const mean = (of: (model: LocalModel) => number): number =>
    models.reduce((sum, model, at) => sum + (weights[at] / total) * of(model), 0);
  const anchor = models[0].anchor.map((_, axis) => mean((model) => model.anchor[axis]));
  return {
    anchor,
    surfaces: models[0].surfaces.map((_, at) => ({
      level: mean(({ surfaces }) => surfaces[at].level),
      slopes: anchor.map((_, axis) => mean(({ surfaces }) => surfaces[at].slopes[axis])),
      curvatures: anchor.map((_, axis) => mean(({ surfaces }) => surfaces[at].curvatures[axis])),
    })),
  };
}

/**
 * The best values between the `ends` of each axis at which each constraint has its margin to spare or, if there are none,
 * those that come nearest to that. They keep the totals.
 */
export function bestStep(
  { totals }: SearchSpace,
  { anchor, surfaces }: LocalModel,
  ends: readonly (readonly [low: number, high: number])[],
  margins: readonly number[],
): Step {
  const widths = ends.map(([low, high]) => (high - low) / 2);
  const effects = surfaces.map(({ slopes }) =>
    slopes.reduce((sum, slope, at) => sum + Math.abs(slope) * widths[at], 0),
  );
  const usual = (effects[0] || 1) / anchor.length;
  const damping = widths.map(
    (width, at) => (DAMPING * (Math.abs(surfaces[0].slopes[at]) * width + usual / 8)) / (width * width),
  );

  function valuesAt(prices: readonly number[]): number[] {
    const slopes = anchor.map((_, axis) =>
      surfaces.reduce((sum, surface, at) => sum + prices[at] * surface.slopes[axis], 0),
    );
    const curvatures = damping.map((least, axis) =>
      surfaces.reduce((sum, surface, at) => sum + prices[at] * Math.max(0, surface.curvatures[axis]), least),
    );
    const valueOn = (axis: number, credit: number = 0): number =>
      widths[axis] > 0
        ? Math.min(
            ends[axis][1],
            Math.max(ends[axis][0], anchor[axis] + (credit - slopes[axis]) / curvatures[axis]),
          )
        : ends[axis][0];
    const values = anchor.map((_, axis) => valueOn(axis));
    for (const { members, sum } of totals) {
      const credits = members.flatMap((axis) =>
        widths[axis] > 0
          ? ends[axis].map((end) => slopes[axis] + (end - anchor[axis]) * curvatures[axis])
          : [],
      );
      const credit = bisect(Math.min(...credits), Math.max(...credits), (at) =>
        members.reduce((total, axis) => total + valueOn(axis, at), -sum),
      );
      for (const axis of members) values[axis] = valueOn(axis, credit);
    }
    return values;
  }

  const prices = surfaces.map((_, at) => Number(at === 0));
  for (let sweep = 0; sweep < (margins.length > 1 ? SWEEPS : 1); sweep++) {
    for (let at = 1; at < surfaces.length; at++) {
      const spare = (price: number): number =>
        -predict(surfaces[at], anchor, valuesAt(prices.with(at, price))) - margins[at - 1];
      const priceAt = (power: number): number => ((effects[0] || 1) / effects[at]) * math.exp(power);
      prices[at] =
        effects[at] === 0 || spare(0) >= 0
          ? 0
          : priceAt(bisect(-PRICE_RANGE, PRICE_RANGE, (power) => spare(priceAt(power))));
    }
  }
  return { values: valuesAt(prices), prices };
}
