import { simulate } from '@samedice/engine';
import { defineModel } from '@samedice/sim';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { optimize } from '../methods.ts';
import { newsvendor, portablePart } from '../testing/models.ts';

it('finds a real optimum within budget, and estimates it on replications of its own', async () => {
  const answer = await optimize(newsvendor, {
    bounds: { q: [0, 100] },
    budget: 200_000,
    seed: 3,
    backend: 'js',
  });
  const { best, rounds, totalReplications } = answer;
  expect(Math.abs(best.policy.q - 60)).toBeLessThan(2);
  expect(totalReplications).toBeLessThanOrEqual(200_000);
  const searched = rounds.reduce((sum, { policies, replications }) => sum + policies * replications, 0);
  expect(searched + best.replications).toBe(totalReplications);
  const plain = await simulate(newsvendor, {
    policies: [best.policy],
    replications: best.replications,
    seed: 3,
  });
  expect(best.outputs).toEqual(plain.policies[0].outputs);
  const first = { policies: [rounds[0].leader], replications: rounds[0].replications, seed: 3 };
  const later = await simulate(newsvendor, { ...first, firstReplication: best.replications });
  expect(later.policies[0].outputs.profit.mean).toBe(rounds[0].mean);
});

it.each([200, 333])('keeps to a budget of %d, alike on js and wasm', async (budget) => {
  const given = { bounds: 'q=0:100', budget, sampling: budget === 333 ? 'antithetic' : 'crn' };
  const answer = await optimize(newsvendor, { ...given, backend: 'js' });
  expect(answer.totalReplications).toBeLessThanOrEqual(budget);
  const again = await optimize(newsvendor, { ...answer.experiment, backend: 'wasm', threads: 2 });
  expect(portablePart(again)).toEqual(portablePart(answer));
});

/** Without its rule, the best would be low = 30, high = 20. With it, the cost is least at 24 and 25, or 25 and 26. */
const ruled = defineModel({
  name: 'ruled',
  policy: z
    .object({ low: z.int(), high: z.number().int(), shift: z.number().min(0).default(7) })
    .refine(({ low, high }) => low < high, 'low must be below high'),
  streams: ['noise'],
  minimize: 'cost',
  run({ policy, streams }) {
    if (policy.low >= policy.high) throw new Error('The rule was broken.');
    return {
      cost: (policy.low - 30) ** 2 + (policy.high - 20) ** 2 + policy.shift + streams.noise.normal(0, 9),
    };
  },
});

it('keeps integers whole, obeys the rules of the schema, and leaves other fields fixed', async () => {
  const given = { bounds: 'low=0:100,high=0:100', policy: { shift: 2 }, budget: 20_000, backend: 'js' };
  const { best, atBounds } = await optimize(ruled, given);
  expect([24, 25]).toContain(best.policy.low);
  expect(best.policy).toMatchObject({ high: best.policy.low + 1, shift: 2 });
  expect(atBounds).toEqual([]);
});

it('reaches a bound exactly, keeps to a step, and says which fields lie on a bound', async () => {
  const given = { bounds: 'low=-50:12:5,shift=0:3', policy: { high: 20 }, budget: 5000, backend: 'js' };
  expect(await optimize(ruled, given)).toMatchObject({
    best: { policy: { low: 10, shift: 0 } },
    atBounds: ['low', 'shift'],
  });
});

it('follows a narrow ridge through the eight elements of a list', async () => {
  const ridge = defineModel({
    name: 'ridge',
    policy: z.object({ x: z.array(z.number()) }),
    minimize: 'cost',
    run({ policy }) {
      let cost = (policy.x[0] - 3) * (policy.x[0] - 3);
      for (let at = 1; at < 8; at++)
        cost += 10 * (policy.x[at] - policy.x[at - 1]) * (policy.x[at] - policy.x[at - 1]);
      return { cost };
    },
  });
  const bounds = Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`x[${at}]`, [-10, 10]]));
  const { best } = await optimize(ridge, { bounds, budget: 200_000, backend: 'js' });
  expect(Math.max(...best.policy.x.map((x) => Math.abs(x - 3)))).toBeLessThan(0.2);
});

it.each([
  [{ bounds: undefined }, 'Give --bounds'],
  [{ bounds: 'lo=0:9' }, 'Did you mean "low"?'],
  [{ bounds: 'low=9:0' }, 'need low below high'],
  [{ bounds: 'low=0:x' }, 'Cannot read the bounds'],
  [{ bounds: 'low=0:9.5' }, 'must be whole numbers'],
  [{ bounds: 'low=0:9' }, '"high" is missing'],
  [{ bounds: 'low=50:60,high=0:9' }, 'low must be below high'],
  [{ policy: { shfit: 1 } }, 'Did you mean "shift"?'],
  [{ budget: 10 }, 'Invalid budget'],
  [{ sampling: 'independent' }, 'cannot use independent'],
  [{ signal: AbortSignal.abort(new Error('Stopped')) }, 'Stopped'],
])('refuses %o', async (change, message) => {
  await expect(optimize(ruled, { bounds: 'low=0:9,high=0:9', ...change })).rejects.toThrow(message);
});

it('steps through the multiples that the schema asks for', async () => {
  const batches = defineModel({
    name: 'batches',
    policy: z.object({ size: z.int().multipleOf(25), rate: z.number().multipleOf(0.1) }),
    minimize: 'cost',
    run: ({ policy }) => ({ cost: Math.abs(policy.size - 333) / 100 + Math.abs(policy.rate - 2.32) }),
  });
  const { best } = await optimize(batches, {
    bounds: 'size=1:1000,rate=0.05:5',
    budget: 5000,
    backend: 'js',
  });
  expect(best.policy).toEqual({ size: 325, rate: 2.3 });
  await expect(optimize(batches, { bounds: 'size=1:30,rate=0:5' })).rejects.toThrow(/hold fewer than two/);
});

it('says when the schema leaves it almost nothing to try', async () => {
  const shares = defineModel({
    name: 'shares',
    policy: z.object({ a: z.number(), b: z.number() }).refine(({ a, b }) => Math.abs(a + b - 1) < 1e-9),
    minimize: 'risk',
    run: ({ policy: { a, b } }) => ({ risk: a * a + 4 * b * b }),
  });
  const notices = [];
  const onNotice = (text) => notices.push(text);
  await optimize(shares, {
    bounds: 'a=0:1,b=0:1',
    policy: { a: 0.5, b: 0.5 },
    budget: 5000,
    search: 'evolution',
    backend: 'js',
    onNotice,
  });
  expect(notices).toEqual([expect.stringMatching(/refused 99% of the policies.*say so with --total/)]);
});
