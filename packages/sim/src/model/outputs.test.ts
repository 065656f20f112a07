import { ReplicationError } from '@samedice/base';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { returning, runOnJs } from '../testing/models.ts';
import { defineModel } from './define-model.ts';

describe('outputs', () => {
  it('may be booleans, arrays and typed arrays, under any name', async () => {
    const model = returning(() => ({
      yes: true,
      list: [1, false],
      typed: new Int32Array([7]),
      ['__proto__']: 5,
      3: 4,
    }));
    const { policies, portable } = await runOnJs(model, { replications: 3 });
    const means = Object.entries(policies[0].outputs).map(([name, cell]) => [
      name,
      cell.mean ?? cell.map(({ mean }) => mean),
    ]);
    expect(means).toEqual([
      ['3', 4],
      ['yes', 1],
      ['list', [1, 0]],
      ['typed', [7]],
      ['__proto__', 5],
    ]);
    expect(portable).toBe(false);
  });

  it('may not all be empty arrays', async () => {
    const empty = defineModel({ name: 'empty', run: () => ({ list: [] }) });
    await expect(async () => runOnJs(empty)).rejects.toThrow(/no outputs/);
  });

  it('are matched by name, whatever their order', async () => {
    const { policies } = await runOnJs(returning((u) => (u < 0.5 ? { a: 1, b: 2 } : { b: 2, a: 1 })));
    expect(policies[0].outputs).toMatchObject({ a: { min: 1, max: 1 }, b: { min: 2, max: 2 } });
  });

  it.each([
    ['NaN', () => ({ x: Number.NaN }), /"x" is NaN/],
    ['NaN in an array', () => ({ x: [0, Number.NaN] }), /"x\[1\]" is NaN/],
    ['text', () => ({ x: '1' }), /"x" is "1"/],
    ['null', () => ({ x: null }), /"x" is null/],
    ['a record in place of a number', (u) => ({ x: [0, u < 0.9 ? 1 : { y: 1 }] }), /"x\[1\]" is \{/],
    ['a bare number', () => 3, /returned 3. It must return named outputs/],
    ['nothing', () => undefined, /returned undefined/],
    ['a promise', async () => ({ x: 1 }), /returned a promise/],
    ['an empty object', () => ({}), /no outputs/],
    ['a changing length', (u) => ({ x: u < 0.5 ? [1] : [1, 2] }), /"x" has length/],
    ['an output that goes missing', (u) => (u < 0.9 ? { x: 1, y: 1 } : { x: 1 }), /"y" is undefined/],
    ['an output that appears', (u) => (u < 0.9 ? { x: 1 } : { x: 1, y: 1 }), /"y" is new/],
  ])('may not be %s', async (_, outputs, message) => {
    await expect(async () => runOnJs(returning(outputs))).rejects.toThrow(message);
  });
});

describe('a failing replication', () => {
  const model = defineModel({
    name: 'fragile',
    policy: z.object({ limit: z.number() }),
    streams: ['noise'],
    run({ policy, streams }) {
      const u = streams.noise.uniform();
      return { u: u > policy.limit ? Number.NaN : u };
    },
  });

  it('is the lowest that fails, and in it the first policy', async () => {
    const { samples } = await runOnJs(model, {
      policies: [{ limit: 1 }],
      firstReplication: 50,
      samples: true,
    });
    const replication = 50 + samples[0].outputs.u.findIndex((u) => u > 0.99);
    const policies = [{ limit: 1 }, { limit: 0.99 }, { limit: 0.99 - 1e-12 }];
    const error = await runOnJs(model, { policies, firstReplication: 50 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ReplicationError);
    expect(error).toMatchObject({ replication, policy: { limit: 0.99 } });
    expect(error.message).toContain(
      `Model "fragile" failed in replication ${replication} of policy limit=0.99`,
    );
  });

  it('keeps what the model threw as its cause', async () => {
    const cause = new Error('out of stock');
    const throwing = returning((u) => {
      if (u > 0.99) throw cause;
      return { u };
    });
    await expect(runOnJs(throwing)).rejects.toMatchObject({
      cause,
      message: expect.stringMatching(/: out of stock$/),
    });
  });
});
