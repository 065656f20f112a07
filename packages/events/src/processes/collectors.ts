// Collectors that know the clock, the warm-up and the periods.

import { portable } from '@samedice/rng/portable';
import { type Tally, tally } from '../tally.ts';
import { badArgument } from './mistakes.ts';
import { follow, type Periodic, perPeriod, type Series } from './periods.ts';

/** A tally of what is added after the warm-up. */
export interface EnvironmentTally extends Omit<Tally, 'add'> {
  add(value: number | boolean): void;
  /** The mean of what was added in each period, or 0 if nothing was. */
  byPeriod(): number[];
}

/** Statistics over time, after the warm-up, of a quantity such as the length of a queue. */
export interface TimeStatistics {
  /** Now. */
  readonly value: number;
  /** NaN until the warm-up has ended. */
  mean(): number;
  /** The area under it. */
  integral(): number;
  /** The greatest value that it has now, or has held for some time. */
  max(): number;
  /** The mean in each period, or 0 in one that has not begun. */
  byPeriod(): number[];
}

/** Such a quantity that the model sets. */
export interface Gauge extends TimeStatistics {
  set(value: number | boolean): void;
  add(change: number): void;
}

export interface GaugeState extends Gauge {
  readonly env: Periodic;
  readonly from: number;
  value: number;
  since: number;
  area: number;
  greatest: number;
  areas: Series | undefined;
  spans: Series | undefined;
}

export const newTally = /* @__PURE__ */ portable(
  (env: Periodic): EnvironmentTally => {
    const all = tally();
    const sums = follow(env, () => all.sum());
    const counts = follow(env, () => all.count());
    return {
      add(value: number | boolean): void {
        if (env.now >= env.warmUp) all.add(value);
      },
      count: () => all.count(),
      sum: () => all.sum(),
      mean: () => all.mean(),
      variance: () => all.variance(),
      standardDeviation: () => all.standardDeviation(),
      min: () => all.min(),
      max: () => all.max(),
      quantile: (probability) => all.quantile(probability),
      shareAbove: (threshold) => all.shareAbove(threshold),
      byPeriod: () => perPeriod(env, sums, counts),
    };
  },
  () => ({ tally, follow, perPeriod }),
);

export const setGauge = /* @__PURE__ */ portable((gauge: GaugeState, value: number): void => {
  const { now } = gauge.env;
  if (now > gauge.since) {
    gauge.area += gauge.value * (now - gauge.since);
    gauge.since = now;
    if (gauge.value > gauge.greatest) gauge.greatest = gauge.value;
  }
  gauge.value = value;
});

function set(this: GaugeState, given: number | boolean): void {
  const value = typeof given === 'boolean' ? Number(given) : given;
  if (!Number.isFinite(value)) throw badArgument(this.env, 'A gauge', 'a finite value', value);
  setGauge(this, value);
}

function add(this: GaugeState, change: number): void {
  this.set(this.value + change);
}

function integral(this: GaugeState): number {
  const { now } = this.env;
  return now > this.since ? this.area + this.value * (now - this.since) : this.area;
}

function mean(this: GaugeState): number {
  return this.env.now > this.from ? this.integral() / (this.env.now - this.from) : Number.NaN;
}

function max(this: GaugeState): number {
  return Math.max(this.greatest, this.value);
}

function byPeriod(this: GaugeState): number[] {
  return perPeriod(this.env, this.areas, this.spans);
}

export const newGauge = /* @__PURE__ */ portable(
  (env: Periodic, value: number): GaugeState => {
    const from = Math.max(env.warmUp, env.now);
    const gauge: GaugeState = {
      env,
      from,
      value,
      since: from,
      area: 0,
      greatest: -Infinity,
      areas: undefined,
      spans: undefined,
      set,
      add,
      integral,
      mean,
      max,
      byPeriod,
    };
    if (env.periods !== undefined) {
      gauge.areas = follow(env, () => gauge.integral());
      gauge.spans = follow(env, () => Math.max(env.now - from, 0));
    }
    return gauge;
  },
  () => ({ set, add, integral, mean, max, byPeriod, setGauge, follow, perPeriod }),
);
