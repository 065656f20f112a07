import { defineModel, environment, z } from '@samedice/library';

/** A shop orders batches from a depot, which replaces each from a factory. Customers who find no stock go. Times are in days. */
export const supplyChain = defineModel({
  name: 'supply-chain',
  description: 'Daily cost and lost sales of a shop and its depot, with random lead times.',
  params: z.object({
    customersPerDay: z.number().positive().default(4),
    batch: z.int().positive().default(10),
    shopLead: z.number().positive().default(2),
    depotLead: z.number().positive().default(6),
    shopHolding: z.number().nonnegative().default(1),
    depotHolding: z.number().nonnegative().default(0.3),
    lostSaleCost: z.number().nonnegative().default(25),
    warmUp: z.number().nonnegative().default(20),
    days: z.number().positive().default(120),
  }),
  policy: z.object({
    reorderPoint: z.int().nonnegative().default(12),
    depotBatches: z.int().nonnegative().default(3),
  }),
  streams: ['customer', 'lorry', 'factory'],
  minimize: 'cost',
  outputs: {
    cost: { label: 'Daily cost', unit: '$' },
    lost: { label: 'Share of customers lost', format: 'percent' },
    stock: { label: 'Stock in the shop' },
  },
  run({ params, policy, streams }) {
    const { batch, warmUp, days } = params;
    const env = environment({ warmUp });
    const shop = env.level({ name: 'shop', initial: policy.reorderPoint + batch });
    const depot = env.level({ name: 'depot', initial: policy.depotBatches * batch });
    const lost = env.tally();
    let onOrder = 0;
    let orders = 0;

    // Each order draws by its own number, so the same ones are slow under every policy.
    function* restock(order: number) {
      yield* env.wait(params.depotLead * streams.factory.at(order).uniform(0.5, 1.5));
      depot.add(batch);
    }
    function* deliver(order: number) {
      env.start(restock(order));
      yield* depot.get(batch);
      yield* env.wait(params.shopLead * streams.lorry.at(order).uniform(0.5, 1.5));
      shop.add(batch);
      onOrder -= batch;
    }
    function* customer() {
      lost.add(!(yield* shop.get(1, { patience: 0 })));
      if (shop.amount + onOrder > policy.reorderPoint) return;
      onOrder += batch;
      env.start(deliver(orders++));
    }

    env.arrivals({ stream: streams.customer, rate: params.customersPerDay }, customer);
    env.run(warmUp + days);

    const holding = params.shopHolding * shop.contents.mean() + params.depotHolding * depot.contents.mean();
    return {
      cost: holding + (params.lostSaleCost * lost.sum()) / days,
      lost: lost.mean(),
      stock: shop.contents.mean(),
    };
  },
});
