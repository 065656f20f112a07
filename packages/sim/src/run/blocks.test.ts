import { blockShape } from '@samedice/stats';
import { mean } from 'simple-statistics';
import { expect, it } from 'vitest';
import { createPlan } from '../plan/create-plan.ts';
import { growth, inBatchesOf } from '../testing/estimates.ts';
import { runOnJs } from '../testing/models.ts';
import { Run } from './run.ts';
import type { RunState } from './state.ts';

const options = { grid: 'rate=1:2', replications: 17_003 };

async function blocksAfter(...stages) {
  let state: RunState | undefined;
  for (const [replications, batch] of stages) {
    const run = new Run(createPlan(growth, { ...options, replications }), {}, state);
    await run.advance(inBatchesOf(batch), { threads: 1 });
    state = run.state();
  }
  return state.blocks;
}

it('holds the means of consecutive replications, in a bounded number of blocks', async () => {
  const { size, used, means } = await blocksAfter([17_003, 512]);
  const { samples } = await runOnJs(growth, { ...options, samples: true });
  const cells = samples.flatMap(({ outputs }) => Object.values(outputs));
  expect([size, used]).toEqual([8, 2125 * cells.length]);
  for (const block of [0, 1, 1024, 2124]) {
    expect([...means.subarray(block * cells.length, (block + 1) * cells.length)]).toEqual(
      cells.map((values) => expect.closeTo(mean([...values.subarray(8 * block, 8 * block + 8)]), 13)),
    );
  }
});

it('has the same bits whatever the batches, and wherever the run was resumed', async () => {
  const whole = await blocksAfter([17_003, 4096]);
  expect(await blocksAfter([17_003, 2])).toEqual(whole);
  expect(await blocksAfter([4096, 64], [8193, 1], [16_387, 1024], [17_003, 16])).toEqual(whole);
});

it.each([
  [2, 3, { columns: [0, 1, 2], capacity: 4096 }],
  [144, 1, { columns: [0], capacity: 2048 }],
  [1000, 100, { columns: [2], capacity: 512 }],
  [20_000, 3, undefined],
])('keeps what fits of %i policies with %i columns', (policyCount, columnCount, kept) => {
  expect(blockShape(policyCount, columnCount, [2])).toEqual(kept && { policyCount, columnCount, ...kept });
});
