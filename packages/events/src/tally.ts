import { demand, isDemanded, portable } from '@samedice/rng/portable';
import { checkFinite, checkOptions, invalid, isFrom } from './checks.ts';
import { addToSketch, countAbove, newSketch, type Sketch, valueAtRank } from './sketch.ts';

interface TallyOptions {
  /** Observations made before this time are left out. Default 0. */
  readonly warmUp?: number;
}

/** Statistics of the observations in one replication. One that is undefined, as when there are none, is NaN. */
export interface Tally {
  /** Booleans count as 0 and 1. With a warm-up, `time` is required: the clock, or the observation's number. */
  add(value: number | boolean, time?: number): void;
  count(): number;
  sum(): number;
  /** The sum over the count. */
  mean(): number;
  /** With count − 1 as the divisor. */
  variance(): number;
  standardDeviation(): number;
  min(): number;
  max(): number;
  /** Interpolated as `quantiles` does. Past 65,535 observations, its rank may be off by up to 0.02% of their number. */
  quantile(probability: number): number;
  /** The share of the observations that exceed the threshold, as exact as `quantile` is. */
  shareAbove(threshold: number): number;
}

export const tally = /* @__PURE__ */ portable(
  (options: TallyOptions = {}): Tally => {
    const { warmUp = 0, ...others } = options;
    checkOptions('tally(options)', options, others, warmUp);
    const collector = {
      warmUp,
      seen: 0,
      total: 0,
      // Welford's running mean and sum of squared deviations.
      centre: 0,
      squares: 0,
      least: Infinity,
      greatest: -Infinity,
      sketch: null as Sketch | null,

      add(value: number | boolean, time?: number): void {
        const observed = typeof value === 'boolean' ? Number(value) : value;
        checkFinite('add(value)', 'value', observed);
        if (this.warmUp > 0) {
          if (time === undefined || !isFrom(time, 0)) {
            throw invalid(
              'add(value, time)',
              'a time ≥ 0 to compare with the warm-up',
              time,
              'Give the clock, or the number of the observation.',
            );
          }
          if (time < this.warmUp) return;
        }
        this.seen++;
        this.total += observed;
        const deviation = observed - this.centre;
        this.centre += deviation / this.seen;
        this.squares += deviation * (observed - this.centre);
        this.least = Math.min(this.least, observed);
        this.greatest = Math.max(this.greatest, observed);
        if (isDemanded(this)) {
          this.sketch ??= newSketch();
          addToSketch(this.sketch, observed);
        }
      },

      count(): number {
        return this.seen;
      },
      sum(): number {
        return this.total;
      },
      mean(): number {
        return this.total / this.seen;
      },
      variance(): number {
        return this.seen > 1 ? this.squares / (this.seen - 1) : Number.NaN;
      },
      standardDeviation(): number {
        return Math.sqrt(this.variance());
      },
      min(): number {
        return this.seen > 0 ? this.least : Number.NaN;
      },
      max(): number {
        return this.seen > 0 ? this.greatest : Number.NaN;
      },
      quantile(probability: number): number {
        if (!(isFrom(probability, 0) && probability <= 1))
          throw invalid('quantile(probability)', 'a number from 0 to 1', probability);
        const { sketch } = demand(this);
        if (this.seen === 0) return Number.NaN;
        if (probability === 0 || probability === 1) return probability === 0 ? this.least : this.greatest;
        return valueAtRank(sketch as Sketch, (this.seen - 1) * probability);
      },
      shareAbove(threshold: number): number {
        if (!isFrom(threshold, -Infinity)) throw invalid('shareAbove(threshold)', 'a number', threshold);
        const { sketch } = demand(this);
        return this.seen === 0 ? Number.NaN : countAbove(sketch as Sketch, threshold) / this.seen;
      },
    };
    return collector;
  },
  () => ({
    checkFinite,
    isFrom,
    checkOptions,
    demand,
    isDemanded,
    newSketch,
    addToSketch,
    valueAtRank,
    countAbove,
  }),
);
