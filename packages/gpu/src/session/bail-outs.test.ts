import { ReplicationError } from '@samedice/base';
import { createPlan, defineModel, runPlan } from '@samedice/sim';
import { jsBackend } from '@samedice/sim/backend';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { gpuBackend } from '../gpu-backend.ts';
import { buildKernel, expectedResult, f64, i32, planOf, runBatch } from '../testing/kernel-plan.ts';
import { marathon, numbersOf, onBoth } from '../testing/models.ts';
import { hasGpu } from '../testing/require-gpu.ts';
import { MAX_LOOP_BUDGET } from './limits.ts';

/** Outputs a byte. With `bail`, it gives up when the byte is below 8, and outputs a wrong value there. */
function byteKernel(bail) {
  return buildKernel(1, (builder) => {
    const word = { type: 'i32' };
    builder.emit({ kind: 'draw', result: word, source: { first: 0, count: 1 }, args: [i32(0)] });
    const byte = builder.compute('and', builder.compute('add', word, builder.policy()), i32(255));
    let value = builder.compute('fromInt', byte);
    if (bail) {
      const fine = builder.compute('le', i32(8), byte);
      builder.check(fine, bail);
      value = builder.compute('select', fine, value, f64(-1));
    }
    builder.emit({ kind: 'output', args: [i32(0), value] });
  });
}

async function expectSameError(model, options) {
  const plan = createPlan(model, options);
  const expected = await runPlan(plan, jsBackend).catch((error) => error);
  expect(expected).toBeInstanceOf(ReplicationError);
  await expect(runPlan(plan, gpuBackend)).rejects.toMatchObject({
    name: expected.name,
    message: expected.message,
  });
  return expected;
}

describe.runIf(await hasGpu())('a replication that the device gives up', () => {
  const batch = { first: 7, count: 1000, keepOutputs: true };

  test('is redone on the device, without speculation, after an overflow', async () => {
    const plan = planOf(byteKernel(), 2, byteKernel('overflow'));
    expect(await runBatch(plan, batch)).toMatchObject({
      ...expectedResult(plan, batch),
      recomputedOnCpu: 0,
      notices: [],
    });
  });

  test('is taken from the CPU after a fault, counted, and mentioned once', async () => {
    const plan = planOf(byteKernel(), 2, byteKernel('fault'));
    const expected = expectedResult(plan, batch);
    const recomputedOnCpu = expected.outputs.filter((byte) => byte < 8).length;
    expect(recomputedOnCpu).toBeGreaterThan(20);
    const notices = [expect.stringContaining('run on the CPU')];
    expect(await runBatch(plan, batch)).toMatchObject({ ...expected, recomputedOnCpu, notices });
  });

  test('is never wrapped when an integer of a model passes 2^31', async () => {
    const growth = defineModel({
      name: 'growth',
      streams: ['luck'],
      run({ streams }) {
        let size = 1;
        while (streams.luck.bernoulli(0.7)) size *= 7;
        return { size };
      },
    });
    const { gpu, js } = await onBoth(growth, { replications: 2000 });
    expect(js.policies[0].outputs.size.max).toBeGreaterThan(2 ** 32);
    expect(numbersOf(gpu)).toEqual(numbersOf(js));
    expect(gpu.recomputedOnCpu).toBe(0);
  });

  test.each([4, 400])('gives the error of the lowest replication and first of %i policies', async (count) => {
    const shelf = defineModel({
      name: 'shelf',
      policy: z.object({ reach: z.int() }),
      streams: ['hand'],
      run({ policy, streams }) {
        const items = new Float64Array(500);
        return { item: items[streams.hand.integer(0, 499) + policy.reach] };
      },
    });
    const policies = Array.from({ length: count }, (_, reach) => ({ reach }));
    const error = await expectSameError(shelf, { policies, replications: 5000 });
    expect(error.policy.reach).toBeGreaterThan(0);
  });

  test('gives the error of the step limit for a loop that never ends', async () => {
    const spin = defineModel({
      name: 'spin',
      policy: z.object({ stride: z.int() }),
      streams: ['start'],
      run({ policy, streams }) {
        let place = streams.start.integer(0, 9);
        while (place !== 0) place = (place + policy.stride) % 10;
        return { place };
      },
    });
    const policies = [{ stride: 1 }, { stride: 2 }];
    const error = await expectSameError(spin, { policies, replications: 10_000, stepLimit: 1e7 });
    expect(error.policy).toEqual({ stride: 2 });
  });

  test('keeps to a low step limit exactly as js does', async () => {
    const options = { policies: [{ laps: 100 }], replications: 64 };
    await expectSameError(marathon, { ...options, stepLimit: 99 });
    const { gpu, js } = await onBoth(marathon, { ...options, stepLimit: 101 });
    expect(numbersOf(gpu)).toEqual(numbersOf(js));
  });

  test('stays on the device however long its loops are, by pausing past the budget', async () => {
    for (const laps of [50_000, MAX_LOOP_BUDGET + 1]) {
      const { gpu, js, notices } = await onBoth(marathon, { policies: [{ laps }], replications: 40 });
      expect(numbersOf(gpu)).toEqual(numbersOf(js));
      expect([gpu.recomputedOnCpu, notices]).toEqual([0, []]);
    }
  });

  test('is refused at once if its arrays fit in no buffer', async () => {
    const huge = buildKernel(1, (builder) => builder.store({ type: 'f64', size: 2 ** 25 }, i32(0), f64(1)));
    await expect(runBatch(planOf(huge), batch)).rejects.toThrow(/arrays of one replication take 256 MiB/);
  });
});
