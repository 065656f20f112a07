import { simulate } from '@samedice/library';
import { it } from 'vitest';
import { supplyChain } from './supply-chain.ts';
import { confidence, expectCovers } from './testing/expect-near.ts';

// A shop that replaces each sale from an ample depot is Erlang's loss system, whatever the law of the lead times (Karush, 1957).
it('loses the share of customers that Erlang’s formula gives', async () => {
  const [units, load] = [9, 4 * 2];
  let lost = 1;
  for (let count = 1; count <= units; count++) lost = (load * lost) / (count + load * lost);
  const { policies } = await simulate(supplyChain, {
    params: { batch: 1, days: 500 },
    policies: [{ reorderPoint: units - 1, depotBatches: 200 }],
    replications: 300,
    confidence,
  });
  expectCovers(policies[0].outputs.lost, lost, 0.004);
  expectCovers(policies[0].outputs.stock, units - load * (1 - lost), 0.03);
});
