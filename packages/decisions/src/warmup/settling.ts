// Whether a series settles, and when.

import { Moments } from '@samedice/stats';

/** As shares of the level: the most that a settled series may move between its last two quarters, and what is close enough to end a warm-up. */
export const DRIFT_ALLOWED = 0.05;
const CLOSE_ENOUGH = 0.01;

export interface Estimate {
  readonly mean: number;
  readonly halfWidth: number | null;
}

export interface Settling {
  /** `too-short`: it is still moving in its second half. `too-noisy`: the replications are too few to tell. */
  readonly verdict: 'settles' | 'too-short' | 'too-noisy';
  /** How many of its first elements to leave out. Null unless it settles. */
  readonly elements: number | null;
  /** The mean of its second half. */
  readonly level: Estimate;
  /** The mean of its last quarter, minus that of the quarter before. */
  readonly drift: Estimate;
}

export function estimateOf(values: Iterable<number>, confidence: number): Estimate {
  const moments = Moments.of(values);
  return { mean: moments.mean, halfWidth: moments.halfWidth(confidence) };
}

/** The cut that minimises the squared standard error of the rest (White's MSER, 1997), up to `most`. */
function marginalCut(means: readonly number[], most: number): number {
  const rest = new Moments();
  let best = { cut: 0, score: Infinity };
  for (let cut = means.length - 1; cut >= 0; cut--) {
    rest.add(means[cut]);
    const score = (rest.variance * (rest.count - 1)) / rest.count ** 2;
    if (cut <= most && score <= best.score) best = { cut, score };
  }
  return best.cut;
}

/** `series` is indexed [element][replication]. Intervals come from the replications, which are independent. */
export function settlingOf(series: readonly Float64Array[], confidence: number): Settling {
  const quarter = Math.floor(series.length / 4);
  const half = series.length - 2 * quarter;
  const meanOver = (from: number): Float64Array =>
    series[0].map((_, replication) => {
      let sum = 0;
      for (let at = from; at < from + quarter; at++) sum += series[at][replication];
      return sum / quarter;
    });
  const [third, fourth] = [meanOver(half), meanOver(half + quarter)];
  const level = estimateOf(
    fourth.map((value, at) => (value + third[at]) / 2),
    confidence,
  );
  const drift = estimateOf(
    fourth.map((value, at) => value - third[at]),
    confidence,
  );
  const means = series.map((values) => Moments.of(values).mean);
  // A series that settles at 0 is judged by how far it has come.
  const scale = Math.max(Math.abs(level.mean), Math.abs(means[0] - level.mean));
  const [moved, doubt] = [Math.abs(drift.mean), drift.halfWidth ?? Infinity];
  if (moved + doubt > DRIFT_ALLOWED * scale) {
    const isMoving = moved > doubt && moved > (DRIFT_ALLOWED * scale) / 2;
    return { verdict: isMoving ? 'too-short' : 'too-noisy', elements: null, level, drift };
  }
  const close = means.findLastIndex((mean) => Math.abs(mean - level.mean) > CLOSE_ENOUGH * scale) + 1;
  const elements = Math.min(close, marginalCut(means, half + 1));
  return elements > half
    ? { verdict: 'too-short', elements: null, level, drift }
    : { verdict: 'settles', elements, level, drift };
}
