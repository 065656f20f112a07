import { hasGpu } from '@samedice/gpu/testing';
import { describe, expect, it } from 'vitest';
import { defineModel, parallel, replay, simulate, z } from './index.ts';

const GPU = (await hasGpu()) ? [{ backend: 'gpu' }] : [];
const COMPILED = [...[1, 2, 3].map((threads) => ({ backend: 'wasm', threads })), ...GPU];
const QUIET = { onNotice() {} };

const modelOf = (run) =>
  defineModel({ name: 'crowd', policy: z.object({ size: z.int().default(5) }), streams: ['luck'], run });

/** The sum by halves, where the first half is the largest power of two that leaves a second. */
function treeSum(values) {
  if (values.length <= 1) return values[0] ?? 0;
  const half = 2 ** Math.ceil(Math.log2(values.length) - 1);
  return treeSum(values.slice(0, half)) + treeSum(values.slice(half));
}

async function expectAsOnJs(model, options, settings = COMPILED) {
  const expected = await simulate(model, { ...QUIET, replications: 3, ...options, backend: 'js' });
  expect(expected.portable).toBe(true);
  for (const setting of settings) {
    const found = await simulate(model, { ...QUIET, replications: 3, ...options, ...setting });
    const { backend } = setting;
    expect(found, JSON.stringify(setting)).toMatchObject({
      backend,
      digest: expected.digest,
      finishedOnJs: 0,
      recomputedOnCpu: 0,
    });
  }
  return expected;
}

it('adds up by the same tree on every back end, whatever the count', async () => {
  const sizes = [0, 1, 2, 3, 5, 63, 64, 65, 127, 1000, 4097, 70_001];
  const term = (index) => (index % 3 === 0 ? 1e9 : -1) / (index + 0.3);
  const model = modelOf(({ policy }) => ({ sum: parallel(policy.size, term) }));
  const { policies } = await expectAsOnJs(model, {
    policies: sizes.map((size) => ({ size })),
    replications: 1,
  });
  const sums = sizes.map((size) => treeSum(Array.from({ length: size }, (_, index) => term(index))));
  expect(policies.map(({ outputs }) => outputs.sum.mean)).toEqual(sums);
  expect(Array.from({ length: 70_001 }, (_, index) => term(index)).reduce((a, b) => a + b)).not.toBe(
    sums.at(-1),
  );
});

describe('iterations run side by side, with the bits of js', () => {
  it.each(['crn', 'independent', 'antithetic', 'sobol'])(
    'when they draw by key, under %s sampling',
    async (sampling) => {
      const model = modelOf(({ policy, streams }) => {
        const start = streams.luck.uniform();
        const levels = new Float64Array(101);
        const hits = parallel(levels.length, (at) => {
          const own = streams.luck.item(7, at);
          levels[at] = own.uniform(0, policy.size) + start * streams.luck.at(at).uniform();
          if (own.bernoulli(0.3)) return true;
        });
        return { hits, total: parallel(levels.length, (at) => levels[at]), end: streams.luck.uniform() };
      });
      const options = {
        sampling,
        grid: 'size=1:2',
        replications: 4,
        ...(sampling === 'sobol' && { points: 2 }),
      };
      await expectAsOnJs(model, options, sampling === 'crn' ? COMPILED : [COMPILED[1]]);
    },
  );

  it('when they swap two arrays, loop for different times, and keep arrays of their own', async () => {
    const model = modelOf(({ streams }) => {
      let [now, next] = [new Int32Array(333).fill(3), new Int32Array(333)];
      let total = 0;
      for (let step = 0; step < 4; step++) {
        total += parallel(now.length, (at) => {
          const counts = [0, 0, 0];
          const own = streams.luck.at(step, at);
          for (let look = 0; look < now[at] % 5; look++) counts[now[own.integer(0, 332)] % 3] += 1;
          next[at] = now[at] + counts[0] + 2 * counts[1] + (at % 7);
          return counts[2];
        });
        [now, next] = [next, now];
      }
      return { total, some: [now[0], now[100], now[332]] };
    });
    await expectAsOnJs(model, {});
  });

  it('when each reads its own row and then rewrites it, or several read what none writes', async () => {
    const model = modelOf(({ streams }) => {
      const rows = new Float64Array(50 * 9).fill(1);
      parallel(49, (row) => {
        let sum = rows[49 * 9];
        for (let at = 0; at < 9; at++) sum += rows[9 * row + at] * streams.luck.item(at, row).uniform();
        for (let at = 0; at < 9; at++) rows[9 * row + (at % 4)] += sum;
      });
      return { total: parallel(rows.length, (at) => rows[at]) };
    });
    await expectAsOnJs(model, {});
  });

  it('when a sum outgrows 32 bits, an array has no known length, and the model is recursive', async () => {
    const depth = (count) => (count > 0 ? 1 + depth(count - 1) : 0);
    const model = modelOf(({ streams }) => {
      const values = new Float64Array(depth(streams.luck.integer(290, 299))).fill(2 ** 29);
      for (let step = 0; step < 3; step++)
        parallel(values.length, (at) => {
          values[at] = 2 * values[at] + at;
        });
      return { last: values[values.length - 1] };
    });
    await expectAsOnJs(model, {}, [COMPILED[1], ...GPU]);
  });
});

