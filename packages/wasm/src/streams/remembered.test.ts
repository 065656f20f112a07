import { rememberDraws } from '@samedice/compiler';
import { createPlan, defineModel, runPlan } from '@samedice/sim';
import { jsBackend } from '@samedice/sim/backend';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { createWasmBackend } from '../backend.ts';

const modelOf = (run) =>
  defineModel({ name: 'keys', policy: z.object({ level: z.int() }), streams: ['a', 'b'], run });

/** Its keys are the same in all lanes or not, depend on the policy, and share slots. Some draws are made by few lanes. */
const tangle = modelOf(({ policy, streams }) => {
  let total = streams.a.at(3).uniform() + streams.a.uniform();
  let served = 0;
  for (let day = 0; day < 12; day++) {
    total += streams.a.at(day).exponential(policy.level) + streams.b.uniform();
    if (total > day * policy.level && streams.b.at(day, served).bernoulli(0.6)) served++;
    const own = streams.b.at(served * 2 ** 16 + policy.level);
    total -= own.uniform() * own.integer(0, 2) + streams.a.item(day, served).uniform();
  }
  return { total, served };
});

async function expectAsOnJs(model, options, emitter) {
  const plan = createPlan(model, { grid: 'level=1:3', ...options });
  expect(rememberDraws(plan.compiled.kernel().main, false)).toBeDefined();
  const { digest } = await runPlan(plan, jsBackend);
  expect(await runPlan(plan, createWasmBackend({ emitter }), { threads: 1 })).toMatchObject({
    digest,
    finishedOnJs: 0,
  });
}

describe.each(['vector', 'scalar'])(
  'draws that are remembered among policies, with the %s emitter',
  (emitter) => {
    it.each([{}, { sampling: 'antithetic' }, { sampling: 'sobol', points: 8 }])(
      'have the bits of js with %j',
      (options) =>
        expectAsOnJs(tangle, { replications: 56, firstReplication: 2 ** 32 - 16, ...options }, emitter),
    );

    it('are not taken for those of a group that had the same epoch', () => {
      // There are 2^16 − 1 epochs. Each slot is used once in each lap of them.
      const rare = modelOf(({ streams }) => ({
        luck: streams.a.at(streams.b.integer(0, 2 ** 16 - 1)).uniform(),
      }));
      return expectAsOnJs(rare, { grid: 'level=1:2', replications: 2 ** 19 }, emitter);
    });
  },
);
