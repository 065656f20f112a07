import type { Series } from '../series.ts';
import type { Linearised } from './linearised.ts';

interface Term {
  readonly mean: number;
  readonly series: Series;
  readonly range: number;
}

/** The ratio R of two means errs as the mean of (x − R y) / ȳ does. */
export function linearRatio(top: Term, bottom: Term): Linearised {
  const mean = top.mean / bottom.mean + 0;
  if (![mean, top.mean, bottom.mean].every(Number.isFinite)) return { mean, min: mean, max: mean };
  const means = top.series.means.map((value, at) => (value - mean * bottom.series.means[at]) / bottom.mean);
  const reach = (top.range + Math.abs(mean) * bottom.range) / Math.abs(bottom.mean);
  return { mean, series: { ...top.series, means }, min: mean - reach, max: mean + reach };
}
