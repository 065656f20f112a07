// Three problems of the SimOpt testbed (Eckman, Henderson and Shashaani), at its defaults. No search was tuned on them.

import { math, StreamCreator } from '@samedice/rng';
import { defineModel } from '@samedice/sim';
import { z } from 'zod';
import type { Problem } from './search-problems.ts';

/** Simpson's rule. */
function integral(of: (at: number) => number, low: number, high: number, pieces: number): number {
  const width = (high - low) / pieces;
  let sum = of(low) + of(high);
  for (let at = 1; at < pieces; at++) sum += (at % 2 ? 4 : 2) * of(low + at * width);
  return (sum * width) / 3;
}

/** Buy at 5, sell at 9, salvage at 1. Demand has F(x) = 1 − (1 + x²)^−20. */
export function newsvendor(high: number = 1): Problem {
  const model = defineModel({
    name: 'newsvendor',
    policy: z.object({ x: z.array(z.number()).length(1) }),
    streams: ['demand'],
    maximize: 'profit',
    run({ policy: { x }, streams }) {
      const demand = Math.sqrt((1 - streams.demand.uniform()) ** (-1 / 20) - 1);
      return { profit: 8 * Math.min(demand, x[0]) - 4 * x[0] };
    },
  });
  const profit = (order: number): number =>
    8 * integral((at) => (1 + at * at) ** -20, 0, order, 200) - 4 * order;
  return {
    model,
    options: { bounds: `x=0:${high}`, budget: 1000 },
    loss: ([order]) => 1 - profit(order) / 0.463943073,
  };
}

const ARCS = [
  [1, 2],
  [1, 3],
  [2, 3],
  [2, 4],
  [2, 6],
  [3, 6],
  [4, 5],
  [4, 7],
  [5, 6],
  [5, 8],
  [6, 9],
  [7, 8],
  [8, 9],
];

function networkCost(means: readonly number[], draws: { exponential(rate: number): number }): number {
  const reached = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  let cost = 0;
  for (let arc = 0; arc < ARCS.length; arc++) {
    const [from, to] = ARCS[arc];
    reached[to] = Math.max(reached[to], reached[from] + means[arc] * draws.exponential(1));
    cost += 1 / means[arc];
  }
  return cost + reached[9];
}

/** The means of 13 exponential activities, for the least longest path plus Σ 1/θ. The truth is estimated, to about 0.07%. */
export function activityNetwork(high: number = 10): Problem {
  const model = defineModel({
    name: 'activity-network',
    policy: z.object({ x: z.array(z.number()).default(Array(13).fill(8)) }),
    streams: ['arcs'],
    minimize: 'cost',
    run: ({ policy, streams }) => ({ cost: networkCost(policy.x, streams.arcs) }),
  });
  function loss(means: readonly number[]): number {
    const [stream, count] = [new StreamCreator({ seed: 99 }).stream(0), 100_000];
    let sum = 0;
    for (let at = 0; at < count; at++) sum += networkCost(means, stream);
    return sum / count / 18.0492706 - 1;
  }
  return { model, options: { bounds: `x=0.01:${high}`, budget: 10_000 }, loss };
}

const FACTOR = math.cholesky([
  [2000, 1500, 500],
  [1500, 2000, 750],
  [500, 750, 2000],
]);

/** The chance that every demand lies from 0 to its capacity, before those with a negative one are drawn again. */
function withinCapacities([a, b, c]: readonly number[]): number {
  const entry = (row: number, column: number): number => FACTOR[(row * (row + 1)) / 2 + column];
  const density = (at: number): number => Math.exp((-at * at) / 2) / Math.sqrt(2 * Math.PI);
  const below = (at: number): number => math.erfc(-at / Math.SQRT2) / 2;
  const third = (first: number, second: number): number =>
    [c, 0]
      .map((end) => below((end - 100 - entry(2, 0) * first - entry(2, 1) * second) / entry(2, 2)))
      .reduce((high, low) => high - low);
  const given = (first: number): number => {
    const [low, high] = [0, b].map((end) => (end - 100 - entry(1, 0) * first) / entry(1, 1));
    return integral((second) => density(second) * third(first, second), low, high, 120);
  };
  return integral((first) => density(first) * given(first), -100 / entry(0, 0), (a - 100) / entry(0, 0), 120);
}

export const chanceOfShortage = (capacities: readonly number[]): number =>
  1 - withinCapacities(capacities) / withinCapacities([450, 450, 450]);

/** Three capacities for correlated demands, for the least total at which a shortage has a chance of at most 5%. */
export function facilitySizing(low: number = 0, high: number = 300): Problem {
  const model = defineModel({
    name: 'facility-sizing',
    policy: z.object({ x: z.array(z.number()).length(3) }),
    streams: ['demand'],
    minimize: 'total',
    subjectTo: 'short<=0.05',
    run({ policy: { x }, streams }) {
      for (;;) {
        const demand = streams.demand.correlatedNormals([100, 100, 100], FACTOR);
        if (demand[0] < 0 || demand[1] < 0 || demand[2] < 0) continue;
        return { total: x[0] + x[1] + x[2], short: demand[0] > x[0] || demand[1] > x[1] || demand[2] > x[2] };
      }
    },
  });
  const loss = (x: readonly number[]): number =>
    chanceOfShortage(x) <= 0.05 ? (x[0] + x[1] + x[2]) / 577.0794 - 1 : Infinity;
  return { model, options: { bounds: `x=${low}:${high}`, budget: 100_000 }, loss };
}
