import { examples } from '@samedice/examples';
import { THOROUGH } from '@samedice/testkit';
import { expect, it } from 'vitest';
import { atDefaults, HAZARDS, measure, SOUND } from '../testing/misleading.ts';

// The full measurement has 300 seeds and every case. Of 30 seeds, a true 5% passes 5 about once in 300 tries.
const SEEDS = 30;
const SLOW = /100,000|long Sobol|to 5%|select, ruin under|select, normal/;
const ALIKE = /^optimize|(?<!^(stock-out|normal)), Sobol/;
const quick = (cases) =>
  Object.keys(cases).filter((name) => !SLOW.test(name) && (THOROUGH || !ALIKE.test(name)));

it.each(quick(HAZARDS))('%s seldom misleads without a warning', async (name) => {
  const { misled } = await measure(HAZARDS[name], SEEDS);
  expect(misled * SEEDS).toBeLessThanOrEqual(/Pareto/.test(name) ? 7 : 5);
});

it.each(quick(SOUND))('%s is seldom warned of', async (name) => {
  expect((await measure(SOUND[name], SEEDS)).warned * SEEDS).toBeLessThanOrEqual(3);
});

it.each(examples.filter(({ name }) => !/^(ising|epidemic)/.test(name)).map((model) => [model.name, model]))(
  'the example %s gives no warning at its defaults',
  async (_, model) => {
    expect((await measure(atDefaults(model), 1)).warned).toBe(0);
  },
);
