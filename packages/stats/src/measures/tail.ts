// Quantiles and CVaR as estimates that policies can be compared by. Their linear forms need the final quantile, which is
// not known as the values come in. So the first values are kept, and show how much one replication varies.

import { distributions } from '@samedice/rng/distributions';
import { addToSketch, emptySketch, type QuantileSketch, sketchSize } from '../risk/quantile-sketch.ts';
import { cvar, quantile } from '../risk/quantiles.ts';
import { SortedSample } from '../risk/sorted-sample.ts';
import { type Series, SeriesLog } from '../series.ts';
import type { Linearised } from './linearised.ts';

const MOST_BLOCKS = 1024;
/** Fewer kept values than this beyond the quantile give no error. */
const LEAST_BEYOND = 10;
/** The level of the interval from which a quantile's density is read. */
const LEVEL = 0.95;

export interface Tail {
  readonly sketch: QuantileSketch;
  /** How many of the first values it keeps, and those so far. */
  readonly kept: number;
  first: Float64Array;
}

export function emptyTail(kept: number): Tail {
  return { sketch: emptySketch(), kept, first: new Float64Array(0) };
}

export function tailSize(kept: number, count: number): number {
  return kept + sketchSize(count);
}

/** Adds values that follow `done` replications. */
export function addToTail(tail: Tail, values: Float64Array, done: number): void {
  addToSketch(tail.sketch, values);
  if (done >= tail.kept) return;
  const taken = values.subarray(0, tail.kept - done);
  if (done + taken.length > tail.first.length) {
    const grown = new Float64Array(Math.min(tail.kept, 2 * (done + taken.length)));
    grown.set(tail.first);
    tail.first = grown;
  }
  tail.first.set(taken, done);
}

/** Of the kept values, scaled so that its mean has the error of all `count`. */
function seriesOf({ first }: Tail, count: number, linear: (value: number) => number): Series {
  const kept = Math.min(count, first.length);
  const scale = Math.sqrt(kept / count);
  const log = new SeriesLog(kept, MOST_BLOCKS);
  for (let at = 0; at < kept; at++) log.add(scale * linear(first[at]));
  return log.series();
}

function around(
  tail: Tail,
  level: number,
  count: number,
): { sample: SortedSample; freedom: number; min: number; max: number } {
  const sample = new SortedSample(tail.sketch);
  const freedom = Math.round(Math.min(count, tail.first.length) * Math.min(level, 1 - level)) - 1;
  return { sample, freedom, min: sample.at(0).value, max: sample.at(count - 1).value };
}

/** It errs as the mean excess over the quantile does, divided by the tail's share (Hong, Hu and Liu, 2014). */
export function linearCvar(tail: Tail, level: number, count: number): Linearised {
  const { sample, freedom, min, max } = around(tail, level, count);
  const setting = { count, confidence: LEVEL, groupSize: 1 };
  const { value: mean, tail: which } = cvar(sample, level, setting);
  if (freedom + 1 < LEAST_BEYOND || !Number.isFinite(mean)) return { mean, min, max };
  const edge = quantile(sample, level, setting).value;
  const excess = (value: number): number =>
    which === 'upper' ? Math.max(0, value - edge) / (1 - level) : Math.min(0, value - edge) / level;
  return { mean, series: seriesOf(tail, count, excess), freedom, min, max };
}

/**
 * It errs as the share of values above it does, divided by the density there, which the longer arm of its exact interval
 * gives. What this leaves out falls only as the fourth root of the tail's count, and is the slack. Where values are tied,
 * the quantile moves in jumps, and its whole error is slack.
 */
export function linearQuantile(tail: Tail, level: number, count: number): Linearised {
  const { sample, freedom, min, max } = around(tail, level, count);
  const { value: mean, low, high } = quantile(sample, level, { count, confidence: LEVEL, groupSize: 1 });
  if (freedom + 1 < LEAST_BEYOND || low === null || high === null || !Number.isFinite(high - low))
    return { mean, min, max };
  const error = Math.max(mean - low, high - mean) / -distributions.normal.quantile((1 - LEVEL) / 2, 0, 1);
  const perShare = error / Math.sqrt((level * (1 - level)) / count);
  const kept = tail.first.subarray(0, Math.min(count, tail.first.length));
  const isTied = [low, high].some((end) => kept.indexOf(end) !== kept.lastIndexOf(end));
  if (isTied)
    return {
      mean,
      series: seriesOf(tail, count, () => 0),
      error,
      slack: Math.SQRT2 * error,
      freedom,
      min,
      max,
    };
  return {
    mean,
    series: seriesOf(tail, count, (value) => perShare * Number(value > mean)),
    slack: error / Math.sqrt(Math.sqrt(count * level * (1 - level))),
    freedom,
    min,
    max,
  };
}
