import { areCopies } from '@samedice/base';
import { coarser, contributions, errorOfMean, minus, residuals, type Series } from '@samedice/stats';
import {
  type Doubt,
  examine,
  isOrdinary,
  MEAN_ROUNDING,
  type Sample,
  skewLimit,
} from '@samedice/stats/doubts';
import { hasPrecision } from '../options/estimate-options.ts';
import type { Estimates, Kind } from './estimates.ts';

/** The standard error of a denominator, as a share of it, past which a ratio is far from linear in it. */
const UNSURE_DENOMINATOR = 0.1;

/** Looks behind a run's estimates, at the blocks that they were made from. */
export class Examination {
  readonly estimates: Estimates;
  readonly #skewLimit: number;
  readonly #doubts: Map<number, Doubt | undefined> = new Map();
  /** Of one column at a time, by policy. */
  #held: { readonly column: number; readonly parts: (Float64Array | undefined)[]; zeros?: Float64Array } = {
    column: -1,
    parts: [],
  };

  constructor(estimates: Estimates) {
    this.estimates = estimates;
    const { options } = estimates.estimation.plan;
    // A run to a precision stops soonest where it has missed a tail, so it can bear less of one.
    this.#skewLimit = skewLimit(options.confidence) / (hasPrecision(options) ? 2 : 1);
  }

  /** What each block of whole groups contributes to a policy's mean. Undefined if the run has kept none of this column. */
  contributions(policy: number, column: number): Float64Array | undefined {
    if (this.#held.column !== column) this.#held = { column, parts: [] };
    const { parts } = this.#held;
    const series = parts[policy] ? undefined : this.estimates.series(policy, column);
    if (series)
      parts[policy] = contributions(coarser(series, this.estimates.estimation.plan.options.groupSize));
    return parts[policy];
  }

  /** Why a policy's mean, or its difference from the baseline, should not be trusted. */
  doubt(kind: Kind, policy: number, column: number): Doubt | undefined {
    const key =
      2 * (policy * this.estimates.estimation.columnNames.length + column) + Number(kind === 'value');
    if (!this.#doubts.has(key)) this.#doubts.set(key, this.#examine(kind, policy, column));
    return this.#doubts.get(key);
  }

  /** Why the mean of `one` minus that of `other` should not be trusted. Past the baseline, only blocks can tell. */
  doubtBetween(one: number, other: number, column: number): Doubt | undefined {
    if (other === 0) return this.doubt('difference', one, column);
    if (one === 0) {
      const doubt = this.doubt('difference', other, column);
      return doubt?.kind === 'heavy-tail' ? { ...doubt, side: -doubt.side } : doubt;
    }
    const ofMeasure = this.#ofMeasure([one, other], column);
    if (ofMeasure) return ofMeasure.doubt;
    if (this.#isOrdinary([one, other], column) || this.#isExact([one, other])) return undefined;
    const { state, estimation } = this.estimates;
    const scale = this.#scale([one, other], column);
    const series = this.#adjusted([one, other], column);
    if (!series) {
      const isStill = [one, other].every((policy) => !this.estimates.hasVaried('difference', policy, column));
      return isStill ? { kind: 'never-varied' } : undefined;
    }
    const { groupSize } = estimation.plan.options;
    const [fine, grouped] = [series, coarser(series, groupSize)].map(errorOfMean);
    // Blocks this alike differ only by the rounding of their means, however long they are.
    const isFlat = series.size > 1 && fine * Math.sqrt(series.means.length) <= MEAN_ROUNDING * scale.size;
    const spread = isFlat ? 0 : fine * Math.sqrt(state.count);
    return examine(
      { count: state.count, groupSize, error: grouped, spread, ...scale, series },
      this.#skewLimit,
    );
  }

  #examine(kind: Kind, policy: number, column: number): Doubt | undefined {
    const { estimates } = this;
    const policies = kind === 'value' ? [policy] : [policy, 0];
    const ofMeasure = this.#ofMeasure(policies, column);
    if (ofMeasure) return ofMeasure.doubt;
    // A control's mean is known.
    if (estimates.estimation.controls.columns.includes(column) || this.#isOrdinary(policies, column))
      return undefined;
    const { error, mean } = estimates.measured(kind, policy, column);
    if (!Number.isFinite(error) || this.#isExact(policies)) return undefined;
    const sample: Sample = {
      count: estimates.state.count,
      groupSize: estimates.estimation.plan.options.groupSize,
      error,
      spread: Math.sqrt(estimates.variance(kind, policy, column)),
      ...this.#scale(policies, column),
      extent:
        kind === 'value' && !estimates.measureAt(column)
          ? { ...estimates.extremes(policy, column), mean }
          : undefined,
      explained: estimates.isExplained(kind, policy, column),
      series: this.#adjusted(policies, column),
    };
    return examine(sample, this.#skewLimit);
  }

  /** Where a measure is not to be examined as a mean is. */
  #ofMeasure(policies: readonly number[], column: number): { doubt?: Doubt } | undefined {
    const { estimates } = this;
    const measure = estimates.measureAt(column);
    // Its error comes from order statistics, which hold whatever the tail.
    if (measure?.kind === 'quantile') return {};
    if (measure?.kind !== 'ratio') return undefined;
    const isUnsure = policies.some((policy) => {
      const { mean, error } = estimates.uncontrolled('value', policy, measure.denominator);
      return mean === 0 || error > UNSURE_DENOMINATOR * Math.abs(mean);
    });
    return isUnsure ? { doubt: { kind: 'unsure-ratio' } } : undefined;
  }

  #isOrdinary(policies: readonly number[], column: number): boolean {
    if (this.estimates.estimation.plan.options.groupSize > 1 || this.estimates.isControlled(column))
      return false;
    const [one, other] = policies.map((policy) => this.contributions(policy, column));
    if (!one) return false;
    this.#held.zeros ??= new Float64Array(one.length);
    return isOrdinary(one, other ?? this.#held.zeros, this.#scale(policies, column).size, this.#skewLimit);
  }

  /** A model with no streams cannot vary, nor can the difference between two copies of a policy that share theirs. */
  #isExact([one, other]: readonly number[]): boolean {
    const { policies, streams } = this.estimates.estimation.plan;
    if (streams.count === 0) return true;
    if (other === undefined || !streams.shared) return false;
    const isTied = this.estimates.size(one, 0) === this.estimates.size(other, 0);
    return isTied && areCopies(policies[one], policies[other]);
  }

  #scale(policies: readonly number[], column: number): Pick<Sample, 'size' | 'range'> {
    const extremes = policies.map((policy) => this.estimates.extremes(policy, column));
    return {
      size: policies.reduce((sum, policy) => sum + this.estimates.size(policy, column), 0),
      range: Math.max(...extremes.map(({ min, max }) => max - min)),
    };
  }

  /** The series of one policy, or of the first minus the second, less what their controls explain. */
  #adjusted(policies: readonly number[], column: number): Series | undefined {
    const [one, other] = policies.map((policy) => this.estimates.series(policy, column));
    const series = one && other ? minus(one, other) : one;
    if (!series || !this.estimates.isControlled(column)) return series;
    const controls = this.estimates.estimation.controls.columns.flatMap((control) =>
      policies.flatMap((policy) => this.estimates.series(policy, control) ?? []),
    );
    return residuals(series, controls);
  }
}
