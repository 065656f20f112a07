import { inventory } from '@samedice/examples';
import { defineModel, z } from '@samedice/library';

import { buildVectorBaseline } from '../c-baseline.ts';
import type { Contender, Contest } from '../contest.ts';
import { GRID, ONE_POLICY, samediceLap } from './samedice.ts';

const keyedInventory = defineModel({
  name: 'keyed-inventory',
  params: z.object({ days: z.int().default(100) }),
  policy: z.object({ s: z.int(), S: z.int() }),
  streams: ['demand', 'order'],
  maximize: 'profit',
  run({ params, policy, streams }) {
    let stock = policy.S;
    let profit = 0;
    for (let day = 0; day < params.days; day++) {
      const sold = Math.min(stock, streams.demand.at(day).integer(0, 100));
      stock -= sold;
      profit += 2 * sold - 0.1 * stock;
      if (stock < policy.s && streams.order.at(day).uniform() < 0.95) {
        profit -= 10 + (policy.S - stock);
        stock = policy.S;
      }
    }
    return { profit: profit / params.days };
  },
});

/** The inventory beside the most that one core can do. */
export function limitContests(scale: number): Contest[] {
  const vector = buildVectorBaseline();
  if (!vector) return [];
  const workloads = [
    { title: 'Inventory grid beside AVX2', options: GRID, policies: 144, size: 131_072 },
    { title: 'One inventory policy beside AVX2', options: ONE_POLICY, policies: 1, size: 6_000_000 },
  ];
  return workloads.map(({ title, options, policies, size }) => {
    const replications = Math.ceil(size * scale);
    const units = replications * policies * 100;
    const contenders = [
      { name: 'C with AVX2', units, lap: () => vector(policies, replications) },
      {
        name: 'Samedice',
        units,
        target: 1 / 2,
        lap: () => samediceLap(inventory, { ...options, replications }),
      },
    ];
    return { title, unit: 'day', contenders };
  });
}

export function sharingContests(scale: number): Contest[] {
  const replications = 1024 * Math.ceil(96 * scale);
  const contender = (name: string, model: typeof inventory, more: object = {}): Contender => ({
    name,
    units: replications * 144 * 100,
    lap: () => samediceLap(model, { ...GRID, replications, ...more }),
  });
  const contenders = [
    contender('in sequence', inventory),
    { ...contender('by key', keyedInventory as never), target: 1 / 1.5 },
    contender('Sobol points', inventory, { sampling: 'sobol', points: 256 }),
  ];
  return [{ title: 'Sharing draws among the policies of the inventory grid', unit: 'day', contenders }];
}
