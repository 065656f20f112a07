import { defineModel } from '@samedice/sim';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { optimize } from '../methods.ts';
import { portablePart, quiet, newsvendor as stall } from '../testing/models.ts';
import { activityNetwork, chanceOfShortage, facilitySizing, newsvendor } from '../testing/testbed.ts';

it("the testbed's losses are 0 at the known optima", () => {
  expect(newsvendor().loss([0.187789573])).toBeCloseTo(0, 7);
  expect(chanceOfShortage([191.359, 190.79, 194.931])).toBeCloseTo(0.05, 5);
  expect(activityNetwork().loss(Array(13).fill(8))).toBeCloseTo(54.1531539 / 18.0492706 - 1, 1.5);
});

it.each([
  ['the newsvendor', newsvendor(), 0.03, 10],
  ['the activity network', activityNetwork(), 0.03, 3],
  ['the facilities', facilitySizing(), 0.02, 3],
])('ends near the best for %s, within its budget', async (_, { model, options, loss }, within, seeds) => {
  let near = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const { best, totalReplications } = await optimize(model, { ...options, ...quiet, seed, threads: 1 });
    expect(totalReplications).toBeLessThanOrEqual(options.budget);
    near += Number(loss(best.policy.x) <= within);
  }
  expect(near).toBeGreaterThanOrEqual(0.8 * seeds);
});

it('leaves a recorded experiment that names no search with the evolution', async () => {
  const options = { ...quiet, bounds: 'q=0:100', budget: 500 };
  const [old, fresh] = [
    await optimize(stall, { ...options, search: 'evolution' }),
    await optimize(stall, options),
  ];
  expect([old.experiment.search, fresh.experiment.search]).toEqual([undefined, 'gradient']);
  for (const optimum of [old, fresh])
    expect(portablePart(await optimize(stall, { ...optimum.experiment, ...quiet }))).toEqual(
      portablePart(optimum),
    );
});

it('steps back from policies whose output is infinite', async () => {
  const server = defineModel({
    name: 'server',
    policy: z.object({ rate: z.number() }),
    streams: ['load'],
    minimize: 'cost',
    run: ({ policy: { rate }, streams }) => ({
      cost: rate > 5 ? rate + (streams.load.exponential(1) * 0.25) / (rate - 5) : Infinity,
    }),
  });
  const { best } = await optimize(server, { ...quiet, bounds: 'rate=0:20', budget: 2000 });
  expect(best.policy.rate).toBeCloseTo(5.5, 0.7);
});

describe('fields that add up to a total', () => {
  /** With a total of 12 s, the cost is least at 2 s, 4 s and 6 s. */
  const sharing = (number, rule = () => true) =>
    defineModel({
      name: 'sharing',
      policy: z.object({ a: number, b: number, c: number }).refine(rule),
      streams: ['noise'],
      minimize: 'cost',
      run: ({ policy: { a, b, c }, streams }) => ({
        cost: streams.noise.uniform(1, 2) * (a * a + (b * b) / 2 + (c * c) / 3),
      }),
    });
  const options = { ...quiet, bounds: 'a=0:12,b=0:12,c=0:12', budget: 3000 };
  const best = { a: 2, b: 4, c: 6 };

  it.each([
    ['given', sharing(z.int()), { total: 'a+b+c=12' }],
    [
      'given, with one field held',
      sharing(z.int()),
      { total: 'a+b+c=12', bounds: 'a=0:12,c=0:12', policy: { b: 4 } },
    ],
    ['a rule of the schema', sharing(z.int(), ({ a, b, c }) => a + b + c === 12), {}],
  ])('are whole numbers, and the total is %s', async (_, model, more) => {
    const found = await optimize(model, { ...options, ...more });
    expect(found.best.policy).toEqual(best);
    expect(found.rounds.filter(({ leader: { a, b, c } }) => a + b + c !== 12)).toEqual([]);
  });

  it('are real, under a rule that no random policy meets', async () => {
    const model = sharing(z.number(), ({ a, b, c }) => Math.abs(a + b + c - 12) < 1e-9);
    const { policy } = (await optimize(model, options)).best;
    expect(policy).toEqual(
      Object.fromEntries(Object.entries(best).map(([name, value]) => [name, expect.closeTo(value, 1)])),
    );
  });

  it.each([
    ['a+b+c=40', 'add up to between 0 and 36'],
    ['a+b+c=7.5', 'cannot reach it in their steps'],
    ['a+bb=3', 'Did you mean "b"?'],
    ['a+b<=3', 'For an upper limit'],
    [['a+b=3', 'b+c=3'], 'is in two totals'],
  ])('refuses %j', (total, message) =>
    expect(optimize(sharing(z.int()), { ...options, total })).rejects.toThrow(message),
  );
});
