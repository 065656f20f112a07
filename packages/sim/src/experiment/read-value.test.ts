import { expect, it } from 'vitest';
import { z } from 'zod';
import { readCount, readValue } from './read-value.ts';

it.each([
  ['-1.5e3', z.number(), -1500],
  ['1_000', z.int().default(1), 1000],
  ['-0', z.number(), 0],
  ['0x10', z.number(), '0x10'],
  ['1 2', z.number(), '1 2'],
  ['false', z.boolean(), false],
  ['007', z.string().optional(), '007'],
  ['true', z.enum(['true', 'other']), 'true'],
  ['Lifo', z.enum({ 0: 'Fifo', 1: 'Lifo', Fifo: 0, Lifo: 1 }), 1],
  ['2', z.literal([1, 2]), 2],
  ['"a, b"', z.string(), 'a, b'],
  ['[]', z.array(z.int()), []],
  ['[1, .5]', z.array(z.number()), [1, 0.5]],
  ['[[1,2],[3]]', z.array(z.array(z.int())), [[1, 2], [3]]],
  ['[1,1]', z.tuple([z.string(), z.int()]), ['1', 1]],
  ['[fifo,lifo]', z.array(z.enum(['fifo', 'lifo'])), ['fifo', 'lifo']],
  ['{"a":1}', z.object({ a: z.int() }), { a: 1 }],
])('reads %s', (text, schema, value) => {
  expect(readValue(text, schema)).toEqual(value);
});

it('reads a count whose thousands are set apart, and no other comma', () => {
  const texts = ['10,000', '1 000 000', '1e4', '1,00', '0,500', '1,000 000', '1.000'];
  expect(texts.map(readCount)).toEqual([
    10_000,
    1_000_000,
    10_000,
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});
