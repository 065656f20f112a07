import { expect, it } from 'vitest';
import { z } from 'zod';
import { defineModel } from '../model/define-model.ts';
import { createPlan } from './create-plan.ts';

const policy = z.object({ staff: z.array(z.int()) });
const isFixed = (run) =>
  createPlan(defineModel({ name: 'm', policy, streams: ['a'], run }), { grid: 'staff=[1,2]|[3,4]' })
    .compiled.fixedColumns()
    .has(0);

it('an output that the policy alone sets is found to be fixed, beside one that is not', () => {
  const run = ({ policy: { staff }, streams }) => {
    let served = 0;
    while (streams.a.exponential(1) < staff[0]) served++;
    return { wages: staff.reduce((sum, count) => sum + 8 * count, 0), served };
  };
  expect(isFixed(run)).toBe(true);
});

const RARE = 1e-9;

it.each([
  ['a choice of value', ({ streams }) => ({ x: streams.a.uniform() < RARE ? 1 : 0 })],
  [
    'an assignment',
    ({ streams }) => {
      let x = 0;
      if (streams.a.uniform() < RARE) x = 1;
      return { x };
    },
  ],
  [
    'an early return',
    ({ streams }) => {
      if (streams.a.uniform() < RARE) return { x: 1 };
      return { x: 0 };
    },
  ],
  [
    'a break',
    ({ streams }) => {
      let x = 0;
      for (; x < 50; x++) if (streams.a.uniform() < RARE) break;
      return { x };
    },
  ],
  [
    'a continue',
    ({ streams }) => {
      let x = 0;
      for (let at = 0; at < 50; at++) {
        if (streams.a.uniform() < RARE) continue;
        x++;
      }
      return { x };
    },
  ],
  [
    'an index',
    ({ streams }) => {
      const seen = [0, 0];
      seen[Math.floor(streams.a.uniform() + RARE)] = 1;
      return { x: seen[1] };
    },
  ],
  [
    'a recursion',
    ({ streams }) => {
      const depth = () => (streams.a.uniform() < RARE ? 1 + depth() : 0);
      return { x: depth() };
    },
  ],
  [
    'a caught error',
    ({ streams }) => {
      let x = 0;
      try {
        if (streams.a.uniform() < RARE) throw new Error('rare');
      } catch {
        x = 1;
      }
      return { x };
    },
  ],
  [
    'a generator',
    ({ streams }) => {
      function* events() {
        while (streams.a.uniform() < RARE) yield 1;
      }
      let x = 0;
      for (const one of events()) x += one;
      return { x };
    },
  ],
])('one that a draw reaches through %s is not', (_, run) => expect(isFixed(run)).toBe(false));
