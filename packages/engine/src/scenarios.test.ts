import { dirname, join } from 'node:path';
import { hasGpu } from '@samedice/gpu/testing';
import { createPlan, defineModel, family } from '@samedice/sim';
import { fileWith } from '@samedice/testkit/files';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { simulate } from './simulate.ts';

/** The mean profit is price × (q − q² / 200) − 2q, where q is the whole stock. */
const stall = defineModel({
  name: 'stall',
  params: z.object({ price: z.number().positive().default(4), tops: z.array(z.number()).default([100, 50]) }),
  policy: z.object({ stock: z.array(z.int()).default([40, 0]) }),
  streams: ['demand'],
  maximize: 'profit',
  run({ params, policy: { stock }, streams }) {
    const demand = streams.demand.uniform(0, params.tops[0]);
    const sold = Math.min(stock[0] + stock[1], demand);
    return { profit: params.price * sold - 2 * (stock[0] + stock[1]), sold, demand, price: params.price };
  },
});

const quiet = { onNotice() {} };
const backends = ['js', 'wasm', ...((await hasGpu()) ? ['gpu'] : [])];
const numbersOf = ({ backend, device, spotChecked, recomputedOnCpu, ...rest }) => rest;
const estimatesOf = ({ policies, differences, best }) => ({
  outputs: policies.map(({ outputs }) => outputs),
  differences,
  best,
});

async function expectAsSeparateRuns(model, options) {
  const result = await simulate(model, { ...quiet, ...options });
  for (const scenario of result.scenarios) {
    const alone = await simulate(model, { ...quiet, ...options, sweep: undefined, params: scenario.params });
    expect(estimatesOf(scenario)).toEqual(estimatesOf(alone));
  }
  return result;
}

describe('a sweep', () => {
  const options = { ...quiet, grid: 'stock[0]=30:70:20', sweep: 'price=3|4|8', replications: 512 };

  it.each([
    { ratio: 'filled=sold/demand', quantiles: 0.9, subjectTo: 'P(profit<0)<=0.4' },
    { sampling: 'independent' },
    { sampling: 'sobol', controls: { demand: 50 }, sweep: 'price=3|4' },
    { sweep: ['tops[0]=80|120', 'price=3:4'] },
    { sweep: [{ price: 5 }, { tops: [60, 1] }] },
  ])('gives each scenario what a run of its own does: %j', (more) =>
    expectAsSeparateRuns(stall, { ...options, ...more }),
  );

  it('is one compiled plan, with the same bits on every back end', async () => {
    const all = {
      ...options,
      uncertain: 'tops[0]=uniform(90,110)',
      minimize: 'cvar(sold,0.8)',
      ratio: 'filled=sold/demand',
    };
    const { onNotice, ...experiment } = all;
    expect(createPlan(stall, experiment)).toMatchObject({ policyCount: 9, unsupported: undefined });
    const first = numbersOf(await simulate(stall, { ...all, backend: 'js' }));
    for (const backend of backends.slice(1))
      expect(numbersOf(await simulate(stall, { ...first.experiment, ...quiet, backend }))).toEqual(first);
  });

  it('finds where the best policy changes, and the worst regrets', async () => {
    const { scenarios, sweep } = await simulate(stall, { ...options, replications: 100_000 });
    expect(scenarios.map(({ params, best }) => [params.price, best.policy.stock[0]])).toEqual([
      [3, 30],
      [4, 50],
      [8, 70],
    ]);
    expect(sweep.changes).toEqual([
      { from: 0, to: 1, sure: true },
      { from: 1, to: 2, sure: true },
    ]);
    expect(sweep.regrets.map(({ worst }) => [worst.mean, worst.scenario])).toEqual(
      [
        [80, 2],
        [24, 2],
        [20, 0],
      ].map(([regret, scenario]) => [expect.closeTo(regret, -0.5), scenario]),
    );
    expect(sweep.safest).toBe(2);
  });

  it('calls no policy safest while a scenario has only undecided ones', async () => {
    // A stock of 70 sells 91% of a demand of up to 100, and more of a smaller one.
    const asked = { ...options, sweep: 'tops[0]=80|100', subjectTo: 'sold/demand>=0.91' };
    const { scenarios, sweep } = await simulate(stall, asked);
    expect(scenarios.map(({ policies }) => policies[2].feasibility)).toEqual(['feasible', 'undecided']);
    expect([sweep.safest, sweep.regrets[2].notFeasibleIn]).toEqual([undefined, [1]]);
    expect(sweep.statement).toContain('In 1 of the 2 scenarios a policy whose feasibility is undecided');
  });

  it('goes on until every scenario has its precision', async () => {
    const { scenarios } = await simulate(stall, { ...options, replications: undefined, halfWidth: 2 });
    const widths = scenarios.map(({ policies }) => policies[2].outputs.profit.halfWidth);
    expect([widths[0] < 1, widths[2] > 1.8 && widths[2] <= 2]).toEqual([true, true]);
  });

  const sized = (outputs) =>
    defineModel({
      name: 'sized',
      params: z.object({ size: z.int() }),
      policy: z.object({ scale: z.number() }),
      streams: ({ size }) => [family('part', outputs ? 3 : size)],
      run({ params, policy, streams }) {
        const values = Array.from(
          { length: params.size },
          (_, at) => policy.scale * streams.part[at].uniform(),
        );
        return outputs ? { values } : { last: values[params.size - 1] };
      },
    });
  const unlike = { grid: 'scale=1|2', sweep: 'size=1:3', replications: 100 };

  it.each([true, false])('runs scenarios of other sizes one by one (outputs: %s)', async (outputs) => {
    const model = sized(outputs);
    const result = await expectAsSeparateRuns(model, unlike);
    expect(numbersOf(await simulate(model, { ...result.experiment, ...quiet, backend: 'js' }))).toEqual(
      numbersOf(result),
    );
  });

  it.each([
    [stall, { ...options, minimize: 'quantile(sold,0.5)', subjectTo: 'P(profit<0)<=0.4' }],
    [sized(true), unlike],
  ])('resumes from a checkpoint (%#)', async (model, all) => {
    const checkpoint = join(dirname(fileWith('')), 'saved');
    const stop = new AbortController();
    const onProgress = (completed, total) => completed >= total / 2 && stop.abort();
    await expect(
      simulate(model, { ...all, ...quiet, checkpoint, signal: stop.signal, onProgress }),
    ).rejects.toThrow();
    const notices = [];
    const resumed = await simulate(model, { ...all, checkpoint, onNotice: (notice) => notices.push(notice) });
    expect(notices[0]).toContain('Resuming');
    expect(numbersOf(resumed)).toEqual(numbersOf(await simulate(model, { ...all, ...quiet })));
  });

  it('names the scenario of a replication that fails', () => {
    const failing = {
      ...stall,
      run: ({ params, streams }) => ({ profit: Math.sqrt(params.price - 4 + streams.demand.uniform()) }),
    };
    return expect(simulate(failing, { sweep: 'price=4|3.01' })).rejects.toThrow(
      /failed in replication \d+.*: with price=3.01, /,
    );
  });
});

