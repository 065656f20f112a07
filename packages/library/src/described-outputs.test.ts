import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasGpu } from '@samedice/gpu/testing';
import { storeSummary } from '@samedice/io/results';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { defineModel, optimize, quantiles, renderReport, select, sensitivity, simulate, z } from './index.ts';

const BACKENDS = ['js', 'wasm', ...((await hasGpu()) ? ['gpu'] : [])];
const QUIET = { onNotice() {} };

function newPath() {
  const folder = mkdtempSync(join(tmpdir(), 'samedice-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'file');
}

const nested = {
  name: 'depot',
  policy: z.object({ staff: z.number().default(2) }),
  streams: ['luck'],
  outputs: {
    cost: { label: 'Cost', unit: '£', wages: { label: 'wages' } },
    bays: { axis: { categories: ['North', 'South'] }, load: { label: 'load', unit: 'tonnes' } },
    day: { categories: ['calm', 'busy'] },
    stock: { label: 'Stock', axis: { label: 'Week', start: 1 } },
  },
  run({ policy, streams }) {
    const luck = streams.luck.uniform();
    return {
      cost: { wages: 100 * policy.staff + luck, fines: (400 * luck) / policy.staff },
      bays: [1, 2].map((size) => ({ load: size * luck })),
      day: luck < 0.75 ? 'calm' : 'busy',
      stock: [luck, luck * luck, Math.floor(4 * luck)],
    };
  },
};
const depot = defineModel(nested);
const flat = defineModel({
  name: 'depot',
  policy: nested.policy,
  streams: ['luck'],
  run({ policy, streams }) {
    const luck = streams.luck.uniform();
    return {
      'cost.wages': 100 * policy.staff + luck,
      'cost.fines': (400 * luck) / policy.staff,
      'bays[0].load': luck,
      'bays[1].load': 2 * luck,
      'day.calm': luck < 0.75,
      'day.busy': luck >= 0.75,
      stock: [luck, luck * luck, Math.floor(4 * luck)],
    };
  },
});

it.each(BACKENDS)('nested and described outputs give the numbers of flat ones, on %s', async (backend) => {
  const options = { ...QUIET, grid: 'staff=1:2', replications: 300, minimize: 'cost.fines' };
  const [found, expected] = [
    await simulate(depot, { ...options, backend }),
    await simulate(flat, { ...options, backend: 'js' }),
  ];
  expect(found).toMatchObject({
    backend,
    finishedOnJs: 0,
    recomputedOnCpu: 0,
    digest: expected.digest,
    best: { index: 1 },
  });
  expect([found.policies, found.spread]).toEqual([expected.policies, expected.spread]);
});

it('puts labels, units and places in the CSV', async () => {
  const path = newPath();
  await storeSummary(path, await simulate(depot, { ...QUIET, replications: 40 }));
  const rows = readFileSync(path, 'utf8').split(/\r?\n/);
  expect(rows[0]).toMatch(/,label,unit,axis,at$/);
  expect(rows).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/cost\.wages,.*,Cost: wages,£,,$/),
      expect.stringMatching(/bays\[1\]\.load,.*,bays: South: load,tonnes,,$/),
      expect.stringMatching(/stock\[2\],.*,Stock at week 3,,Week,3$/),
    ]),
  );
});

it.each([
  [{ cost: { lable: 'Cost' } }, /unknown key "lable". Did you mean "label"/],
  [{ stock: { format: 'money' } }, /must be one of number, compact, percent/],
  [{ stock: { axis: { categories: ['one'] } } }, /1 categories, and the array 3 elements/],
  [
    { day: { categories: ['calm', 'bussy'] } },
    /"busy", which is not among its categories. Did you mean "bussy"/,
  ],
  [{ day: {} }, /For text, list what it can be/],
])('refuses the description %j', async (outputs, message) => {
  const run = async () =>
    simulate(defineModel({ ...nested, outputs: { ...nested.outputs, ...outputs } }), QUIET);
  await expect(run()).rejects.toThrow(message);
});

it('tells of a description that is of no output', async () => {
  const onNotice = vi.fn();
  await simulate(defineModel({ ...nested, outputs: { ...nested.outputs, stok: {} } }), {
    replications: 40,
    onNotice,
  });
  expect(onNotice).toHaveBeenCalledWith(
    expect.stringMatching(/"stok", which it does not give. Did you mean "stock"/),
  );
});

describe('the spread of a series', () => {
  it.each([
    [255, 1e-12],
    [20_000, 0.002],
  ])(
    'of %i replications is within %f of the quantiles of the samples, and exact for counts',
    async (replications, error) => {
      const { spread, samples } = await simulate(depot, { ...QUIET, replications, samples: true });
      const exact = samples[0].outputs.stock.map((values) => quantiles(values, spread.probabilities));
      const gaps = exact.map((own, at) =>
        Math.max(...own.map((value, level) => Math.abs(value - spread.policies[0][`stock[${at}]`][level]))),
      );
      expect(Math.max(...gaps)).toBeLessThan(error);
      expect(gaps[2]).toBe(0);
    },
  );

  it('is bounded however long the series, and however many the policies', async () => {
    const long = defineModel({
      name: 'long',
      policy: nested.policy,
      streams: ['luck'],
      run: ({ streams }) => ({ level: new Array(1000).fill(streams.luck.uniform()) }),
    });
    const { spread } = await simulate(long, { ...QUIET, grid: 'staff=1:30', replications: 2 });
    expect(spread.policies.flatMap(Object.keys).length).toBeLessThanOrEqual(4096);
    expect(Object.keys(spread.policies[29])).toEqual(expect.arrayContaining(['level[0]', 'level[999]']));
  });

  it('goes on from a checkpoint as if the run had not stopped', async () => {
    const options = { ...QUIET, replications: 60_000, backend: 'js', checkpoint: newPath() };
    const controller = new AbortController();
    const onProgress = (done) => done > 300 && controller.abort();
    await expect(simulate(depot, { ...options, signal: controller.signal, onProgress })).rejects.toThrow();
    expect(readFileSync(options.checkpoint).length).toBeGreaterThan(0);
    expect(await simulate(depot, options)).toEqual(
      await simulate(depot, { ...options, checkpoint: undefined }),
    );
  });
});

it.each([
  [
    'select',
    () =>
      select(depot, {
        ...QUIET,
        grid: 'staff=1:4',
        minimize: 'cost.wages',
        subjectTo: 'cost.fines<=80',
        delta: 1,
      }),
    /Cost: wages against cost: fines\. Dashed: cost: fines ≤ £80/,
  ],
  [
    'optimize',
    () => optimize(depot, { ...QUIET, bounds: { staff: [1, 4] }, minimize: 'cost.fines', budget: 4000 }),
    /The search's progress.*Week/s,
  ],
  [
    'sensitivity',
    () => sensitivity(depot, { ...QUIET, replications: 50 }),
    /What a rise of 1% in each field does to mean cost: wages/,
  ],
])('the report of %s has its picture, in the words of the model', async (_, ask, picture) => {
  const page = await renderReport(await ask());
  expect(page).toMatch(picture);
  expect(page).not.toMatch(/NaN|undefined|\[object/);
});
