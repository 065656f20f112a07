import { expect, it } from 'vitest';
import * as z from 'zod';
import { defineModel } from '../model/define-model.ts';
import { createPlan } from './create-plan.ts';

const planOf = (run) =>
  createPlan(
    defineModel({
      name: 'shop',
      params: z.object({ days: z.int().default(3), extra: z.int().optional() }),
      streams: ['demand'],
      run,
    }),
  );

it('a misspelt param earns a notice, and an absent optional one does not', () => {
  expect(planOf(({ params }) => ({ x: Number(1 < params.dyas) })).notices).toEqual([
    expect.stringMatching(/reads params.dyas, which it does not declare. Did you mean "days"/),
  ]);
  expect(planOf(({ params }) => ({ x: params.extra ?? 0 })).notices).toEqual([]);
});

it('a misspelt stream or draw is named in the error', () => {
  expect(() => planOf(({ streams }) => ({ x: streams.demnd.uniform() }))).toThrow(
    /streams.demnd.*Did you mean "demand"/,
  );
  expect(() => planOf(({ streams }) => ({ x: streams.demand.normall() }))).toThrow(
    /is not a method of a stream/,
  );
});

it('a model that keeps state or hides Math.random is refused', () => {
  const stock = [0];
  const noise = () => Math.random();
  expect(() => planOf(() => ({ x: stock[0]++ }))).toThrow(/gave x = 1, and run again \d/);
  expect(() => planOf(() => ({ x: noise() }))).toThrow(/take all randomness from `streams`/);
});

it('policy names are refused where skipped grid points would shift them', () => {
  const policy = z.object({ s: z.int() }).refine(({ s }) => s !== 1, 's cannot be 1');
  const model = defineModel({ name: 'shop', policy, run: () => ({ x: 1 }) });
  expect(() => createPlan(model, { grid: 's=1:3', policyNames: ['one', 'two'] })).toThrow(
    /names would shift/,
  );
});

it('more policy names than policies draw a notice', () => {
  const model = defineModel({ name: 'shop', policy: z.object({ s: z.int() }), run: () => ({ x: 1 }) });
  const noticesOf = (grid) => createPlan(model, { grid, policyNames: ['one', 'two', 'three'] }).notices;
  expect(noticesOf('s=1:2')).toEqual([expect.stringContaining('more policy names (3) than policies (2)')]);
  expect(noticesOf('s=1:3')).toEqual([]);
});
