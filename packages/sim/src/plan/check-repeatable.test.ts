import { tally } from '@samedice/events';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { defineModel } from '../model/define-model.ts';
import { runOnJs } from '../testing/models.ts';
import { createPlan } from './create-plan.ts';

it('names the outside variable that a model changes', () => {
  let count = 0;
  const run = () => ({ id: count++ });
  expect(() => createPlan(defineModel({ name: 'ids', streams: ['a'], run }))).toThrow('`count++` changes');
});

it('refuses a tally that replications share, although one replication alone repeats', () => {
  const waits = tally();
  const run = ({ streams }) => {
    waits.add(streams.wait.integer(0, 1000));
    return { wait: waits.mean() };
  };
  expect(() => createPlan(defineModel({ name: 'shared', streams: ['wait'], run }))).toThrow('inside `run`');
});

it("refuses a model that shuffles a typed array of its params, and leaves the caller's alone", () => {
  const deck = Float64Array.of(1, 2, 3, 4, 5, 6);
  const model = defineModel({
    name: 'cards',
    params: z.object({ deck: z.instanceof(Float64Array) }),
    streams: ['cut'],
    run: ({ params, streams }) => ({ top: streams.cut.shuffle(params.deck)[0] }),
  });
  expect(() => createPlan(model, { params: { deck } })).toThrow('inside `run`');
  expect([...deck]).toEqual([1, 2, 3, 4, 5, 6]);
});

it('does not count a model as compiled if only JavaScript can finish it', async () => {
  const run = () => ({ count: Number.isNaN([].pop() + 1) ? 0 : 1 });
  const { portable, policies } = await runOnJs(defineModel({ name: 'empty', run }));
  expect([portable, policies[0].outputs.count.mean]).toEqual([false, 0]);
});
