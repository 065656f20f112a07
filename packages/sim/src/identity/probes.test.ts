import { expect, it } from 'vitest';
import * as z from 'zod';
import { defineModel } from '../model/define-model.ts';
import { planAsWritten } from '../plan/create-plan.ts';
import { passesProbes, takeProbes } from './probes.ts';

const planOf = (outputFor, last = 8) =>
  planAsWritten(
    defineModel({
      name: 'm',
      policy: z.object({ s: z.int() }),
      run: ({ policy }) => ({ x: outputFor(policy.s) }),
    }),
    { grid: `s=0:${last}`, replications: 5, firstReplication: 10 },
  );

it.each([0, 1, 2, 8, 20])('probes reach every policy from 0 to %i, within the run', (last) => {
  const { probes } = takeProbes(planOf((s) => s, last));
  const valuesOf = (field) => [...new Set(probes.map((probe) => probe[field]))].sort((a, b) => a - b);
  expect(valuesOf('policy')).toEqual(Array.from({ length: last + 1 }, (_, at) => at));
  expect(valuesOf('replication')).toEqual([10, 11, 12, 13, 14]);
});

it('a copy passes only with the same bits and the same failures', () => {
  const failingAt = (bad) => (s) => (s === bad ? expect.fail() : 0);
  const { probes } = takeProbes(planOf(failingAt(8)));
  const copies = [failingAt(8), failingAt(4), () => 0, (s) => (s === 1 ? -0 : failingAt(8)(s))];
  expect(copies.map((copy) => passesProbes(planOf(copy), probes))).toEqual([true, false, false, false]);
});

it('a policy that never ends is cut off', () => {
  const endless = (s) => {
    while (s === 8);
    return s;
  };
  expect(takeProbes(planOf(endless))).toMatchObject({ wasCutOff: true, probes: [{ policy: 0 }] });
});
