// Run under Deno by second-implementation.test.ts. Prints what it finds, as JSON.
import { isDeepStrictEqual } from 'node:util';
import { sharedGpu } from '../device/gpu.ts';
import { probeGpu } from '../probe-gpu.ts';
import { edgePairs, randomPairs } from '../self-test/operands.ts';
import { findWrongOperator } from '../self-test/operator-check.ts';
import { expectedResult, planOf, runBatch } from './kernel-plan.ts';
import { marathon, numbersOf, onBoth, stall } from './models.ts';
import { CONSTANT_CASES, DOUBLE_CASES, WORD_CASES } from './operator-cases.ts';
import { randomJumps } from './random-jumps.ts';

async function compare(model, options) {
  const { gpu, js, notices } = await onBoth(model, options);
  return {
    same: isDeepStrictEqual(numbersOf(gpu), numbersOf(js)),
    recomputedOnCpu: gpu.recomputedOnCpu,
    notices,
  };
}

const probe = await probeGpu({ selfTest: true });

const wrongOperators = [];
for (const cases of [DOUBLE_CASES, WORD_CASES, CONSTANT_CASES]) {
  for (const pairs of [edgePairs(), randomPairs(50_000, 0)]) {
    wrongOperators.push((await findWrongOperator(await sharedGpu(), cases, pairs)) ?? []);
  }
}

const wrongJumpSeeds = [];
for (let seed = 100; seed < 120; seed++) {
  const plan = planOf(randomJumps(seed, 2));
  const batch = { first: 0, count: 64, keepOutputs: false };
  const { digest, recomputedOnCpu } = await runBatch(plan, batch);
  if (recomputedOnCpu > 0 || !isDeepStrictEqual(digest, expectedResult(plan, batch).digest))
    wrongJumpSeeds.push(seed);
}

const laps = {};
for (const count of [60_000, 65_530, 65_533, 65_534, 65_535, 65_536, 70_000]) {
  laps[count] = await compare(marathon, { policies: [{ laps: count }], replications: 100 });
}

const ordinary = await compare(stall, { policies: [{ stock: 8 }, { stock: 12 }], replications: 4097 });
const taped = await compare(stall, { grid: 'stock=8:12', replications: 300 });
console.log(
  JSON.stringify({ probe, wrongOperators: wrongOperators.flat(), wrongJumpSeeds, laps, ordinary, taped }),
);
