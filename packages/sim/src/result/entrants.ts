import { MEAN_ROUNDING } from '@samedice/stats/doubts';
import type { Estimates } from './estimates.ts';

/** Rounding matters once it is this share of a standard error. */
const NEGLIGIBLE = 2 ** -10;

/** A policy, as it is compared with the others. */
export interface Entrant {
  readonly index: number;
  /** Higher is better. */
  readonly score: number;
  /** The standard errors of its mean, and of its difference from the baseline. */
  readonly own: number;
  readonly fromBaseline: number;
  readonly freedom: number;
}

/** Whether the means are so large that their rounding shows beside the error of a difference, which has none of it. */
export function meansAreTooCoarse(estimates: Estimates, column: number): boolean {
  if (estimates.measureAt(column)) return false;
  return estimates.estimation.plan.policies.some((_, index) => {
    const { error } = estimates.uncontrolled('difference', index, column);
    const rounding = MEAN_ROUNDING * Math.abs(estimates.uncontrolled('value', index, column).mean);
    const { min, max } = estimates.extremes(index, column);
    // Where the output itself varies freely, so small an error is that of a constant difference.
    return error > 0 && rounding > NEGLIGIBLE * error && max - min < 2 ** 30 * rounding;
  });
}

/** `byDifference` scores them by their differences from the baseline, in place of their means. */
export function entrants(
  estimates: Estimates,
  column: number,
  sign: number,
  byDifference: boolean,
): Entrant[] {
  const { policies, options } = estimates.estimation.plan;
  // Controls are fitted to the differences anew, so these are sharper than the differences of the means.
  const refitted = estimates.isControlled(column) && options.sampling !== 'independent';
  return policies.map((_, index) => {
    const value = estimates.measured('value', index, column);
    const difference = estimates.measured('difference', index, column);
    const { mean, freedom } = refitted || byDifference ? difference : value;
    const own = refitted ? Number.MAX_VALUE : value.error;
    return { index, score: sign * mean, own, fromBaseline: difference.error, freedom };
  });
}
