// Sobol indices by the estimators of I. Azzini, T. Mara and R. Rosati (arXiv:2006.08232). With a and b the outputs on
// two independent sets of streams, and a' and b' those with one source swapped between the sets,
//
//   first order = Σ 2 (a − a')(b' − b) / Σ v,   total = Σ ((a − a')² + (b − b')²) / Σ v,   v = (a − b)² + (a' − b')².
//
// They hold only differences, so a large mean costs no digits, and a source that matters little has a small error. Each
// is a ratio of means over independent replications, and gets the delta method's interval. Frozen.

import { finiteOrNull, studentBound } from '@samedice/stats';

/** The means of the two numerators and of v, and then sums of products of their deviations. */
const AT = {
  first: 0,
  total: 1,
  v: 2,
  firstSquares: 3,
  totalSquares: 4,
  vSquares: 5,
  firstByV: 6,
  totalByV: 7,
} as const;
export const SUMS_LENGTH = 8;

export interface Share {
  /** NaN for an output that never varied. */
  readonly mean: number;
  readonly halfWidth: number | null;
}

/** Adds replications that follow `done` others. `runs` has a, b, a' and b'. */
export function addToIndices(
  sums: Float64Array,
  [a, b, swappedA, swappedB]: readonly Float64Array[],
  done: number,
): void {
  for (let at = 0; at < a.length; at++) {
    const [moveA, moveB] = [a[at] - swappedA[at], swappedB[at] - b[at]];
    const [apart, swappedApart] = [a[at] - b[at], swappedA[at] - swappedB[at]];
    const v = apart * apart + swappedApart * swappedApart;
    const share = 1 / (done + at + 1);
    const firstGap = 2 * moveA * moveB - sums[AT.first];
    const totalGap = moveA * moveA + moveB * moveB - sums[AT.total];
    const vGap = v - sums[AT.v];
    sums[AT.first] += firstGap * share;
    sums[AT.total] += totalGap * share;
    sums[AT.v] += vGap * share;
    sums[AT.firstSquares] += firstGap * firstGap * (1 - share);
    sums[AT.totalSquares] += totalGap * totalGap * (1 - share);
    sums[AT.vSquares] += vGap * vGap * (1 - share);
    sums[AT.firstByV] += firstGap * vGap * (1 - share);
    sums[AT.totalByV] += totalGap * vGap * (1 - share);
  }
}

export function indicesOf(
  sums: Float64Array,
  count: number,
  confidence: number,
): { first: Share; total: Share } {
  const bound = studentBound((1 - confidence) / 2, count - 1);
  function shareOf(top: number, squares: number, byV: number): Share {
    const mean = top / sums[AT.v] + 0;
    const residual = Math.max(0, squares - 2 * mean * byV + mean * mean * sums[AT.vSquares]);
    return {
      mean,
      halfWidth: finiteOrNull((bound * Math.sqrt(residual / (count - 1) / count)) / sums[AT.v]),
    };
  }
  return {
    first: shareOf(sums[AT.first], sums[AT.firstSquares], sums[AT.firstByV]),
    total: shareOf(sums[AT.total], sums[AT.totalSquares], sums[AT.totalByV]),
  };
}

/** The variance of the output, and that of its mean given the source, with the standard error of the latter. */
export function variancesOf(
  sums: Float64Array,
  count: number,
): { whole: number; given: number; error: number } {
  return {
    whole: sums[AT.v] / 4,
    given: sums[AT.first] / 4,
    error: Math.sqrt(sums[AT.firstSquares] / (count - 1) / count) / 4,
  };
}
