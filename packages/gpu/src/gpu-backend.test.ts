import { generators } from '@samedice/rng/generators';
import { createPlan, defineModel, family, runPlan } from '@samedice/sim';
import { THOROUGH } from '@samedice/testkit';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { gpuBackend } from './gpu-backend.ts';
import { numbersOf, onBoth, stall } from './testing/models.ts';
import { hasGpu } from './testing/require-gpu.ts';

const policies = [{ stock: 8 }, { stock: 12, price: 0.65 }, { stock: 30 }];

async function expectSameAsJs(model, options) {
  const { gpu, js, notices } = await onBoth(model, options);
  expect(numbersOf(gpu)).toEqual(numbersOf(js));
  expect({ backend: gpu.backend, recomputed: gpu.recomputedOnCpu, notices }).toEqual({
    backend: 'gpu',
    recomputed: 0,
    notices: [],
  });
  return gpu;
}

describe.runIf(await hasGpu())('the gpu back end gives the bits of the js back end', () => {
  test.each(Object.keys(generators))(
    'with %s, in every layout and sampling, at awkward sizes',
    async (generator) => {
      for (const layout of ['named', 'ordered', 'ordered:5']) {
        for (const sampling of ['crn', 'independent']) {
          for (const replications of [1, 63, 4097]) {
            await expectSameAsJs(stall, { policies, generator, layout, sampling, replications });
          }
        }
      }
    },
  );

  test('when only summaries are read back, with a spot check at each power of four', async () => {
    const result = await expectSameAsJs(stall, { policies, replications: 20_000, samples: false });
    expect(result.spotChecked).toBe(8);
  });

  test.each([2 ** 32 - 100, 2 ** 52 + 1])('from replication %i', (firstReplication) =>
    expectSameAsJs(stall, { policies, replications: 300, firstReplication, layout: 'ordered:4096' }),
  );

  if (THOROUGH)
    test('for more than 65,536 policies with independent streams', async () => {
      const options = { grid: 'stock=1:66000', replications: 2, sampling: 'independent', samples: false };
      const { gpu, js } = await onBoth(stall, options);
      expect(gpu).toMatchObject({ digest: js.digest, recomputedOnCpu: 0 });
      expect(gpu.differences.at(-1)).toEqual(js.differences[65_998]);
    });

  test('with no streams and a thousand columns', () => {
    const table = defineModel({
      name: 'table',
      streams: [],
      run() {
        const thirds = new Float64Array(1000);
        for (let at = 0; at < thirds.length; at++) thirds[at] = at / 3;
        return { thirds };
      },
    });
    return expectSameAsJs(table, { replications: 50 });
  });

  test('with arrays so large that only a few replications fit in a dispatch', () => {
    const sparse = defineModel({
      name: 'sparse',
      params: z.object({ size: z.int().default(2 ** 19) }),
      streams: ['place'],
      run({ params, streams }) {
        const cells = new Float64Array(params.size);
        cells[streams.place.integer(0, 3)] = streams.place.uniform();
        return { found: cells[streams.place.integer(0, 3)] };
      },
    });
    return expectSameAsJs(sparse, { replications: 70 });
  });

  test.each(['crn', 'antithetic'])(
    'when many policies share draws and variates of each type, with %s sampling',
    (sampling) => {
      const tour = defineModel({
        name: 'tour',
        policy: z.object({ reach: z.int() }),
        streams: ['gap', 'stay', family('road', 2)],
        run({ policy, streams }) {
          let time = 0;
          let roads = 0;
          // A few replications draw far more than the rest, so the tape must grow in mid-run.
          while (time < policy.reach || streams.stay.bernoulli(0.9)) {
            time += streams.gap.exponential(2);
            roads += streams.road[roads % 2].integer(0, 9);
          }
          return { time, roads };
        },
      });
      return expectSameAsJs(tour, { grid: 'reach=1:9', replications: 2000, sampling });
    },
  );

  test('when the policies draw more than a tape can hold', () => {
    const sums = defineModel({
      name: 'sums',
      policy: z.object({ count: z.int() }),
      streams: ['term'],
      run({ policy, streams }) {
        let sum = 0;
        for (let at = 0; at < policy.count; at++) sum += streams.term.integer(0, 9);
        return { sum };
      },
    });
    return expectSameAsJs(sums, { grid: 'count=1|5|300|70000', replications: 3 });
  });

  test('with logarithms', () => {
    const wait = defineModel({
      name: 'wait',
      streams: ['gap'],
      run: ({ streams }) => ({ gap: streams.gap.exponential(3) }),
    });
    return expectSameAsJs(wait, { replications: 1000 });
  });

  test('and stops when it is cancelled', async () => {
    const signal = AbortSignal.timeout(500);
    const running = runPlan(createPlan(stall, { policies, replications: 1e12, signal }), gpuBackend);
    await expect(running).rejects.toThrow(/timeout|abort/i);
  });
});

test('a model that is not compiled is refused', async () => {
  const plan = { ...createPlan(stall, { policies }), compiled: undefined };
  await expect(gpuBackend.open(plan, { threads: 1, notify() {} })).rejects.toThrow(
    /"stall" cannot run on the GPU/,
  );
});
