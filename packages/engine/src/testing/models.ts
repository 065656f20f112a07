import { defineModel, family } from '@samedice/sim';
import { z } from 'zod';

/** Integers, doubles, a draw that only some paths make, a family, and every kind of field and output. */
export const shop = defineModel({
  name: 'shop',
  params: z.object({ days: z.int().default(3), prices: z.array(z.number()).default([1.1, 2.3]) }),
  policy: z.object({
    level: z.int().default(60),
    rule: z.enum(['refill', 'hold']).default('refill'),
    rush: z.boolean().default(false),
  }),
  streams: [family('demand', 2), 'order'],
  run({ params, policy, streams }) {
    let stock = policy.level;
    const revenue = [0, 0];
    for (let day = 0; day < params.days; day++) {
      const counter = day % 2;
      const sold = Math.min(stock, streams.demand[counter].integer(0, 50));
      stock -= sold;
      revenue[counter] += params.prices[counter] * sold;
      if (policy.rule === 'refill' && stock < 30 && (policy.rush || streams.order.bernoulli(0.5))) {
        stock = policy.level;
      }
    }
    return { revenue, empty: stock === 0, noise: streams.order.uniform() / 3 };
  },
});

/** Outside the compiled language, since it makes a BigInt. */
export const clinic = defineModel({
  name: 'clinic',
  streams: ['arrival'],
  run({ streams }) {
    const waiting = [];
    while (streams.arrival.uniform() < 0.5) waiting.push(BigInt(1));
    return { queue: waiting.length };
  },
});
