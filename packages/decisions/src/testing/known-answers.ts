// Models whose ratios, probabilities, tails and Sobol indices are known exactly.

import { distributions } from '@samedice/rng/distributions';
import { defineModel } from '@samedice/sim';
import { z } from 'zod';

const [ARRIVALS, LATE, HOURS] = [6, 0.25, 8];

/** Erlang's share of callers who wait over a quarter of the mean service time, in the M/M/c queue. */
export function erlangLate(agents: number): number {
  let blocking = 1;
  for (let count = 1; count <= agents; count++)
    blocking = (ARRIVALS * blocking) / (count + ARRIVALS * blocking);
  return (blocking / (1 - (ARRIVALS / agents) * (1 - blocking))) * Math.exp(-(agents - ARRIVALS) * LATE);
}

/** That queue for one shift. It starts in its steady state, so the ratio of mean late to mean callers is Erlang's share. */
export const helpDesk = defineModel({
  name: 'help-desk',
  policy: z.object({ agents: z.int().min(ARRIVALS + 1) }),
  streams: ['start', 'arrival', 'service', 'wait'],
  minimize: 'wages',
  ratio: 'lateShare=late/callers',
  run({ policy: { agents }, streams }) {
    let [weight, total] = [1, 0];
    for (let count = 0; count < agents; weight *= ARRIVALS / ++count) total += weight;
    let [present, left] = [0, streams.start.uniform(0, total + weight / (1 - ARRIVALS / agents))];
    for (weight = 1; left > weight; weight *= ARRIVALS / Math.min(agents, ++present)) left -= weight;
    let [now, callers, late] = [0, 0, 0];
    for (let next = streams.arrival.exponential(ARRIVALS); next < HOURS; ) {
      const end = present > 0 ? now + streams.service.exponential(Math.min(present, agents)) : Infinity;
      now = Math.min(end, next);
      if (end < next) present--;
      else {
        let wait = 0;
        for (let ahead = agents; ahead <= present; ahead++) wait += streams.wait.exponential(agents);
        [present, callers, late] = [present + 1, callers + 1, late + Number(wait > LATE)];
        next += streams.arrival.exponential(ARRIVALS);
      }
    }
    return { wages: 20 * agents, callers, late };
  },
});

/** A normal loss, most of whose luck the policies share. */
export const hedged = defineModel({
  name: 'hedged',
  policy: z.object({ hedge: z.number() }),
  streams: ['market', 'basis'],
  run: ({ policy: { hedge }, streams }) => ({
    loss: 0.3 * hedge + (1 - hedge) * streams.market.normal(0, 2) + hedge * streams.basis.normal(0, 1),
  }),
});

export function hedgedTail(hedge: number, level: number): { quantile: number; cvar: number } {
  const [score, spread] = [distributions.normal.quantile(level, 0, 1), Math.hypot(2 * (1 - hedge), hedge)];
  const density = Math.exp((-score * score) / 2) / Math.sqrt(2 * Math.PI);
  return { quantile: 0.3 * hedge + spread * score, cvar: 0.3 * hedge + (spread * density) / (1 - level) };
}

/** Ishigami and Homma's function, with a = 7 and b = 0.1. */
export const ishigami = defineModel({
  name: 'ishigami',
  params: z.object({ x1: z.number(), x2: z.number(), x3: z.number() }),
  run: ({ params: { x1, x2, x3 } }) => ({
    y: Math.sin(x1) + 7 * Math.sin(x2) ** 2 + 0.1 * x3 ** 4 * Math.sin(x1),
  }),
});

export const ISHIGAMI = {
  uncertain: ['x1', 'x2', 'x3'].map((name) => `${name}=uniform(${-Math.PI},${Math.PI})`),
  first: [0.313905191, 0.442411145, 0],
  total: [0.557588855, 0.442411145, 0.243683664],
};
