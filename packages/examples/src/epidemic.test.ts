import { simulate } from '@samedice/library';
import { it } from 'vitest';
import { epidemic } from './epidemic.ts';
import { confidence, expectCovers } from './testing/expect-near.ts';

/** The share ever infected in an endless population, in which each day's shares follow from the last's. */
function limit({ vaccinated, distancing }, seeded, days) {
  let [susceptible, infectious, infected] = [(1 - seeded) * (1 - vaccinated), seeded, seeded];
  for (let day = 0; day < days; day++) {
    const caught = susceptible * (1 - (1 - 0.125 * (1 - distancing) * infectious) ** 4);
    [susceptible, infectious, infected] = [
      susceptible - caught,
      0.8 * infectious + caught,
      infected + caught,
    ];
  }
  return infected;
}

it('follows the recurrence of a large population', async () => {
  const params = { people: 20_000, days: 30, seeded: 0.05 };
  const grid = 'vaccinated=0|0.3,distancing=0.2';
  const { policies } = await simulate(epidemic, { params, grid, replications: 24, confidence });
  for (const { policy, outputs } of policies) expectCovers(outputs.infected, limit(policy, 0.05, 30), 0.01);
});