describe('an uncertain param', () => {
  it('is drawn for each replication, the same for every policy, and leaves the other streams as they were', async () => {
    const options = { ...quiet, grid: 'stock[1]=0|10', samples: true, replications: 4000, backend: 'wasm' };
    const [fixed, { samples, policies }] = await Promise.all(
      [undefined, 'price=uniform(2,8)'].map((uncertain) => simulate(stall, { ...options, uncertain })),
    );
    expect(samples[1].outputs.price).toEqual(samples[0].outputs.price);
    expect(samples[0].outputs.demand).toEqual(fixed.samples[0].outputs.demand);
    expect(policies[0].outputs.price).toMatchObject({
      mean: expect.closeTo(5, 1),
      variance: expect.closeTo(3, 0.7),
    });
    expect(samples[0].outputs.profit).toEqual(
      samples[0].outputs.price.map((price, at) => price * samples[0].outputs.sold[at] - 80),
    );
  });

  it('that is data is resampled, and stays in order, alike on every back end and as plain JavaScript', async () => {
    const run = ({ params: { data }, streams }) => ({
      sum: data[0] + data[1] + data[2],
      drawn: streams.pick.empiricalLinear(data),
    });
    const model = defineModel({
      name: 'data',
      params: z.object({ data: z.array(z.number()) }),
      streams: ['pick'],
      run,
    });
    const options = {
      ...quiet,
      params: { data: [1, 10, 100] },
      uncertain: { data: 'resample' },
      samples: true,
    };
    const { samples, digest } = await simulate({ ...model, run: run.bind() }, { ...options, backend: 'js' });
    // There are ten multisets of three, and 6 of the 27 ways give the data itself.
    expect(new Set(samples[0].outputs.sum).size).toBe(10);
    expect(samples[0].outputs.sum.filter((sum) => sum === 111).length / 1000).toBeCloseTo(6 / 27, 1.2);
    for (const backend of backends)
      expect(await simulate(model, { ...options, backend })).toMatchObject({ digest, finishedOnJs: 0 });
  });
});

it.each([
  [{ grid: 'price=4:6' }, 'It is a parameter: vary it with --sweep'],
  [{ sweep: 'stock[0]=4:6' }, 'vary it with --grid'],
  [{ sweep: 'price=6:4' }, 'The sweep is empty'],
  [{ sweep: 'price=0:2' }, '"price" cannot be 0'],
  [{ grid: 'stock[2]=1:2' }, 'counted from 0'],
  [{ grid: 'stock=[1,2],stock[0]=1:2' }, 'set the same thing'],
  [{ uncertain: 'price=normal(4,2)' }, 'which the model does not allow'],
  [{ uncertain: 'prize=uniform(1,2)' }, 'Did you mean "price"?'],
  [{ uncertain: 'price=unifrom(1,2)' }, 'Did you mean "uniform"?'],
  [{ uncertain: 'price=uniform(3,2)' }, 'Cannot draw the uncertain param'],
  [{ uncertain: 'price=uniform(1,2,3)' }, 'at most 2 arguments'],
  [{ uncertain: 'price=uniform(1,process.exit())' }, 'uncertain param'],
  [{ uncertain: 'price=resample' }, 'Only a list'],
  [{ uncertain: 'price=uniform(1,2)', sweep: 'price=1:2' }, 'both swept and uncertain'],
  [{ uncertain: 'price=uniform(1,2)', sampling: 'independent' }, 'once for all policies'],
  [{ ratio: 'sold=sold/demand' }, 'takes the name of another output'],
  [{ ratio: 'sold/demand' }, 'Write a name and two outputs'],
])('refuses %j', (options, message) => expect(simulate(stall, options)).rejects.toThrow(message));