it('gives each iteration the step limit, and does not count the iterations', async () => {
  const model = modelOf(({ policy }) => ({
    steps: parallel(200, () => {
      let steps = 0;
      while (steps < policy.size) steps++;
      return steps;
    }),
  }));
  await expectAsOnJs(model, { stepLimit: 50, grid: 'size=30:31' }, [COMPILED[0], ...GPU]);
  for (const backend of ['js', 'wasm', ...GPU.map(() => 'gpu')])
    await expect(simulate(model, { ...QUIET, backend, stepLimit: 50, grid: 'size=30|60' })).rejects.toThrow(
      /size=60: its loops passed the limit of 50/,
    );
});

describe('an error names the place, on every back end', () => {
  const CASES = [
    [
      /iteration 1 of `parallel` reads element 0 in `cells\[at - 1\]`, which iteration 0 has written/,
      () => {
        const cells = new Int32Array(100);
        return { sum: parallel(100, (at) => (cells[at] = at > 0 ? cells[at - 1] + 1 : 1)) };
      },
    ],
    [
      /iteration 19999 of `parallel` writes element 19999 in `cells\[at\]`, which iteration 0 has used/,
      ({ streams }) => {
        const cells = new Float64Array(20_000);
        parallel(20_000, (at) => {
          cells[at] = at === 0 ? cells[19_999] : streams.luck.item(0, at).uniform();
        });
        return { first: cells[0] };
      },
    ],
    [
      /writes element \d+ in `bins\[.*\]`, which iteration \d+ has used/,
      ({ streams }) => {
        const bins = new Int32Array(5000);
        parallel(300, (at) => {
          bins[streams.luck.at(at).integer(0, 4999)] = 1;
        });
        return { first: bins[0] };
      },
    ],
    [
      /`totals\[0\]`, which iteration 0 has used/,
      () => {
        const totals = new Float64Array(1);
        parallel(9, (at) => (totals[0] += at));
        return { total: totals[0] };
      },
    ],
    [
      /writes element 0 in `scratch\[0\]`/,
      () => {
        const scratch = new Float64Array(2);
        return {
          sum: parallel(9, (at) => {
            scratch[0] = at;
            return 2 * scratch[0];
          }),
        };
      },
    ],
    [/iteration 0 of `parallel` returns \[1\]/, () => ({ sum: parallel(9, () => [1]) })],
    [
      /`streams.luck.uniform\(\)` draws in sequence/,
      ({ streams }) => ({ sum: parallel(9, () => streams.luck.uniform()) }),
    ],
    [
      /`shared.uniform\(\)` draws in sequence/,
      ({ streams }) => {
        const shared = streams.luck.at(1);
        return { sum: parallel(9, () => shared.uniform()) };
      },
    ],
    [
      /`_total \+= at` changes a variable from outside `parallel`/,
      () => {
        let _total = 0;
        parallel(9, (at) => {
          _total += at;
        });
        return { sum: 0 };
      },
    ],
    [
      /`list\[at\]` changes something from outside `parallel` that is no typed array[\s\S]*Use a typed array/,
      () => {
        const list = new Array(100).fill(0);
        parallel(100, (at) => (list[at] = at));
        return { last: list[99] };
      },
    ],
    [/`parallel` is called inside another/, () => ({ sum: parallel(3, () => parallel(3, (at) => at)) })],
    [
      /index 9 is out of range in `cells\[at\]`/,
      () => ({ sum: ((cells) => parallel(10, (at) => (cells[at] = 1)))(new Int8Array(9)) }),
    ],
    [
      /a whole count from 0 to 2\^24, but got 2.5/,
      ({ policy }) => ({ sum: parallel(policy.size / 2, () => 1) }),
    ],
  ];

  it.each(CASES)('%s', async (message, run) => {
    const isRace = CASES.findIndex(([own]) => own === message) < 3;
    for (const setting of [{ backend: 'js' }, ...(isRace ? COMPILED : [COMPILED[0]])])
      await expect(async () =>
        simulate(modelOf(run), { ...QUIET, replications: 1, ...setting }),
      ).rejects.toThrow(message);
  });
});

it('says why a model whose iterations grow an array is not compiled', async () => {
  const model = modelOf(({ streams }) => ({
    sum: parallel(9, (at) => {
      const seen = [];
      while (streams.luck.at(at, seen.length).bernoulli(0.5)) seen.push(at);
      return seen.length;
    }),
  }));
  await expect(simulate(model, { backend: 'wasm' })).rejects.toThrow(
    /`\[\]` is made inside `parallel`, but grows/,
  );
});

it('replays the draws of iterations, which are uniform and unlike those of `at`', async () => {
  const model = modelOf(({ streams }) => ({
    both: parallel(
      4000,
      (at) => (streams.luck.item(3, at).uniform() - 0.5) * (streams.luck.at(3, at).uniform() - 0.5),
    ),
    next: parallel(
      4000,
      (at) => (streams.luck.item(3, at).uniform() - 0.5) * (streams.luck.item(3, at + 1).uniform() - 0.5),
    ),
    mean: parallel(4000, (at) => streams.luck.item(3, at).uniform() - 0.5),
  }));
  const { outputs, streams } = await replay(model, QUIET);
  expect(streams[0].draws[0]).toMatchObject({ key: [3, 0], isItem: true });
  // Four standard deviations of each sum.
  expect(
    [outputs.both * 12, outputs.next * 12, outputs.mean * Math.sqrt(12)].map(
      (sum) => Math.abs(sum) < 4 * Math.sqrt(4000),
    ),
  ).toEqual([true, true, true]);
});
