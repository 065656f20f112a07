// scripts/fuzz.ts runs many more of these.
import { RANDOM_POLICIES, randomProgram } from '@samedice/compiler/testing';
import { hasGpu } from '@samedice/gpu/testing';
import { createPlan } from '@samedice/sim';
import { jsBackend } from '@samedice/sim/backend';
import { createWasmBackend } from '@samedice/wasm';
import { describe, expect, it } from 'vitest';
import { experimentOf, modelOf, outcomeOf, trial } from './testing/random-trial.ts';

const seeds = (first, count) => Array.from({ length: count }, (_, at) => first + at);
const cases = (counts) =>
  Object.entries(counts).flatMap(([kind, count]) => seeds(100, count).map((seed) => [kind, seed]));

async function expectAgreement(target, kind, seed) {
  const isBad = (verdict) => !['agrees', 'stops alike'].includes(verdict);
  const { verdict, source } = await trial(seed, target, { kind, shrinks: isBad });
  expect(isBad(verdict), `${verdict}\n${source}`).toBe(false);
}

const onGpu = (await hasGpu()) ? cases({ numbers: 2, objects: 2 }) : [];

describe('a random program gives what it does when called directly', () => {
  it.each(cases({ numbers: 40, references: 4, objects: 40, 'many objects': 2 }))(
    'with %s, on wasm: %i',
    (kind, seed) => expectAgreement('wasm', kind, seed),
  );

  it.each(onGpu)('with %s, on gpu: %i', (kind, seed) => expectAgreement('gpu', kind, seed));

  it.each(seeds(300, 20))('compiled for a range of policies: %i', async (seed) => {
    const program = randomProgram(seed);
    const experiment = experimentOf(seed);
    const expected = await outcomeOf(createPlan(modelOf(randomProgram(seed)), experiment), jsBackend);
    // Others of the same range come first, so that the kernel is built without these.
    const others = RANDOM_POLICIES.map(({ level, share }, at) => ({
      ...RANDOM_POLICIES[2 - at],
      level: level + 7,
      share: -3 * share,
    }));
    const model = modelOf(program);
    const policies = [...others, { ...others[0], level: -9 }];
    const first = createPlan(model, { ...experiment, policies }, true);
    const later = createPlan(model, experiment, true);
    if (first.compiled?.general) expect(later.compiled, program.source).toBe(first.compiled);
    expect(await outcomeOf(later, createWasmBackend()), program.source).toEqual(expected);
  });
});
