// Problems whose true objective is known, on which the searches are measured.

import { defineModel, type Model } from '@samedice/sim';
import { z } from 'zod';
import type { OptimizeOptions } from '../optimize/optimum.ts';

export interface Problem {
  readonly model: Model;
  readonly options: OptimizeOptions;
  /** By how much a policy truly falls short of the best, as a share of the best. Infinite if it is truly infeasible. */
  loss(x: readonly number[]): number;
}

const policy = (size: number, value?: number): z.ZodType<{ x: number[] }, object> =>
  z.object({
    x:
      value === undefined
        ? z.array(z.number()).length(size)
        : z.array(z.number()).default(Array(size).fill(value)),
  });
const whole = (size: number): z.ZodType<{ x: number[] }, object> =>
  z.object({ x: z.array(z.int()).length(size) });
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Items with exponential demand, of means 10, 20 and so on. A shortage costs 4, and a unit left over 1. */
function stocking(size: number, budget: number): Problem {
  const cost = (x: readonly number[]): number =>
    sum(x.map((stock, at) => stock - 10 * (at + 1) + 50 * (at + 1) * Math.exp(-stock / (10 * (at + 1)))));
  const least = cost(Array.from({ length: size }, (_, at) => 10 * (at + 1) * Math.log(5)));
  const model = defineModel({
    name: 'stocking',
    policy: policy(size),
    streams: ['demand'],
    minimize: 'cost',
    run({ policy: { x }, streams }) {
      let total = 0;
      for (let at = 0; at < x.length; at++) {
        const left = x[at] - streams.demand.exponential(0.1 / (at + 1));
        total += Math.max(left, -4 * left);
      }
      return { cost: total };
    },
  });
  return { model, options: { bounds: `x=0:${60 * size}`, budget }, loss: (x) => cost(x) / least - 1 };
}

/** Order quantities with a random demand and a random cost of holding: d / x + h x, on scales far apart. */
function lotSizes(size: number, budget: number): Problem {
  const cost = (x: readonly number[]): number => sum(x.map((lot, at) => (1 + at) / lot + lot / (1 + at)));
  const model = defineModel({
    name: 'lot-sizes',
    policy: policy(size),
    streams: ['luck'],
    minimize: 'cost',
    run({ policy: { x }, streams }) {
      let total = 0;
      for (let at = 0; at < x.length; at++)
        total +=
          (streams.luck.uniform(0, 2) * (1 + at)) / x[at] + (streams.luck.exponential(1) * x[at]) / (1 + at);
      return { cost: total };
    },
  });
  return { model, options: { bounds: 'x=0.05:80', budget }, loss: (x) => cost(x) / (2 * size) - 1 };
}

/** Prices at which customers buy or do not, so that every replication jumps. */
function pricing(size: number, budget: number): Problem {
  const model = defineModel({
    name: 'pricing',
    policy: policy(size),
    streams: ['worth'],
    maximize: 'takings',
    run({ policy: { x }, streams }) {
      let takings = 0;
      for (let at = 0; at < 10 * x.length; at++)
        takings += streams.worth.exponential(0.1) > x[at % x.length] ? x[at % x.length] : 0;
      return { takings };
    },
  });
  return {
    model,
    options: { bounds: 'x=0:60', budget },
    loss: (x) => 1 - sum(x.map((price) => price * Math.exp(-price / 10))) / ((10 * size) / Math.E),
  };
}

/** Fields that must move together, along a narrow valley. */
function valley(size: number, budget: number): Problem {
  const cost = (x: readonly number[]): number =>
    sum(x.map((value, at) => (at === 0 ? (value - 3) ** 2 : 5 * (value - x[at - 1]) ** 2)));
  const model = defineModel({
    name: 'valley',
    policy: policy(size),
    streams: ['noise'],
    minimize: 'cost',
    run({ policy: { x }, streams }) {
      let total = (x[0] - streams.noise.normal(3, 1)) ** 2;
      for (let at = 1; at < x.length; at++)
        total += 5 * (x[at] - x[at - 1] - streams.noise.normal(0, 0.5)) ** 2;
      return { cost: total };
    },
  });
  return { model, options: { bounds: 'x=-10:10', budget }, loss: (x) => cost(x) / (1 + 1.25 * (size - 1)) };
}

/** Noise that common random numbers do not cancel, since it depends wildly on the policy. */
function unshared(size: number, budget: number): Problem {
  const model = defineModel({
    name: 'unshared',
    policy: policy(size),
    streams: ['noise'],
    minimize: 'cost',
    run({ policy: { x }, streams }) {
      let [total, key] = [10, 0];
      for (let at = 0; at < x.length; at++)
        [total, key] = [total + (x[at] - 1) ** 2, key + 1e4 * (at + Math.SQRT2) * x[at]];
      return { cost: total + 10 * Math.sin(key + streams.noise.uniform(0, 2 * Math.PI)) };
    },
  });
  return {
    model,
    options: { bounds: 'x=-5:10', budget },
    loss: (x) => sum(x.map((value) => (value - 1) ** 2)) / 10,
  };
}

