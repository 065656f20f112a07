import { InputError } from '@samedice/base';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { defineModel } from '../model/define-model.ts';
import { probe, runOnJs } from '../testing/models.ts';
import { createPlan } from './create-plan.ts';

describe('options', () => {
  it.each([
    [{ replication: 5 }, /Unknown option "replication". Did you mean "replications"/],
    [{ policy: {} }, /Did you mean "policies"/],
    [{ replications: 0 }, /Invalid replications: 0/],
    [{ replications: 1.5 }, /Invalid replications: 1.5/],
    [{ replications: '5' }, /Invalid replications: "5"/],
    [{ firstReplication: -1 }, /Invalid first replication/],
    [{ sampling: 'independant' }, /Did you mean "independent"/],
    [{ generator: 'mt19937' }, /Choose from: mrg32k3a/],
    [{ layout: 'ordered:0' }, /Invalid layout/],
    [{ layout: `ordered:${2 ** 31}` }, /Invalid layout/],
    [{ streamOffset: 1 }, /needs an ordered layout/],
    [{ seed: 1.5 }, /Invalid seed/],
    [{ seed: 2 ** 53 }, /Invalid seed/],
    [{ seed: 'abc' }, /Invalid seed/],
    [{ seed: [0, 0, 0, 1, 1, 1] }, /Invalid seed/],
    [{ seed: [1, 2] }, /Invalid seed/],
    [{ confidence: 95 }, /between 0 and 1/],
    [{ stepLimit: 0 }, /Invalid step limit/],
    [{ signal: {} }, /AbortSignal/],
    [{ params: { days: 1 } }, /Unknown parameter "days"/],
    [{ maximize: 'demnd' }, /Did you mean "demand"/],
    [{ maximize: 'demand', minimize: 'demand' }, /Keep one/],
  ])('refuse %j', (options, message) => {
    expect(() => createPlan(probe, options)).toThrow(message);
    expect(() => createPlan(probe, options)).toThrow(InputError);
  });

  it('take a seed in any form, and a raw state', async () => {
    const digest = async (seed) => (await runOnJs(probe, { seed, replications: 2 })).digest;
    expect([await digest(7n), await digest('7')]).toEqual([await digest(7), await digest(7)]);
    expect(await digest(new Array(6).fill(12345))).toBe(await digest(undefined));
    const seeds = [undefined, 0, 1, -1, 2n ** 64n, 2n ** 64n + 1n];
    expect(new Set(await Promise.all(seeds.map(digest))).size).toBe(seeds.length);
  });
});

describe('the recorded experiment', () => {
  const model = defineModel({
    name: 'transforms',
    params: z.object({ hours: z.number().transform((hours) => 60 * hours), days: z.int().default(2) }),
    policy: z.object({ x: z.number(), y: z.number().default(4) }),
    streams: ['noise'],
    run: ({ params, policy, streams }) => ({
      z: params.hours * policy.y + policy.x * streams.noise.uniform(),
    }),
  });

  it.each([
    { policies: [{ x: 1 }] },
    { policies: [{ x: 1 }], grid: 'x=0:1:0.5', seed: 2n ** 70n, sampling: 'independent', maximize: 'z' },
    { grid: { x: [1, 2] }, seed: new Uint32Array([9, 9, 99, 999]), generator: 'lfsr113', confidence: 0.5 },
    { grid: 'x=1:2', layout: 'ordered:2', streamOffset: 3, firstReplication: 2 ** 33, stepLimit: 5 },
  ])('gives the same result after a trip through JSON (%#)', async (options) => {
    const result = await runOnJs(model, { params: { hours: 2 }, replications: 9, ...options });
    expect(await runOnJs(model, JSON.parse(JSON.stringify(result.experiment)))).toEqual(result);
  });

  it('spells out defaults', () => {
    expect(createPlan(probe, { policies: [{ x: 1 }] }).experiment).toEqual({
      params: {},
      policies: [{ x: 1, y: 0 }],
      replications: 1000,
      sampling: 'crn',
      generator: 'mrg32k3a',
      layout: 'named',
      firstReplication: 0,
      stepLimit: 100_000_000,
      confidence: 0.95,
    });
  });
});
