import { defineModel, z } from 'samedice';

export default defineModel({
  name: 'stall',
  params: z.object({ price: z.number().default(3), top: z.number().default(100) }),
  policy: z.object({ stock: z.int().default(50) }),
  streams: ['demand'],
  maximize: 'profit',
  run({ params, policy, streams }) {
    const demand = params.top * streams.demand.uniform();
    return { profit: params.price * Math.min(demand, policy.stock) - policy.stock, demand };
  },
});
