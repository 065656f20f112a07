import type { Measured } from '../regression.ts';
import { coarser, errorOfMean, minus, type Series } from '../series.ts';

/**
 * An estimate that is no mean, with the series whose mean errs as it does, to first order (the delta method). Two such
 * series from the same replications give the error of a difference, as two outputs do.
 */
export interface Linearised {
  readonly mean: number;
  /** Absent if the sample is too small to give an error. */
  readonly series?: Series;
  /** Its own error, where the series does not give it. */
  readonly error?: number;
  /** A further error of any difference, which sharing random numbers does not cancel. */
  readonly slack?: number;
  /** Where fewer values than the series has decide the error. */
  readonly freedom?: number;
  /** About how far the series' single values reach. */
  readonly min: number;
  readonly max: number;
}

/** Of one estimate, or of one less another. */
export function measuredOf(groupSize: number, one: Linearised, other?: Linearised): Measured {
  const mean = other ? one.mean - other.mean : one.mean;
  if (!one.series || (other && !other.series)) return { mean, error: Number.NaN, freedom: 0 };
  const series = coarser(other?.series ? minus(one.series, other.series) : one.series, groupSize);
  const freedom = Math.min(series.means.length - 1, one.freedom ?? Infinity, other?.freedom ?? Infinity);
  if (freedom < 1) return { mean, error: Number.NaN, freedom: 0 };
  const error = errorOfMean(series);
  const [slack, otherSlack] = other ? [one.slack ?? 0, other.slack ?? 0] : [0, 0];
  if (slack + otherSlack === 0) return { mean, error: other ? error : (one.error ?? error), freedom };
  return { mean, error: Math.sqrt(error * error + slack * slack + otherSlack * otherSlack), freedom };
}
