import { deserialize, serialize } from 'node:v8';
import { describe, expect, it } from 'vitest';
import { jsBackend } from '../backend/js-backend.ts';
import { createPlan } from '../plan/create-plan.ts';
import { growth, inBatchesOf } from '../testing/estimates.ts';
import { runOnJs } from '../testing/models.ts';
import { Run } from './run.ts';
import { runPlan } from './run-plan.ts';

const grid = 'rate=1:2:0.5';
const risks = { quantiles: [0.1, 0.9], cvar: 0.9, exceed: 2, histogram: true };
const text = JSON.stringify;

describe.each([
  { replications: 1001, compare: 'pairs', ...risks },
  { replications: 1002, sampling: 'antithetic', controls: true, firstReplication: 6, ...risks },
  { replications: 1280, sampling: 'sobol', points: 128, compare: 'pairs', exceed: 2 },
  { halfWidth: 0.05, differences: true },
  { relative: '0.2%', sampling: 'sobol', points: 16, controls: { u: true } },
])('a run with %j', (options) => {
  const plan = () => createPlan(growth, { grid, ...options });

  it('has the same bits in any batches, and from its stored experiment', async () => {
    const expected = await runPlan(plan(), jsBackend);
    for (const size of [1, 16, 4096])
      expect(text(await runPlan(plan(), inBatchesOf(size)))).toBe(text(expected));
    expect(text(await runOnJs(growth, JSON.parse(text(expected.experiment))))).toBe(text(expected));
  });

  it('goes on from a stored state, even one from the middle of a group', async () => {
    const states = [];
    const whole = new Run(plan(), {
      onProgress(run) {
        if (run.done || [1, 64, 333].includes(run.completed)) states.push(serialize(run.state()));
      },
    });
    await whole.advance(inBatchesOf(1), { threads: 1 });
    expect(states).toHaveLength(4);
    for (const state of states) {
      const resumed = new Run(plan(), {}, deserialize(state));
      await resumed.advance(jsBackend, { threads: 1 });
      expect(text(resumed.result())).toBe(text(whole.result()));
    }
  });
});

it.each([
  [{ replications: 100, ...risks }, { replications: 300 }],
  [{ halfWidth: 0.2 }, { halfWidth: 0.1 }],
])('a finished run with %j extends to %j', async (options, more) => {
  const first = new Run(createPlan(growth, { grid, ...options }), { keepsSpread: true });
  await first.advance(jsBackend, { threads: 1 });
  const longer = new Run(createPlan(growth, { grid, ...options, ...more }), {}, first.state());
  await longer.advance(jsBackend, { threads: 1 });
  expect(longer.completed).toBeGreaterThan(first.completed);
  expect(longer.result()).toEqual(await runOnJs(growth, { grid, ...options, ...more }));
});

it('records convergence as the results of shorter runs, for the baseline and the leaders', async () => {
  const options = { grid: 'rate=1:20', sampling: 'antithetic' };
  const { convergence } = await runOnJs(growth, { ...options, replications: 150 });
  expect(convergence.replications).toEqual([32, 64, 128, 150]);
  expect(convergence.series.map(({ index }) => index)).toEqual([0, 19, 18, 17, 16, 15, 14, 13]);
  const { policies, differences } = await runOnJs(growth, { ...options, replications: 64 });
  const [, leader] = convergence.series;
  for (const [trace, { outputs }] of [
    [leader, policies[19]],
    [leader.difference, differences[18]],
  ]) {
    expect(outputs.value).toMatchObject({ mean: trace.mean[1], halfWidth: trace.halfWidth[1] });
  }
});

it.each([
  [{ sampling: 'antithetic', replications: 7 }, /multiple of 2, not 7\. Use 6 or 8/],
  [{ sampling: 'sobol', points: 64, firstReplication: 10 }, /first replication .* Use 0 or 64/],
  [{ sampling: 'sobol', points: 100 }, /power of two/],
  [{ points: 64 }, /needs Sobol/],
  [{ halfWidth: 0 }, /above 0/],
  [{ relative: '150%' }, /between 0 and 1/],
  [{ differences: true }, /--half-width or --relative/],
  [{ differences: true, halfWidth: 1 }, /second policy/],
  [{ target: 'valeu', halfWidth: 1 }, /Did you mean "value"/],
  [{ controls: { value: true } }, /no known mean of "value" for policy rate=1/],
  [{ controls: { u: '1/2' } }, /finite number/],
  [{ grid, compare: 'pairs', controls: true }, /cannot be combined/],
  [{ grid, compare: 'pairs', halfWidth: 1 }, /fixed size/],
  [{ quantiles: [95] }, /between 0 and 1/],
  [{ grid: 'rate=1:500', replications: 1e6, cvar: 0.9 }, /too much memory.*--target/],
])('refuses %j', async (options, message) => {
  await expect(async () => runOnJs(growth, options)).rejects.toThrow(message);
});

it.each([
  [{}, 1024, 64],
  [{ replications: 65_536 }, 65_536, 4096],
  [{ replications: 10_000 }, 10_000, 16],
  [{ points: 512 }, 8192, 512],
  [{ halfWidth: 1 }, 2 ** 24, 256],
])('Sobol sampling with %j has %i replications in scrambles of %i', (options, replications, points) => {
  expect(createPlan(growth, { sampling: 'sobol', ...options }).experiment).toMatchObject({
    replications,
    points,
  });
});
