import { simulate } from '@samedice/library';
import { it } from 'vitest';
import { isingLarge } from './ising-large.ts';
import { confidence, expectCovers } from './testing/expect-near.ts';

it("agrees with Kaufman's exact values at side 32", async () => {
  const { policies } = await simulate(isingLarge, { params: { side: 32 }, replications: 64, confidence });
  expectCovers(policies[0].outputs.energy, -1.107291661, 0.004);
  expectCovers(policies[0].outputs.specificHeat, 0.885812501, 0.04);
});
