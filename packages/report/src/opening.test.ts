import { simulate } from '@samedice/engine';
import { defineModel } from '@samedice/sim';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { pageOf } from './testing/page-of.ts';

/** It runs short with a chance of demand / size. */
const store = defineModel({
  name: 'store',
  params: z.object({ demand: z.number().default(1) }),
  policy: z.object({ size: z.number() }),
  streams: ['luck', 'fee'],
  minimize: 'cost',
  run: ({ params, policy, streams }) => ({
    cost: policy.size + streams.fee.uniform(),
    short: streams.luck.uniform() * policy.size < params.demand,
  }),
});

const pageFor = async (options) =>
  pageOf(
    await simulate(store, {
      replications: 2000,
      backend: 'js',
      onNotice() {},
      subjectTo: 'short<=0.3',
      ...options,
    }),
  );

it('counts the scenarios in which nothing is feasible, and draws every named policy', async () => {
  const { conclusion, rowsUnder, texts } = await pageFor({
    policies: [2, 5, 10].map((size) => ({ size })),
    policyNames: ['Small', 'Fair', 'Large'],
    sweep: 'demand=1|2|4',
  });
  expect(conclusion).toMatch(/^No policy is feasible at demand=4\./);
  expect(
    rowsUnder('The worst regret of each policy')
      .map((row) => row.at(-1))
      .slice(1),
  ).toEqual(['not shown feasible in 2 of 3', 'not shown feasible in 3 of 3']);
  expect(texts('svg text')).toContain('Small');
});

it('does not ask for more replications where a lead is the same in all', async () => {
  const { conclusion } = await pageFor({ grid: 'size=5|6' });
  expect(conclusion).toContain('It beat size=6 by the same amount in every replication');
  expect(conclusion).not.toContain('Run more');
});

it('leaves for later a warning about a policy that is ruled out, and does not have a yes or no capped', async () => {
  const { texts } = await pageFor({ grid: 'size=2|1.011' });
  expect(texts('section .doubt').join()).toContain('The output short of size=1.011 rests on few');
  expect(texts('main > .doubt').join()).not.toContain('short');
});

it('gives letters to policies with long names, and says what each is', async () => {
  const model = defineModel({
    name: 'depot',
    policy: z.object({ palletsKeptAtTheNorthernDepot: z.int(), deliveriesEachWeek: z.int() }),
    streams: ['luck'],
    minimize: 'cost',
    run: ({ policy, streams }) => ({
      cost: (policy.palletsKeptAtTheNorthernDepot + policy.deliveriesEachWeek) * streams.luck.uniform(),
    }),
  });
  const grid = 'palletsKeptAtTheNorthernDepot=2000|1000,deliveriesEachWeek=10|1';
  const { conclusion, texts } = pageOf(await simulate(model, { grid, backend: 'js' }));
  expect(conclusion).toContain('policy A is the best of 4');
  expect(texts('main > .scroll tbody tr > *')).toEqual(['Policy A', '1,000', '1']);
});