/** Shares of independent assets that add up to 1, for the least variance. */
function portfolio(size: number, budget: number): Problem {
  const least = 1 / sum(Array.from({ length: size }, (_, at) => 1 / (1 + at)));
  const model = defineModel({
    name: 'portfolio',
    policy: policy(size),
    streams: ['returns'],
    minimize: 'square',
    run({ policy: { x }, streams }) {
      let gain = 0;
      for (let at = 0; at < x.length; at++) gain += x[at] * streams.returns.normal(0, Math.sqrt(1 + at));
      return { square: gain * gain };
    },
  });
  return {
    model,
    options: { bounds: 'x=0:1', total: 'x=1', budget },
    loss: (x) => sum(x.map((share, at) => share * share * (1 + at))) / least - 1,
  };
}

/** The least total of reserves against exponential losses, of means 1, 2 and so on, with all of them enough 90% of the time. */
function reserves(size: number, budget: number): Problem {
  const safe = (x: readonly number[]): number =>
    x.reduce((chance, held, at) => chance * (1 - Math.exp(-held / (1 + at))), 1);
  const at = (price: number): number[] =>
    Array.from({ length: size }, (_, item) => (1 + item) * Math.log(1 + price / (1 + item)));
  let price = 1;
  while (safe(at(price)) < 0.9) price *= 1.0001;
  const model = defineModel({
    name: 'reserves',
    policy: policy(size),
    streams: ['loss'],
    minimize: 'held',
    subjectTo: 'enough>=0.9',
    run({ policy: { x }, streams }) {
      let [held, enough] = [0, 1];
      for (let item = 0; item < x.length; item++) {
        held += x[item];
        if (streams.loss.exponential(1 / (1 + item)) > x[item]) enough = 0;
      }
      return { held, enough };
    },
  });
  return {
    model,
    options: { bounds: `x=0:${12 * size}`, budget },
    loss: (x) => (safe(x) < 0.9 ? Infinity : sum(x) / sum(at(price)) - 1),
  };
}

/** Whole numbers of staff on shifts with Poisson demand, for the least wages at which 5% of it is unmet. */
function roster(size: number, budget: number): Problem {
  const means = Array.from({ length: size }, (_, at) => 4 + ((5 * at) % 13));
  function unmet(staff: number, mean: number): number {
    let [met, chance, above] = [0, Math.exp(-mean), 1];
    for (let count = 0; count < staff; chance *= mean / ++count) {
      above -= chance;
      met += above;
    }
    return mean - met;
  }
  const share = (x: readonly number[]): number =>
    sum(x.map((staff, at) => unmet(staff, means[at]))) / sum(means);
  const best = means.map(() => 0);
  while (share(best) > 0.05) {
    const gains = best.map((staff, at) => unmet(staff, means[at]) - unmet(staff + 1, means[at]));
    best[gains.indexOf(Math.max(...gains))]++;
  }
  const model = defineModel({
    name: 'roster',
    policy: whole(size),
    streams: ['calls'],
    minimize: 'wages',
    subjectTo: 'unmet/calls<=5%',
    run({ policy: { x }, streams }) {
      let [wages, calls, lost] = [0, 0, 0];
      for (let at = 0; at < x.length; at++) {
        const demand = streams.calls.poisson(4 + ((5 * at) % 13));
        [wages, calls, lost] = [wages + x[at], calls + demand, lost + Math.max(0, demand - x[at])];
      }
      return { wages, calls, unmet: lost };
    },
  });
  return {
    model,
    options: { bounds: 'x=0:30', budget },
    loss: (x) => (share(x) > 0.05 ? Infinity : sum(x) / sum(best) - 1),
  };
}

/** Two hedges of a normal loss, for the least CVaR. */
function hedging(budget: number): Problem {
  const model = defineModel({
    name: 'hedging',
    policy: policy(2),
    streams: ['market'],
    minimize: 'cvar(loss,0.95)',
    run: ({ policy: { x }, streams: { market } }) => ({
      loss: (2 - x[0]) * market.normal(0, 1) + (1 - x[1]) * market.normal(0, 2) + market.normal(0, 1),
    }),
  });
  return {
    model,
    options: { bounds: 'x=-5:5', budget },
    loss: ([a, b]) => Math.hypot(2 - a, 2 * (1 - b), 1) - 1,
  };
}

/** Those on which the search `gradient` was tuned. */
export const TUNING: Readonly<Record<string, () => Problem>> = {
  'stocking, 1 field': () => stocking(1, 1000),
  'stocking, 2 fields': () => stocking(2, 6000),
  'stocking, 10 fields': () => stocking(10, 10_000),
  'lot sizes, 2 fields': () => lotSizes(2, 6000),
  'lot sizes, 12 fields': () => lotSizes(12, 10_000),
  'pricing, 1 field': () => pricing(1, 1000),
  'pricing, 6 fields': () => pricing(6, 10_000),
  'valley, 2 fields': () => valley(2, 6000),
  'valley, 8 fields': () => valley(8, 20_000),
  'unshared, 4 fields': () => unshared(4, 10_000),
  'portfolio, 8 fields': () => portfolio(8, 30_000),
  'reserves, 2 fields': () => reserves(2, 50_000),
  'reserves, 6 fields': () => reserves(6, 200_000),
  'roster, 3 fields': () => roster(3, 20_000),
  'roster, 12 fields': () => roster(12, 100_000),
  'hedging, 2 fields': () => hedging(20_000),
};
