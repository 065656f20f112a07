// Approximate quantiles in a fixed, small space, for drawing. The first values are kept, sorted, as edges, and each later
// value is counted at an edge or between two. So a value that often recurs is found exactly, the scale need not be known,
// and the ends of batches leave no trace.

import { between } from './sorted-sample.ts';

/** One less than a power of two, for the search. The chance that a 5% quantile lies outside them all is 2 in a million. */
const EDGES = 255;
/** The edges and then, for each gap and edge in turn, its count of later values. */
export const RANK_COUNTS_LENGTH: number = 3 * EDGES + 1;

/** `before` is the number of values that it has already. */
export function addToRankCounts(state: Float64Array, values: Float64Array, before: number): void {
  const kept = Math.max(0, Math.min(values.length, EDGES - before));
  if (kept > 0) {
    state.set(values.subarray(0, kept), before);
    state.subarray(0, before + kept).sort();
  }
  for (let at = kept; at < values.length; at++) {
    const value = values[at];
    let below = 0;
    for (let step = (EDGES + 1) >> 1; step > 0; step >>= 1)
      below += step & -Number(state[below + step - 1] < value);
    state[EDGES + 2 * below + Number(below < EDGES && state[below] === value)]++;
  }
}

/** Takes the values between two edges as evenly spaced, and those beyond the outermost as lying on it. */
function valueAtRank(state: Float64Array, rank: number): number {
  let left = rank;
  for (let edge = 0; edge < EDGES; edge++) {
    const inGap = state[EDGES + 2 * edge];
    if (left < inGap)
      return edge === 0 ? state[0] : between(state[edge - 1], state[edge], (left + 1) / (inGap + 1));
    left -= inGap + 1 + state[EDGES + 2 * edge + 1];
    if (left < 0) return state[edge];
  }
  return state[EDGES - 1];
}

/** Exact for up to 255 values. */
export function quantileOfRankCounts(state: Float64Array, count: number, probability: number): number {
  const position = (count - 1) * probability;
  return between(
    valueAtRank(state, Math.floor(position)),
    valueAtRank(state, Math.ceil(position)),
    position % 1,
  );
}
