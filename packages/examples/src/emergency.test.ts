import { simulate } from '@samedice/library';
import { it } from 'vitest';
import { emergency } from './emergency.ts';
import { confidence, expectCovers } from './testing/expect-near.ts';

// With ample doctors only the triage nurse has a queue, which is M/G/1. Its length is given by Pollaczek and Khinchine.
it('costs as much waiting at triage as the formula gives', async () => {
  const [hours, rate] = [1000, 0.1];
  // The moments of the triangular distribution on 2, 3 and 7.
  const [mean, variance] = [4, 21 / 18];
  const queueLength = (rate ** 2 * (variance + mean ** 2)) / (2 * (1 - rate * mean));
  const { policies } = await simulate(emergency, {
    params: {
      hourly: new Array(hours).fill(60 * rate),
      nurseWage: 0,
      doctorWage: 0,
      waitingCost: 1 / 60 / hours,
    },
    policies: [{ nurses: [1, 1, 1], doctors: [12, 12, 12] }],
    replications: 100,
    onNotice() {},
    confidence,
  });
  expectCovers(policies[0].outputs.cost, queueLength, 0.004);
});
