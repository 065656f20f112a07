import { simulate } from '@samedice/library';
import { THOROUGH } from '@samedice/testkit';
import { PUBLISHED, publishedCells } from '@samedice/testkit/inventory';
import { expect, it } from 'vitest';
import { inventory } from './inventory.ts';

// The whole published grid with common random numbers is tested through the built command.
it.each([
  [3, 0],
  [0, 2],
  [5, 4],
  [11, 11],
])('reproduces the published independent result in row %i, column %i', async (row, column) => {
  const { s, S, independent } = publishedCells[12 * row + column];
  // The published experiment gave each policy a block of 8,192 streams, but reused block 0 for the first column.
  const block = column === 0 ? 0 : 12 * row + column - 1;
  const { policies } = await simulate(inventory, {
    ...PUBLISHED,
    policies: [{ s, S }],
    streamOffset: 8192 * block,
  });
  expect(Math.abs(policies[0].outputs.profit.mean - independent)).toBeLessThan(1e-5);
});

it.each(THOROUGH ? ['crn', 'independent'] : ['crn'])(
  'has intervals that cover the exact values 19 times in 20 (%s)',
  { timeout: 60_000 },
  async (sampling) => {
    const cells = [publishedCells[0], publishedCells[64]];
    const policies = cells.map(({ s, S }) => ({ s, S }));
    const covers = ({ mean, halfWidth }, exact) => Number(Math.abs(mean - exact) <= halfWidth);
    const covered = [0, 0];
    for (let seed = 0; seed < 400; seed++) {
      const result = await simulate(inventory, { policies, sampling, seed, replications: 20, backend: 'js' });
      covered[0] += covers(result.policies[0].outputs.profit, cells[0].exact);
      covered[1] += covers(result.differences[0].outputs.profit, cells[1].exact - cells[0].exact);
    }
    // 380 are expected, with a standard deviation of 4.4.
    for (const count of covered) expect(Math.abs(count - 380)).toBeLessThan(14);
  },
);
