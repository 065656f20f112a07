import { hasGpu } from '@samedice/gpu/testing';
import { withUses } from '@samedice/rng';
import { createPlan, defineModel } from '@samedice/sim';
import { createWasmBackend } from '@samedice/wasm';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { execute } from './execute.ts';
import { runMethod } from './run-method.ts';
import { simulate } from './simulate.ts';
import { machineWith } from './testing/machine.ts';

const BACKENDS = ['js', 'wasm', ...((await hasGpu()) ? ['gpu'] : [])];

/** A new function each time, which has yet to be compiled. */
const depot = () =>
  defineModel({
    name: 'depot',
    params: z.object({ days: z.int().default(6) }),
    policy: z.object({
      bays: z.int().default(2),
      price: z.number().default(1),
      rule: z.enum(['first', 'last']).default('first'),
      weights: z.array(z.number()).default([1, 2, 3]),
    }),
    streams: ['load', 'day'],
    run({ params, policy, streams }) {
      const { bays, ...rest } = policy;
      const loads = new Float64Array(bays);
      for (let day = 0; day < params.days; day++) {
        const bay = policy.rule === 'first' ? day % bays : bays - 1 - (day % bays);
        loads[bay] += policy.weights[day % 3] * streams.load.uniform() + streams.day.at(day).uniform();
      }
      return { first: loads[0] * rest.price, sign: 1 / policy.price > 0 };
    },
  });

const compiledFor = (model, options, moreToCome = false) => createPlan(model, options, moreToCome).compiled;

/** What the function gives when it is called directly. */
async function directly(model, options) {
  const untouched = defineModel({ ...model, run: model.run.bind() });
  return (await simulate(untouched, { ...options, backend: 'js', onNotice() {} })).digest;
}

describe('a compilation', () => {
  it('serves a second call with the same policies', () => {
    const model = depot();
    expect(compiledFor(model, { replications: 5 })).toBe(compiledFor(model, { replications: 9 }));
  });

  it('serves new values once the model has come with two sets of them', () => {
    const model = depot();
    expect(compiledFor(model, { policies: [{ price: 2.5, bays: 3 }] }).general).toBeUndefined();
    const general = compiledFor(model, { policies: [{ price: 3.5, bays: 4 }] });
    expect(general.general).toBeDefined();
    expect(compiledFor(model, { grid: 'price=0.1:30:0.7,bays=1:8' })).toBe(general);
    expect(compiledFor(model, { policies: [{ bays: 100 }] })).toBe(general);
    // Its tables were taken to hold no negative number.
    expect(compiledFor(model, { policies: [{ price: -1 }] })).not.toBe(general);
  });

  it.each([{ params: { days: 7 } }, { seed: 1 }, { sampling: 'antithetic' }, { generator: 'lfsr113' }])(
    'does not serve %j',
    (options) => {
      const model = depot();
      expect(compiledFor(model, {})).not.toBe(compiledFor(model, options));
    },
  );

  it.each(BACKENDS)('gives the bits of the function itself on %s, whatever came before', async (backend) => {
    const model = depot();
    const lists = [
      [{}],
      [{ price: 2 }, { price: 3, bays: 5 }],
      [{ price: 0 }, { price: -0 }, { price: 1e300, rule: 'last' }],
      [{ weights: [0.5, -2, 3] }, { weights: [7, 2, 1], bays: 40 }],
      [{ weights: [1, 2, 3, 4] }, { bays: 1 }],
      [{ price: 2 ** 31 }],
    ];
    for (const policies of backend === 'gpu' ? lists.slice(0, 2) : lists) {
      const options = { policies, replications: 21 };
      const { digest, recomputedOnCpu } = await simulate(model, { ...options, backend, onNotice() {} });
      expect([digest, recomputedOnCpu]).toEqual([await directly(model, options), 0]);
    }
  });

  it('falls back on the exact policies where the model needs them as constants', async () => {
    const model = defineModel({
      name: 'sized',
      policy: z.object({ count: z.int() }),
      streams: ['u'],
      run: ({ policy, streams }) => ({
        list: Array.from({ length: policy.count }, () => streams.u.uniform()),
      }),
    });
    for (const count of [1, 2, 3]) {
      const options = { policies: [{ count }], replications: 40 };
      expect((await simulate(model, { ...options, backend: 'wasm' })).digest).toBe(
        await directly(model, options),
      );
    }
  });
});

describe('what a model lists may change between two calls', () => {
  const meanOf = async (model) =>
    (await simulate(model, { replications: 4, onNotice() {} })).policies[0].outputs.value.mean;
  const modelOf = (run, uses) => defineModel({ name: 'listing', run, uses });

  it('as a variable, an element, a field or the field of a function', async () => {
    let rate = 1;
    const table = { rows: [[10]], bytes: new Int32Array([100]) };
    const helper = Object.assign(() => 0, { extra: 1000 });
    const run = () => ({ value: rate + table.rows[0][0] + table.bytes[0] + helper() + helper.extra });
    const model = modelOf(run, () => ({ rate, table, helper }));
    const means = [await meanOf(model)];
    for (const change of [
      () => rate++,
      () => (table.rows[0][0] *= 2),
      () => (table.bytes[0] *= 2),
      () => (helper.extra *= 2),
    ]) {
      change();
      means.push(await meanOf(model));
    }
    expect(means).toEqual([1111, 1112, 1122, 1222, 2222]);
  });

  it("in a helper's own list", async () => {
    let rate = 1;
    const helper = withUses(
      () => rate,
      () => ({ rate }),
    );
    const model = modelOf(
      () => ({ value: helper() }),
      () => ({ helper }),
    );
    await meanOf(model);
    rate = 2;
    expect(await meanOf(model)).toBe(2);
  });

  it('in a variable that only shares the name and the value of a listed one', async () => {
    const rate = 1;
    const { helper, raise } = new Function(
      'let rate = 1; return { helper: () => rate, raise: () => rate++ }',
    )();
    const model = modelOf(
      () => ({ value: helper() }),
      () => ({ helper, rate }),
    );
    expect(createPlan(model).compiled).toBeDefined();
    raise();
    expect(await meanOf(model)).toBe(2);
  });
});

it('calls at the same time, with other policies and seeds, get what each would alone', async () => {
  const model = depot();
  const all = Array.from({ length: 24 }, (_, at) => ({
    grid: `price=1:${1 + (at % 5)}`,
    firstReplication: at,
    replications: 300,
    sampling: at % 3 ? 'crn' : 'independent',
  }));
  const machine = machineWith(model, { wasm: createWasmBackend({ eagerWorkers: true }) });
  const results = await Promise.all(
    all.map((options, at) =>
      execute(
        runMethod,
        model,
        { ...options, backend: 'wasm', threads: 1 + (at % 2), onNotice() {} },
        { machine },
      ),
    ),
  );
  expect(results.map(({ digest }) => digest)).toEqual(
    await Promise.all(all.map((options) => directly(model, options))),
  );
});
